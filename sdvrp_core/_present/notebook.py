"""How days, plans, comparisons and trade-off curves show in Jupyter."""

import sys
from collections.abc import Iterable

from sdvrp_core._domain.cautions import day_cautions
from sdvrp_core._domain.comparison import Comparison, Tradeoff
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.exports import page
from sdvrp_core._present.exports.blocks import summary_blocks, tradeoff_blocks
from sdvrp_core._present.tables.plan_tables import trips_table
from sdvrp_core._present.tables.table import Column, Table
from sdvrp_core._present.words.names import day_facts, day_title
from sdvrp_core._present.words.yard import delivery_terms

# Colours are the notebook's own or translucent, so that they suit its light and dark themes.
_STYLE = """<style>
.sdvrp .lead { font-size: 1.15em; font-weight: 600; }
.sdvrp .advice { padding: 6px 10px; border-left: 3px solid #009e73; background: #009e7318; }
.sdvrp .note { opacity: 0.75; }
.sdvrp .warning { padding: 6px 10px; border-left: 3px solid #e69f00; background: #e69f0022; }
.sdvrp .table { max-height: 520px; overflow: auto; }
.sdvrp table { margin-left: 0 !important; }
.sdvrp th, .sdvrp td { padding: 3px 10px; }
</style>"""
# The last two classes keep MathJax from reading a name with dollar signs as a formula.
_CLASSES = "sdvrp tex2jax_ignore mathjax_ignore"


def register_formatters() -> None:
    """Does nothing outside IPython."""
    ipython = sys.modules.get("IPython")
    shell = ipython.get_ipython() if ipython else None
    if shell is None:
        return
    formatter = shell.display_formatter.formatters["text/html"]
    formatter.for_type(Day, _day)
    formatter.for_type(Plan, _plan)
    formatter.for_type(Comparison, lambda comparison: _shown(summary_blocks(comparison.plans)))
    formatter.for_type(Tradeoff, lambda tradeoff: _shown(tradeoff_blocks(tradeoff)))


def _shown(blocks: Iterable[str]) -> str:
    return f'<div class="{_CLASSES}">{_STYLE}{"".join(blocks)}</div>'


def _day(day: Day) -> str:
    columns = (
        *map(Column, ("Order", "Customer", "Product")),
        Column("Quantity (t)", "kg"),
        *map(Column, ("Exact", "When")),
    )
    rows = [
        (
            o.order,
            o.customer,
            o.product,
            o.quantity_kg,
            "yes" * o.exact,
            ". ".join(delivery_terms(day, o)),
        )
        for o in day.orders
    ]
    return _shown(
        [
            page.paragraph(": ".join(filter(None, [day_title(day), day_facts(day)])), "lead"),
            *(page.paragraph(text, "warning") for text in day_cautions(day)),
            page.folded(
                "Orders", page.table(Table("Orders", columns, rows).without_empty_columns())
            ),
        ]
    )


def _plan(plan: Plan) -> str:
    trips = trips_table([plan]).without("plan", "status").without_empty_columns()
    return _shown([*summary_blocks([plan]), page.folded("Trips", page.table(trips))])
