"""The rows of a draft with typed values, and the list of what is wrong with them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from sdvrp_core._intake.cells.grid import Fault, plain, quoted
from sdvrp_core._intake.drafts.draft import ROW, DraftTable
from sdvrp_core._intake.problems import Problem
from sdvrp_core._intake.schema.column import Column, Table
from sdvrp_core._intake.schema.values import read_values


@dataclass(slots=True)
class Record:
    table: DraftTable
    row: str
    values: dict[str, Any]  # only the cells that are filled and could be read

    def __getitem__(self, column: str) -> Any:
        return self.values.get(column)

    @property
    def where(self) -> str:
        return self.table.problem("", self.row).where


Records = Mapping[str, list[Record]]


@dataclass
class Log:
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)

    def error(self, record: Record, column: str, message: str, kind: str = "") -> None:
        self.problems.append(record.table.problem(message, record.row, column, kind))

    def ask(
        self,
        record: Record,
        column: str,
        question: str,
        message: str,
        choices: Iterable[str] = (),
        kind: str = "",
    ) -> None:
        self.problems.append(
            record.table.ask(question, message, choices, [record.row], column, kind)
        )

    def suggest(self, record: Record, column: str, message: str, name: str, near: str) -> None:
        """A warning about a name that may be a slip, with the step that corrects it."""
        message = f"{message} Did you mean {quoted(near)}?"
        self.warnings.append(record.table.ask(name, message, [near], [record.row], column, "name"))

    def warn(self, record: Record, column: str, message: str) -> None:
        self.warnings.append(record.table.problem(message, record.row, column))


def read_records(table: Table, draft: DraftTable, log: Log) -> list[Record]:
    records = [Record(draft, row[ROW], {}) for row in draft.rows]
    reported = any(problem.kind == "missing_column" for problem in draft.problems)
    for column in table.columns:
        texts = [row.get(column.name) for row in draft.rows]
        cells = {text: plain(text) for text in set(texts) if text}
        if not cells and (not column.required or (reported and column.name not in draft.headers)):
            continue
        # The draft's ids are settled, so "7.0" stays; and its amounts are in the day's units.
        is_text = column.kind in ("name", "text")
        values = read_values(column, [*cells.values(), *"x" * is_text], column.unit or None).by_cell
        odd = {text for text, cell in cells.items() if _is_odd(column, values[cell])}
        for record, text in zip(records, texts, strict=True):
            value = None
            if text:
                value = values[cells[text]]
                if draft.faults:
                    value = draft.faults.get((record.row, column.name, text), value)
            if isinstance(value, Fault):
                if value.kind == "unit":
                    question = f"unit of {draft.headers.get(column.name, column.name)}"
                    log.ask(record, column.name, question, value.message, column.units[:2], "unit")
                else:
                    log.error(record, column.name, value.message, value.kind)
            elif value is not None:
                record.values[column.name] = value
                if text in odd:
                    log.warn(record, column.name, _unusual(column, value))
            elif column.required and column.kind != "value":
                log.error(record, column.name, "The cell is empty. Fill it in, or delete the row.")
    return records


def _is_odd(column: Column, value: object) -> bool:
    is_asked_elsewhere = column.allowed[1] > 10_000 and column.kind in ("duration", "distance")
    return (
        column.usual is not None
        and isinstance(value, int | float)
        and not column.is_usual(value)
        and not is_asked_elsewhere  # travel is judged against the places' distance
    )


def _unusual(column: Column, value: float) -> str:
    small = column.usual is not None and value < column.usual[0]
    unit = f" for a number of {column.unit}" if column.unit else ""
    meant = {"mass": "tonnes are", "duration": "hours are"}.get(column.kind) if small else None
    advice = f"If {meant} meant, say so in the header or the cell." if meant else "Check it."
    return f"The value is unusually {'small' if small else 'large'}{unit}. {advice}"
