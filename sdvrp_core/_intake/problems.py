"""What is wrong with the input, and where."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from sdvrp_core._domain.words import listed


@dataclass(frozen=True)
class Problem:
    """A fault or a warning. The message is plain text, and ends with the remedy."""

    message: str
    file: str = ""
    sheet: str = ""
    table: str = ""
    rows: tuple[int, ...] = ()
    column: str = ""  # as the user's file heads it
    kind: str = ""  # set where a form can settle it: "date", "unit", "name", "missing_table", ...
    choices: tuple[str, ...] = ()
    subject: str = ""  # the name that a choice replaces

    @property
    def where(self) -> str:
        rows = listed(map(str, self.rows), most=12)
        parts = [
            self.file,
            f"sheet {self.sheet}" if self.sheet else "" if self.file else self.table,
            rows and f"{'rows' if len(self.rows) > 1 else 'row'} {rows}",
            self.column and f"column {self.column}",
        ]
        return ", ".join(filter(None, parts))

    def __str__(self) -> str:
        return f"{self.where}: {self.message}" if self.where else self.message


class InputError(ValueError):
    """The input cannot be read as a day. `problems` lists every fault that was found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class RefusedError(Exception):
    """A file cannot be opened, or is past a limit. Whoever catches this adds the file's name."""

    def __init__(self, message: str, sheet: str = "") -> None:
        super().__init__(message)
        self.sheet = sheet


def grouped(problems: Iterable[Problem]) -> tuple[Problem, ...]:
    """Say once what is wrong in many rows, table by table and from the top down."""
    rows: dict[Problem, set[int]] = {}
    tables: dict[str, int] = {"": 0}
    for problem in problems:
        rows.setdefault(replace(problem, rows=()), set()).update(problem.rows)
        tables.setdefault(problem.table, len(tables))
    merged = [replace(problem, rows=tuple(sorted(found))) for problem, found in rows.items()]
    return tuple(sorted(merged, key=lambda problem: (tables[problem.table], problem.rows[:1])))
