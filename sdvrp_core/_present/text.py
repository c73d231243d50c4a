"""Keep users' text literal in each medium that would otherwise interpret it."""

import html
import json
import re

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")


def html_text(text: str) -> str:
    return html.escape(text)


def markdown_text(text: str) -> str:
    """For Streamlit's Markdown, where any ASCII punctuation may start some markup."""
    return _PUNCTUATION.sub(lambda mark: "\\" + mark[0], " ".join(text.splitlines()))


def chart_text(text: str) -> str:
    """For plotly, which reads HTML tags, `%{…}` templates and `$…$` formulas."""
    return re.sub(r"[&<>%$]", _entity, text)


def map_text(text: str) -> str:
    """For folium's HTML, which passes through Jinja and JavaScript template strings."""
    return re.sub(r"[^\w ]", _entity, text)


def script_json(content: object) -> str:
    """JSON that cannot end the <script> element that it stands in."""
    return json.dumps(content, separators=(",", ":")).replace("<", "\\u003c")


def starts_a_formula(text: str) -> bool:
    return text.lstrip().startswith(("=", "+", "-", "@"))


def _entity(character: re.Match[str]) -> str:
    return f"&#{ord(character[0])};"
