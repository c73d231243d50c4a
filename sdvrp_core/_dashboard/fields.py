"""Input widgets whose values live in the workspace."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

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
