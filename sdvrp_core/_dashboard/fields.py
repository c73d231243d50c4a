"""Input widgets and editable tables whose values live in the workspace."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from sdvrp_core._dashboard.state.inputs import Rows
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._intake import limits
from sdvrp_core._present.text import markdown_text


def bound(
    key: str, value: Any, store: Callable[[Any], object], among: Sequence[Any] | None = None
) -> dict[str, Any]:
    """Arguments for a widget that shows `value` and hands changes to `store`.

    Streamlit forgets a widget's own value on a page switch or a refresh. `among` is the options
    of a select box or radio group.
    """
    if st.session_state.get(key, value) != value:
        st.session_state[key] = value
    # The assignment is sent only once, and is lost if the run is cut short. The browser would
    # then report the default as the user's choice, so the default must be the value too.
    default: dict[str, Any] = {"value": value}
    if isinstance(value, list):
        default = {"default": value}
    elif among is not None:
        default = {"index": None if value is None else among.index(value)}
    return {"key": key, "on_change": lambda: store(st.session_state[key]), **default}


def remembered(
    workspace: Workspace, key: str, default: Any, options: Sequence[Any] | None = None
) -> dict[str, Any]:
    """The same for a mere choice, such as a filter. It is dropped once it is no option."""
    value = workspace.choices.get(key, default)
    if options is not None and isinstance(default, list):
        value = [item for item in value if item in options]
    elif options is not None and value not in options:
        value = default
    return bound(key, value, partial(workspace.choices.__setitem__, key), options)


def switch(workspace: Workspace, key: str, label: str, options: Sequence[str]) -> str:
    """A row of buttons of which one is pressed."""
    arguments = remembered(workspace, key, options[0], options)
    pressed: str = options[arguments.pop("index")]
    st.segmented_control(
        label,
        options,
        default=pressed,
        format_func=markdown_text,
        required=True,
        label_visibility="collapsed",
        **arguments,
    )
    return pressed


def uploader(label: str, name: str, take: Callable[[Any], object], **options: Any) -> None:
    """Hands each upload to `take` and empties itself: the workspace keeps the files."""
    key = f"{name}_{st.session_state.get(f'{name}_turn', 0)}"

    def hand_over() -> None:
        if files := st.session_state.get(key):
            st.session_state[f"{name}_turn"] = st.session_state.get(f"{name}_turn", 0) + 1
            take(files)

    st.file_uploader(
        label,
        key=key,
        on_change=hand_over,
        max_upload_size=limits.FILE_BYTES // limits.MB,
        **options,
    )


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
        if get_rows() != opened.expected:  # all rows are written, and would replace the newer ones
            st.toast("This table has changed meanwhile. Make your change again.", duration="long")
            return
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
