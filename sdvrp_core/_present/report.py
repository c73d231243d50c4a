"""All that is said about some plans, in the order in which every page and file says it."""

from collections.abc import Sequence
from dataclasses import dataclass

from sdvrp_core._domain.comparison import Comparison
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.tables.side_by_side import FigureRow, lead_and_rest
from sdvrp_core._present.words.headline import headline
from sdvrp_core._present.words.method import method_notes
from sdvrp_core._present.words.notes import all_notes, all_warnings, data_warnings
from sdvrp_core._present.words.recommendation import Recommendation, recommendation


@dataclass(frozen=True, kw_only=True)
class Report:
    plans: tuple[Plan, ...]  # the rows' columns: the given plans, and any plan in between
    data_warnings: list[str]  # about the user's own tables; they stand apart, and first
    opening: str
    recommendation: Recommendation | None
    faults: list[str]  # broken rules and short orders
    lead_rows: list[FigureRow]
    more_rows: list[FigureRow]
    notes: list[str]
    method: list[str]

    @classmethod
    def of(cls, given: Sequence[Plan]) -> "Report":
        plans = Comparison(tuple(given)).weighed
        lead_rows, more_rows = lead_and_rest(plans)
        return cls(
            plans=plans,
            data_warnings=data_warnings(plans),
            opening=headline(plans),
            recommendation=recommendation(plans),
            faults=all_warnings(plans),
            lead_rows=lead_rows,
            more_rows=more_rows,
            notes=all_notes(plans),
            method=method_notes(plans),
        )
