"""An editable table whose rows live in the workspace."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st

from sdvrp_core._dashboard.state.inputs import Rows


@dataclass
class _Opened:
    """The widget reports changes against the rows that it was opened with."""

    turn: int
    first_rows: Rows
    expected: Rows


def editor(
    name: str,
    columns: Mapping[str, Any],
    get_rows: Callable[[], Rows],
    set_rows: Callable[[Rows], object],
    *,
    numbers: Sequence[str] = (),
    **options: Any,
) -> None:
    """`columns` maps each key of a row to its column config. All but `numbers` hold text."""
    import pandas as pd

    rows = get_rows()
    opened: _Opened = st.session_state.get(f"{name}_opened") or _Opened(0, rows, rows)
    if opened.expected != rows or f"{name}_{opened.turn}" not in st.session_state:
        opened = _Opened(opened.turn + 1, rows, rows)
    st.session_state[f"{name}_opened"] = opened
    key = f"{name}_{opened.turn}"

    def keep() -> None:
        set_rows(edited(opened.first_rows, st.session_state[key]))
        opened.expected = get_rows()

    types = {column: "float64" if column in numbers else "str" for column in columns}
    frame = pd.DataFrame(opened.first_rows, columns=list(columns)).astype(types)
    st.data_editor(
        frame,
        key=key,
        on_change=keep,
        column_config=dict(columns),
        hide_index=True,
        placeholder="",
        **options,
    )


def edited(rows: Rows, changes: Mapping[str, Any]) -> Rows:
    """The rows after the changes that `st.data_editor` reports."""
    cells = {int(index): row for index, row in changes.get("edited_rows", {}).items()}
    deleted = set(changes.get("deleted_rows", ()))
    kept = [row | cells.get(index, {}) for index, row in enumerate(rows) if index not in deleted]
    return [*kept, *(dict(row) for row in changes.get("added_rows", ()))]
