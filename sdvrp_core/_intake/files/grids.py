"""Open a file by what it holds, since exports often have the wrong extension."""

from sdvrp_core._intake.cells.grid import Grid
from sdvrp_core._intake.files.delimited import read_delimited
from sdvrp_core._intake.files.encoding import decode
from sdvrp_core._intake.problems import RefusedError

FORMATS = "xlsx, xlsm, xls, xlsb, ods, csv, tsv or txt"


def open_grids(data: bytes) -> list[Grid]:
    """Every sheet of the file. Raises RefusedError."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _open_workbook(data)
    decoded = decode(data)
    if decoded is None:
        raise RefusedError(f"This is no spreadsheet. Save the table as {FORMATS}.")
    if decoded.text.lstrip()[:14].lower().startswith(("<?xml", "<!doctype", "<html", "<table")):
        raise RefusedError(
            "This is a web page or XML, and no spreadsheet, whatever its name says. Open it in a "
            "spreadsheet program and save it as xlsx."
        )
    grid = read_delimited(decoded.text)
    grid.notes = (f"Text in {decoded.encoding}.", *grid.notes)
    grid.warnings = decoded.warnings
    return [grid]


def _open_workbook(data: bytes) -> list[Grid]:
    try:
        if data.startswith(b"PK"):
            from sdvrp_core._intake.files.zipped import read_zipped

            return read_zipped(data)
        from sdvrp_core._intake.files.xls import read_xls

        return read_xls(data)
    except (RefusedError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # readers fail in many ways; a Rust panic is no Exception
        raise RefusedError(
            "It is damaged or no spreadsheet. Open it in a spreadsheet program and save it again "
            f"as {FORMATS}."
        ) from error
