"""How each sheet or file was understood."""

from dataclasses import dataclass

from sdvrp_core._domain.words import counted


@dataclass(frozen=True)
class ColumnReport:
    header: str  # unique within its sheet
    column: str | None  # None: left out
    unit: str | None
    examples: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class SheetReport:
    file: str
    sheet: str
    key: str  # what a mapping knows this sheet by
    table: str | None
    header_row: int | None
    row_count: int
    columns: tuple[ColumnReport, ...]
    notes: tuple[str, ...] = ()
    used: bool = False

    def __str__(self) -> str:
        where = f"{self.file}, sheet {self.sheet}" if self.sheet else self.file
        if self.table is None:
            return f"{where}: left out, since it holds no known table."
        read = f"{where}: {counted(self.row_count, 'row')} of {self.table}"
        return f"{read}." if self.used else f"{read}, not used."
