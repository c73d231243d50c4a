"""Small pieces that many panels share. Whatever takes text here shows it literally."""

import datetime
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, NoReturn

import streamlit as st

from sdvrp_core._dashboard import navigation
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._history.errors import StoreError
from sdvrp_core._intake import limits
from sdvrp_core._present.text import html_text, markdown_text

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_MOST_LINES = 200


def is_dark() -> bool:
    return st.context.theme.type == "dark"


def local_time(moment: datetime.datetime) -> str:
    """In the browser's time zone, where it is known."""
    offset = st.context.timezone_offset
    zone = None if offset is None else datetime.timezone(datetime.timedelta(minutes=-offset))
    return f"{moment.astimezone(zone):%Y-%m-%d %H:%M}"


def title(text: str, caption: str = "") -> None:
    with st.container(gap=None):
        st.title(markdown_text(text), anchor=False)
        if caption:
            note(caption)


def heading(text: str) -> None:
    st.subheader(markdown_text(text), anchor=False)


def headline(text: str) -> None:
    st.html(f'<p class="headline">{html_text(text)}</p>')


def note(text: str) -> None:
    st.caption(markdown_text(text))


def bullets(lines: Iterable[str]) -> None:
    items = "".join(f"<li>{html_text(line)}</li>" for line in lines)
    st.html(f'<ul class="lines">{items}</ul>')


def message(kind: str, lines: Sequence[str], heading: str = "") -> None:
    """A success, info, warning or error box."""
    body = [markdown_text(line) for line in lines[:_MOST_LINES]]
    if len(lines) > _MOST_LINES:
        body.append(f"… and {len(lines) - _MOST_LINES:,} more")
    text = body[0] if len(body) == 1 else "\n".join(f"- {line}" for line in body)
    getattr(st, kind)(text, title=markdown_text(heading) or None)


@contextmanager
def store_errors() -> Iterator[None]:
    """A damaged or newer database ends the block with its message."""
    try:
        yield
    except StoreError as error:
        message("error", [str(error)])


def empty_page(text: str, page: str = "start", label: str = "Go to Start") -> NoReturn:
    """End a page that has nothing to show, saying what to do next."""
    message("info", [text])
    navigation.link(page, label)
    st.stop()


def chart(figure: Any, key: str, **options: Any) -> Any:
    from sdvrp_core._present.charts.style import CONFIG

    return st.plotly_chart(figure, theme=None, config=CONFIG, key=key, **options)


def table(frame: Any, **options: Any) -> None:
    numbers = frame.select_dtypes("number").columns
    grouped = dict.fromkeys(numbers, st.column_config.NumberColumn(format="localized"))
    st.dataframe(frame, hide_index=True, placeholder="", column_config=grouped, **options)


def download(
    label: str, make: Callable[[], bytes], file_name: str, mime: str, **options: Any
) -> None:
    """The file is made when it is asked for, and the click does not redraw the page."""
    options = {"icon": ":material/download:", "on_click": "ignore"} | options
    st.download_button(label, make, file_name, mime, **options)


def bound(key: str, value: Any, store: Callable[[Any], object]) -> dict[str, Any]:
    """Arguments for a widget that shows `value` and hands changes to `store`.

    Streamlit forgets a widget's own value on a page switch or a refresh.
    """
    state, sent = st.session_state, f"{key}_sent_on"
    # Assigning sends the value to the browser, which may overwrite what is being typed. A new
    # page needs it even if the last one had the same widget.
    if key not in state or state[key] != value or state.get(sent) != navigation.visit():
        state[key], state[sent] = value, navigation.visit()
    return {"key": key, "on_change": lambda: store(st.session_state[key])}


def remembered(
    workspace: Workspace, key: str, default: Any, options: Sequence[Any] | None = None
) -> dict[str, Any]:
    """The same for a mere choice, such as a filter. It is dropped once it is no option."""
    value = workspace.choices.get(key, default)
    if options is not None and isinstance(default, list):
        value = [item for item in value if item in options]
    elif options is not None and value not in options:
        value = default
    return bound(key, value, partial(workspace.choices.__setitem__, key))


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
