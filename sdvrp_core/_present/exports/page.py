"""A self-contained HTML page, light or dark as the reader's system is, and its blocks."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from sdvrp_core._present.tables.table import Column, Table
from sdvrp_core._present.text import html_text, script_json
from sdvrp_core._present.theme import DARK, LIGHT

if TYPE_CHECKING:
    import plotly.graph_objects as go

_HERE = Path(__file__).parent
_CHART = '<div class="chart"'
# The browser itself then keeps the page off the network.
_POLICY = "default-src 'unsafe-inline' 'unsafe-eval' data: blob:"


def page(title: str, blocks: Iterable[str], *, subtitle: str = "") -> str:
    body = "\n".join(blocks)
    scripts = [(_HERE / "page.js").read_text(encoding="utf-8")]
    if _CHART in body:
        from plotly.offline import get_plotlyjs

        from sdvrp_core._present.charts.style import CONFIG

        darker = dict(zip(LIGHT, DARK, strict=True))
        scripts += [get_plotlyjs(), f"drawCharts({script_json(CONFIG)}, {script_json(darker)});"]
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>{html_text(title)}</title>
<style>{(_HERE / "page.css").read_text(encoding="utf-8")}</style>
</head>
<body>
<header><h1>{html_text(title)}</h1>{paragraph(subtitle, "note") if subtitle else ""}</header>
<main>
{body}
</main>
{"".join(f"<script>{script}</script>" for script in scripts)}
</body>
</html>
"""


def heading(text: str, level: Literal[2, 3] = 2) -> str:
    return f"<h{level}>{html_text(text)}</h{level}>"


def paragraph(text: str, style: Literal["", "lead", "advice", "note", "warning"] = "") -> str:
    return f'<p class="{style}">{html_text(text)}</p>'


def bullets(texts: Iterable[str]) -> str:
    return f"<ul>{''.join(f'<li>{html_text(text)}</li>' for text in texts)}</ul>"


def folded(summary: str, *blocks: str) -> str:
    """Detail that opens on a click."""
    return f"<details><summary>{html_text(summary)}</summary>{''.join(blocks)}</details>"


def side_by_side(blocks: Iterable[str]) -> str:
    return f'<div class="columns">{"".join(f"<div>{block}</div>" for block in blocks)}</div>'


def table(table: Table) -> str:
    sides = [f'style="text-align:{"left" if c.kind == "text" else "right"}"' for c in table.columns]

    def row(tag: str, texts: Iterable[str]) -> str:
        cells = zip(sides, map(html_text, texts), strict=True)
        return f"<tr>{''.join(f'<{tag} {side}>{text}</{tag}>' for side, text in cells)}</tr>"

    head = row("th", (column.heading for column in table.columns))
    body = "".join(row("td", map(Column.text, table.columns, r)) for r in table.rows)
    return f'<div class="table"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>'


def chart(figure: "go.Figure") -> str:
    """Takes a figure in the light theme; the page darkens it where need be."""
    content = figure.to_json().replace("<", "\\u003c")
    return (
        f'{_CHART} style="height:{figure.layout.height or 420}px"></div>'
        f'<script type="application/json">{content}</script>'
    )


def frame(document: str, title: str, height: int) -> str:
    """Another whole page within this one."""
    return (
        f'<iframe title="{html_text(title)}" style="height:{height}px" '
        f'srcdoc="{html_text(document)}"></iframe>'
    )
