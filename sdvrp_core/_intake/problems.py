"""What is wrong with the input, and where; and the questions that the user can answer."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace

from sdvrp_core._domain.words import counted, listed

_MOST_ALIKE = 5  # of one cause; more are told as one
_PARTICULARS = re.compile(r'"[^"]*"|\d[\d.,:]*')


@dataclass(frozen=True)
class Problem:
    """A fault or a warning. The message is plain text, and ends with the remedy.

    One with a `question` takes an answer: one of its `choices`, or any text if it has none. A
    fault waits for the answer. A warning says what was assumed, and the answer overrules that.
    """

    message: str
    file: str = ""
    sheet: str = ""
    table: str = ""
    rows: tuple[int, ...] = ()
    column: str = ""  # as the user's file heads it
    # Set where more follows from it. "file", "missing_table", "missing_column", "column", "parent"
    # and "date" keep their echoes from being reported; see also `SETTLED_KINDS`.
    kind: str = ""
    choices: tuple[str, ...] = ()
    question: str = ""  # a few words, under which the answer is given and kept
    guesses: tuple[tuple[str, str], ...] = ()  # headers, and the columns that they look like
    parts: tuple["Problem", ...] = field(default=(), repr=False)  # if it stands for many alike
    is_note: bool = False  # a warning that only says how something was worked out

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
        return "\n".join(with_hints(self.problems, lambda name, pairs: f"{name}={pairs!r}"))


class RefusedError(Exception):
    """A file cannot be opened, or is past a limit. Whoever catches this adds the file's name."""

    def __init__(self, message: str, sheet: str = "") -> None:
        super().__init__(message)
        self.sheet = sheet


def questions(problems: Iterable[Problem]) -> list[Problem]:
    return [part for whole in problems for part in whole.parts or [whole] if part.question]


def different(asked: Iterable[Problem]) -> list[Problem]:
    """One answer serves all the rows that raise the same question."""
    return list({(p.table, p.column, p.question): p for p in asked}.values())


def with_hints(
    problems: Iterable[Problem],
    spell: Callable[[str, dict[str, str]], str],
    lead: str = "To answer",
) -> Iterator[str]:
    """Each problem, with how to answer it where there are no buttons.

    `spell` writes the argument "answers" or "mapping" as the user must give it.
    """
    for problem in problems:
        lines = [str(problem)]
        for asked in different(questions([problem]))[:_MOST_ALIKE]:
            ways = (spell("answers", {asked.question: to}) for to in asked.choices or ["..."])
            lines.append(f"{lead}: {listed(ways, 8, 'or')}")
        if problem.guesses:
            lines.append(f"By their cells, perhaps: {spell('mapping', dict(problem.guesses))}")
        yield "\n    ".join(lines)


def grouped(problems: Iterable[Problem]) -> tuple[Problem, ...]:
    """Say once what is wrong in many rows, table by table and from the top down."""
    rows: dict[Problem, set[int]] = {}
    tables: dict[str, int] = {"": 0}
    for problem in problems:
        rows.setdefault(replace(problem, rows=()), set()).update(problem.rows)
        tables.setdefault(problem.table, len(tables))
    causes: dict[tuple[str, ...], list[Problem]] = {}
    for problem, found in rows.items():
        cause = problem.kind or _PARTICULARS.sub("", problem.message)
        place = problem.file, problem.sheet, problem.table, problem.column
        key = (*place, cause if found else problem.message)
        causes.setdefault(key, []).append(replace(problem, rows=tuple(sorted(found))))
    merged = [problem for alike in causes.values() for problem in _as_one(alike)]
    return tuple(sorted(merged, key=lambda problem: (tables[problem.table], problem.rows[:1])))


def _as_one(alike: list[Problem]) -> list[Problem]:
    if len(alike) <= _MOST_ALIKE:
        return alike
    first, rows = alike[0], tuple(sorted({row for problem in alike for row in problem.rows}))
    others = [found[0] for problem in alike[1:] if (found := re.match('"[^"]*"', problem.message))]
    more = listed(others, 4) or counted(len(alike) - 1, "more case")
    message = f"{first.message} The like holds for {more}."
    return [replace(first, message=message, rows=rows, choices=(), question="", parts=tuple(alike))]
