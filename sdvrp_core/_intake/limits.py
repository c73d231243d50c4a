"""How much input is accepted. Each limit lies far above a real day."""

from sdvrp_core._intake.problems import RefusedError

MB = 1_000_000
FILE_BYTES = 20 * MB
UNPACKED_BYTES = 200 * MB
TABLE_ROWS = 100_000
SHEET_ROWS = TABLE_ROWS + 1_000  # room for titles, headers and blank rows
FILE_CELLS = 2_000_000  # counted from A1 to the last filled row and column of each sheet
FILE_PARTS = 2_000
DAY_ORDERS = 2_000
DAY_TRUCKS = 2_000
DAY_DEPOTS = 100

TOO_MANY_ROWS = (
    f"It has more than {TABLE_ROWS:,} rows, the limit for a table. Split it, or delete the rows "
    "that are not needed."
)


def column_letters(index: int) -> str:
    """0 is A, 26 is AA."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def check_extent(rows: int, columns: int, sheet: str) -> None:
    """Refuse a sheet before a reader sets memory aside for every cell up to its last."""
    if rows > SHEET_ROWS or rows * columns > FILE_CELLS:
        raise RefusedError(
            f"Its filled cells reach as far as {column_letters(max(columns, 1) - 1)}{rows}, past "
            f"the limit of {TABLE_ROWS:,} rows or {FILE_CELLS:,} cells. If that is a stray cell, "
            "delete it (Ctrl+End jumps there); otherwise split the table.",
            sheet,
        )


def check_rows(count: int) -> None:
    if count > SHEET_ROWS:
        raise RefusedError(TOO_MANY_ROWS)


def check_sheets(count: int) -> None:
    if count > FILE_PARTS:
        raise RefusedError(
            f"It has more than {FILE_PARTS:,} sheets and pictures, the limit for a file. Copy "
            "the day's tables into a new workbook."
        )


def check_cells(count: int) -> None:
    if count > FILE_CELLS:
        raise RefusedError(
            f"It has more than {FILE_CELLS:,} cells, the limit for a file. Delete the sheets and "
            "columns that are not needed."
        )


def check_unpacked(size: int) -> None:
    if size > UNPACKED_BYTES:
        raise RefusedError(
            f"It unpacks to more than the limit of {UNPACKED_BYTES // MB} MB. Copy the day's "
            "tables into a new workbook."
        )


def too_many(count: int, what: str, limit: int) -> str:
    return f"There are {count:,} {what}, and the limit is {limit:,} a day. Plan them in parts."
