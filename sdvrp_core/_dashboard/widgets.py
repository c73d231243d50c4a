"""Small pieces that many panels share. Whatever takes text here shows it literally."""

import datetime
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NoReturn

import streamlit as st
from streamlit.runtime import memory_media_file_storage

from sdvrp_core._dashboard import navigation
from sdvrp_core._history.errors import StoreError
from sdvrp_core._present.text import html_sentence, html_text, markdown_text

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def is_dark() -> bool:
    return st.context.theme.type == "dark"


def local_zone() -> datetime.tzinfo | None:
    """The browser's, where it is known."""
    offset = st.context.timezone_offset
    return None if offset is None else datetime.timezone(datetime.timedelta(minutes=-offset))


def local_time(moment: datetime.datetime) -> str:
    return f"{moment.astimezone(local_zone()):%Y-%m-%d %H:%M}"


def title(text: str, caption: str = "") -> None:
    with st.container(gap=None):
        st.title(markdown_text(text), anchor=False)
        if caption:
            note(caption)


def heading(text: str) -> None:
    st.subheader(markdown_text(text), anchor=False)


def headline(text: str) -> None:
    st.html(f'<p class="headline">{html_sentence(text)}</p>')


def note(text: str) -> None:
    st.caption(markdown_text(text))


def bullets(lines: Iterable[str]) -> None:
    items = "".join(f"<li>{html_text(line)}</li>" for line in lines)
    st.html(f'<ul class="lines">{items}</ul>')


def message(kind: str, lines: Sequence[str], heading: str = "", *, most: int = 30) -> None:
    """A success, info, warning or error box. Lines beyond `most` are a click away."""
    shown = lines if len(lines) <= most + 1 else lines[:most]
    body = [markdown_text(line) for line in shown]
    text = body[0] if len(body) == 1 else "\n".join(f"- {line}" for line in body)
    with st.container(gap="xxsmall"):
        getattr(st, kind)(text, title=markdown_text(heading) or None)
        if rest := lines[len(shown) :]:
            with st.expander(f"{len(rest):,} more", type="compact"):
                bullets(rest)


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
    """Every download button. The file is made on the click, which does not redraw the page.

    Another tab may have opened another day by then. So `make` must hold what the page shows, and
    not fetch it from the workspace.
    """
    # Streamlit knows a file over 1 MiB by three samples of it, and serves the first file that it
    # stored under them: an older backup, or a colleague's. It has no option against that.
    vars(memory_media_file_storage)["_PARTIAL_HASH_THRESHOLD"] = math.inf
    options = {"icon": ":material/download:", "on_click": "ignore"} | options
    st.download_button(label, make, file_name, mime, **options)
