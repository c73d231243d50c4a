import pytest
from markdown_it import MarkdownIt

from sdvrp_core._present.text import markdown_text
from tests.present.days import AWKWARD_NAMES


@pytest.mark.parametrize("name", [*AWKWARD_NAMES, "# a", "1. a", "`a`", "a_b_ [c]"])
def test_escaped_markdown_is_one_run_of_the_same_text(name):
    opening, inline, _ = MarkdownIt().parse(markdown_text(name))
    assert opening.type == "paragraph_open"
    assert [(token.type, token.content) for token in inline.children] == [("text", name)]


@pytest.mark.parametrize("mark", ["->", "--", "<=", "www.", "://", "a@b", ":streamlit:"])
def test_what_streamlit_would_rewrite_is_split_invisibly(mark):
    shown = markdown_text(f"A {mark} B").replace("\\", "")
    assert mark not in shown
    assert shown.replace("\N{WORD JOINER}", "") == f"A {mark} B"
