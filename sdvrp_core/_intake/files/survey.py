"""What a pass over a sheet finds: how far it reaches, and what its values alone do not tell.

The fast reader of zipped workbooks sets memory aside for every cell up to a sheet's last, gives
error cells as empty, and knows no formats. A survey guards against that and makes up for the rest.
The other readers gather their whole sheet in one.
"""

import io
import posixpath
import shutil
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat
from zipfile import ZipFile

from sdvrp_core._intake import limits
from sdvrp_core._intake.cells.grid import Area, Grid, GridRow, Measured
from sdvrp_core._intake.files.looks import Look, Run
from sdvrp_core._intake.problems import RefusedError

Attributes = dict[str, str]


@dataclass
class Survey:
    sheet: str
    rows: int = 0
    columns: int = 0
    values: dict[int, list[Any]] = field(default_factory=dict)  # by row; all places count from 0
    units: dict[tuple[int, int], str] = field(default_factory=dict)
    struck: dict[int, dict[int, str]] = field(default_factory=dict)  # as in Grid
    warnings: tuple[str, ...] = ()
    merged: list[Area] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)  # from 1

    def reach(self, rows: int, columns: int) -> None:
        """Note a filled cell, and refuse the sheet if that takes it past the limits."""
        if rows > self.rows or columns > self.columns:
            self.rows, self.columns = max(rows, self.rows), max(columns, self.columns)
            limits.check_extent(self.rows, self.columns, self.sheet)

    def put(self, row: int, column: int, value: object) -> None:
        self.reach(row + 1, column + 1)
        cells = self.values.setdefault(row, [])
        cells += [""] * (column + 1 - len(cells))
        cells[column] = value

    def note(self, row: int, column: int, look: Look, runs: Sequence[Run] = ()) -> None:
        """How a filled cell looks. `runs` are the parts of its text, if they may differ."""
        if look.unit:
            self.units[row, column] = look.unit
        if look.struck or any(struck for _, struck in runs):
            parts = [(text, look.struck if struck is None else struck) for text, struck in runs]
            if not parts or any(struck and text.strip() for text, struck in parts):
                left = "".join(" " if struck else text for text, struck in parts)
                self.struck.setdefault(row + 1, {})[column] = " ".join(left.split())

    def grid(self, read: Sequence[list[Any]] = (), *, hidden: bool = False) -> Grid:
        """The sheet. `read` are its rows from another reader, over which this one's values go."""
        table = self.values | {n: row for n, row in enumerate(read) if row.count("") < len(row)}
        for number, own in self.values.items():
            if (row := table[number]) is not own:
                row += [""] * (len(own) - len(row))
                row[: len(own)] = [b if a == "" else a for a, b in zip(own, row, strict=False)]
        for (number, column), unit in self.units.items():
            row = table.get(number, [])
            if column < len(row) and type(row[column]) in (int, float):
                row[column] = Measured(row[column], unit)
        return Grid(
            self.sheet,
            [GridRow(number + 1, table[number]) for number in sorted(table)],
            merged=self.merged,
            hidden=hidden,
            hidden_rows=frozenset(self.hidden_rows),
            struck=self.struck,
            warnings=self.warnings,
        )


def xml_parser() -> expat.XMLParserType:
    def no_doctype(*_: object) -> None:
        raise RefusedError(
            "Its XML declares a document type, which no spreadsheet does and which is not "
            "followed. Open it in a spreadsheet program and save it as xlsx."
        )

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
