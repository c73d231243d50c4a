"""A typed table, which workbooks, pages and frames are all made from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from sdvrp_core._domain.words import clock

Kind = Literal["text", "whole", "decimal", "fine", "percent", "clock", "date", "kg"]


@dataclass(frozen=True)
class Column:
    """A percent is a share of 1; a clock time is in minutes after midnight."""

    name: str
    kind: Kind = "text"
    label: str = ""  # for people, where the name is for programs; kg are shown in tonnes
    words: Mapping[str, str] = field(default_factory=dict, compare=False)  # the same for values

    @property
    def heading(self) -> str:
        return self.label or self.name

    def text(self, value: Any) -> str:
        if value is None or isinstance(value, str):
            return self.words.get(value or "", value or "")
        if self.kind == "clock":
            return clock(value)
        if self.kind == "kg":
            return f"{value / 1000:,.2f}"
        formats = {"whole": "{:,.0f}", "decimal": "{:,.1f}", "fine": "{:,.2f}", "percent": "{:.1%}"}
        return formats.get(self.kind, "{}").format(value)


@dataclass(frozen=True)
class Table:
    """None is an empty cell."""

    name: str
    columns: tuple[Column, ...]
    rows: Sequence[tuple[Any, ...]]

    def texts(self) -> list[list[str]]:
        """The headings, then each row."""
        rows = (list(map(Column.text, self.columns, row)) for row in self.rows)
        return [[column.heading for column in self.columns], *rows]

    def without(self, *names: str) -> "Table":
        kept = [index for index, column in enumerate(self.columns) if column.name not in names]
        rows = [tuple(row[index] for index in kept) for row in self.rows]
        return Table(self.name, tuple(self.columns[index] for index in kept), rows)

    def without_empty_columns(self) -> "Table":
        empty = [
            column.name
            for index, column in enumerate(self.columns)
            if self.rows and all(row[index] in (None, "") for row in self.rows)
        ]
        return self.without(*empty)
