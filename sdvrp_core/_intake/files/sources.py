"""A file from a disk, an upload or the clipboard: its name, its bytes and its sheets."""

import codecs
import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from sdvrp_core._intake import limits
from sdvrp_core._intake.cells.grid import Grid
from sdvrp_core._intake.files.delimited import read_delimited
from sdvrp_core._intake.files.encoding import decode
from sdvrp_core._intake.problems import RefusedError

FORMATS = "xlsx, xlsm, xls, xlsb, ods, csv, tsv or txt"
_ARCHIVE = re.compile(
    rb"\s*(?:[\w-]+:.*\n(?:[ \t].*\n){0,9}){0,20}?(?:mime-version:|content-type: *multipart/)", re.I
)
_MARKUP = re.compile(
    r"<(\?xml|\?mso|!--|(!doctype|html|head|meta|body|title|style|link|script|table|div|span|p|h\d"
    r"|br|center|font|form|(\w+:)?workbook)[\s>/])",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes = field(repr=False)


File = str | os.PathLike[str] | Source


def pasted(text: str, name: str = "Pasted rows") -> Source:
    """Rows copied from a spreadsheet, with their header."""
    return Source(name, text.encode("utf-8-sig", errors="replace"))


def name_of(file: File) -> str:
    return file.name if isinstance(file, Source) else Path(file).name or str(file)


def bytes_of(file: File) -> bytes:
    data = file.data if isinstance(file, Source) else _from_disk(Path(file))
    if len(data) > limits.FILE_BYTES:
        raise RefusedError(
            f"It is larger than the limit of {limits.FILE_BYTES // limits.MB} MB. Save only the "
            "day's tables in a new file."
        )
    if not data.strip():
        raise RefusedError("The file is empty. Save or export it again.")
    return data


def _from_disk(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise RefusedError("This is a folder. Name the files in it.")
        with path.open("rb") as file:
            return file.read(limits.FILE_BYTES + 1)
    except FileNotFoundError:
        raise RefusedError(f"There is no file {path}. Check its name and folder.") from None
    except OSError as error:
        raise RefusedError(
            f"It cannot be opened ({error.strerror}). Close it in other programs and try again."
        ) from None


def open_grids(data: bytes) -> list[Grid]:
    """Every sheet. Goes by the content, since exports often have the wrong extension."""
    try:
        if data.startswith(b"PK\x03\x04"):
            from sdvrp_core._intake.files.zipped import read_zipped

            return read_zipped(data)
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            from sdvrp_core._intake.files.xls import read_xls

            return read_xls(data)
        return _open_text(data)
    except (RefusedError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # readers fail in many ways; a Rust panic is no Exception
        raise RefusedError(
            "It is damaged or no spreadsheet. Open it in a spreadsheet program and save it again "
            f"as {FORMATS}."
        ) from error


def _open_text(data: bytes) -> list[Grid]:
    from sdvrp_core._intake.files.web_page import read_web_archive, read_web_page
    from sdvrp_core._intake.files.xml_2003 import read_xml_2003

    if _ARCHIVE.match(data := data.removeprefix(codecs.BOM_UTF8)):
        return read_web_archive(data)  # each of its parts has its own encoding
    decoded = decode(data)
    if decoded is None:
        raise RefusedError(f"This is no spreadsheet. Save the table as {FORMATS}.")
    text, head = decoded.text, decoded.text[:20_000].lstrip()
    if _ARCHIVE.match(head.encode(errors="replace")):
        return read_web_archive(text.encode())
    if _MARKUP.match(head) and re.search(r"<(\w+:)?Workbook\b", head):
        grids = read_xml_2003(text)
    elif head.startswith("<?xml") and not re.search(r"<(html|table)[\s>]", head, re.IGNORECASE):
        raise RefusedError(f"This XML is no spreadsheet. Export the table as {FORMATS}.")
    elif _MARKUP.match(head) or re.search(r"<table[^<>]*>\s*<t(r|head|body)\b", head[:300], re.I):
        grids = read_web_page(text)
    else:
        grids = [read_delimited(text)]
    for grid in grids:
        grid.notes = (f"Text in {decoded.encoding}.", *grid.notes)
        grid.warnings = decoded.warnings
    return grids
