import pytest
from markdown_it import MarkdownIt

from sdvrp_core._present.text import html_sentence, markdown_text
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


def test_an_amount_stays_on_one_line_and_a_name_stays_text():
    marked = html_sentence("<b>: 33 h 06 min and CHF 3,972, for 428 t. 4 trucks")
    plain = marked.replace('<span style="white-space: nowrap">', "[").replace("</span>", "]")
    assert plain == "&lt;b&gt;: [33 h 06 min] and [CHF 3,972], for [428 t]. 4 trucks"
