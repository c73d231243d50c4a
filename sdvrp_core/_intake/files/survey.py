"""What a first pass over a zipped workbook finds, before its cells are read.

The fast reader sets memory aside for every cell up to a sheet's last, and gives error cells and
formulas with no saved value as empty. A survey guards against the one and makes up for the other.
"""

import io
import posixpath
import shutil
from dataclasses import dataclass, field
from xml.parsers import expat
from zipfile import ZipFile

from sdvrp_core._intake import limits
from sdvrp_core._intake.cells.grid import Area, Fault

Attributes = dict[str, str]


@dataclass
class Survey:
    sheet: str
    rows: int = 0
    columns: int = 0
    faults: dict[tuple[int, int], Fault] = field(default_factory=dict)  # from (0, 0)
    merged: list[Area] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)  # from 1

    def reach(self, rows: int, columns: int) -> None:
        """Note a filled cell, and refuse the sheet if that takes it past the limits."""
        if rows > self.rows or columns > self.columns:
            self.rows, self.columns = max(rows, self.rows), max(columns, self.columns)
            limits.check_extent(self.rows, self.columns, self.sheet)


def xml_parser() -> expat.XMLParserType:
    def no_doctype(*_: object) -> None:
        raise ValueError("a workbook declares no entities")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = no_doctype
    return parser


def local(name: str) -> str:
    return name.rpartition(":")[2]


def elements(xml: bytes, tag: str) -> list[Attributes]:
    """The attributes of each such element, without their prefixes."""
    found: list[Attributes] = []

    def start(name: str, attributes: Attributes) -> None:
        if local(name) == tag:
            found.append({local(key): value for key, value in attributes.items()})

    parser = xml_parser()
    parser.StartElementHandler = start
    parser.Parse(xml, True)
    return found


def read_part(archive: ZipFile, path: str) -> bytes:
    """A part of the workbook, empty if absent. Writers differ in case and in slashes."""
    for info in archive.infolist():
        if info.filename.replace("\\", "/").lower() == path.lower():
            content = io.BytesIO()  # in pieces, which takes half the memory of one read
            with archive.open(info) as part:
                shutil.copyfileobj(part, content)
            return content.getvalue()
    return b""


def related_parts(archive: ZipFile, book: str) -> dict[str, str]:
    """The path of each part that the workbook refers to, by its id."""
    folder, name = posixpath.split(book)
    relations = elements(
        read_part(archive, f"{folder}/_rels/{name}.rels".lstrip("/")), "Relationship"
    )
    return {
        relation["Id"]: posixpath.normpath(
            posixpath.join(
                "" if relation["Target"].startswith("xl/") else folder, relation["Target"]
            )
        ).lstrip("/")
        for relation in relations
    }
