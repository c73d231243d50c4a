"""Keep users' text literal in each medium that would otherwise interpret it."""

import html
import json
import re

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit turns these into arrows, links and its logo even when they are escaped. An invisible
# character within each stops that.
_REWRITTEN = re.compile(
    r"(?<= -)(?=[->])|(?<=^-)(?=[->])|(?<=<)(?=-)|(?<=[<>~])(?==)"
    r"|(?<=www)(?=\.)|(?<=\S@)(?=\w)|(?<=:)(?=//|streamlit:)",
    re.IGNORECASE,
)
_AMOUNT = re.compile(r"(\b(?:[A-Z]{3} \d[\d.,]*\d|\d[\d.,]* (?:h \d\d min|h|min|t|km|kg))\b)")


def html_text(text: str) -> str:
    return html.escape(text)


def html_sentence(text: str) -> str:
    """No line ends between a number and its unit."""
    return _AMOUNT.sub(r'<span style="white-space: nowrap">\1</span>', html_text(text))


def markdown_text(text: str) -> str:
    """For Streamlit's Markdown, where any ASCII punctuation may start some markup."""
    line = _REWRITTEN.sub("\N{WORD JOINER}", " ".join(text.splitlines()).strip())
    return _PUNCTUATION.sub(lambda mark: "\\" + mark[0], line)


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
