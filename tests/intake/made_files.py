"""Small files, made in memory, and a company for order lists to stand on."""

import io
import struct
import zipfile
from xml.sax.saxutils import escape

import openpyxl
import xlwt

from sdvrp_core._intake.files.sources import Source
from sdvrp_core._intake.read import read

COMPANY = {
    "Customers": [
        ["customer", "lat", "lon"],
        ["Alpha", 46.5, 6.6],
        ["Béton Bex", 46.25, 7.0],
        ["Gamma", 46.8, 6.65],
    ],
    "Trucks": [["truck", "capacity_kg"], ["T1", 27000], ["T2", 25000]],
    "Depots": [["depot", "kind", "lat", "lon"], ["Factory", "factory", 46.66, 6.55]],
}
ORDERS = [["order", "customer", "quantity_kg"], ["O1", "Alpha", 27000], ["O2", "Béton Bex", 12500]]
WANTED = [("Alpha", 27000), ("Béton Bex", 12500)]


def xlsx(sheets, name="day.xlsx", change=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    output = io.BytesIO()
    book.save(output)
    return Source(name, output.getvalue())


def text(content, name="orders.csv", encoding="utf-8"):
    return Source(name, content.encode(encoding))


def zipped(name, parts):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, content in parts.items():
            archive.writestr(path, content)
    return Source(name, output.getvalue())


def zipped_with(source, more):
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        return zipped(source.name, {name: archive.read(name) for name in archive.namelist()} | more)


def rezipped(source, path, change):
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        return zipped_with(source, {path: change(archive.read(path))})


def html_table(rows):
    lines = ("".join(f"<td>{cell}</td>" for cell in row) for row in rows)
    return "<table>" + "".join(f"<tr>{line}</tr>\n" for line in lines) + "</table>"


def xml_2003(sheets, styles=""):
    def cell(value):
        if isinstance(value, str) and value.startswith("<"):
            return value
        kind = "Error" if value == "#REF!" else "String" if isinstance(value, str) else "Number"
        return f'<Cell><Data ss:Type="{kind}">{escape(str(value))}</Data></Cell>'

    body = "".join(
        f'<Worksheet ss:Name="{title}"><Table>'
        + "".join(f"<Row>{''.join(map(cell, row))}</Row>\n" for row in rows)
        + "</Table></Worksheet>"
        for title, rows in sheets.items()
    )
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    book = (
        f'<Workbook xmlns="{space}" xmlns:ss="{space}"><Styles>{styles}</Styles>{body}</Workbook>'
    )
    return text(
        f'<?xml version="1.0"?>\n<?mso-application progid="Excel.Sheet"?>\n{book}', "day.xls"
    )


def xls(sheets, far=None):
    book = xlwt.Workbook()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                if value == "#REF!":
                    sheet.row(r).set_cell_error(c, value)
                else:
                    sheet.write(r, c, value)
        if far:
            sheet.write(*far, "x")
    output = io.BytesIO()
    book.save(output)
    return Source("day.xls", output.getvalue())


def ods(sheets, more_rows=""):
    def cell(value):
        if isinstance(value, str) and value.startswith("<"):
            return value
        kind = f'"float" office:value="{value}"' if not isinstance(value, str) else '"string"'
        if value == "#REF!":
            kind += ' office:string-value="" calcext:value-type="error" table:formula="of:=#REF!"'
        paragraph = f"<text:p>{escape(str(value))}</text:p>"
        return f"<table:table-cell office:value-type={kind}>{paragraph}</table:table-cell>"

    tables = "".join(
        f'<table:table table:name="{title}">'
        + "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
        + f"{more_rows}</table:table>"
        for title, rows in sheets.items()
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "calcext")
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    parts = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": '<manifest:manifest xmlns:manifest="urn:manifest"/>',
        "content.xml": f"<office:document-content {spaces}>{body}</office:document-content>",
    }
    return zipped("day.ods", parts)


def record(kind, body=b""):
    def varying(number):
        return (
            bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varying(number >> 7)
        )

    return varying(kind) + varying(len(body)) + body


def wide(value):
    return struct.pack("<I", len(value)) + value.encode("utf-16-le")


def _binary_sheet(rows, short):
    records = [record(129), record(148, struct.pack("<4I", 0, 0, 0, 0)), record(145)]
    for index, row in rows.items():
        records.append(record(0, struct.pack("<IIH", index, 0, 300) + bytes(7)))
        for column, value in row.items():
            follows = short and column - 1 in row
            head, shift = (bytes(4), 11) if follows else (struct.pack("<II", column, 0), 0)
            if value == "#REF!":
                records.append(record(3 + shift, head + b"\x17"))
            elif isinstance(value, str):
                records.append(record(6 + shift, head + wide(value)))
            else:
                records.append(record(5 + shift, head + struct.pack("<d", value)))
    return b"".join([*records, record(146), record(130)])


def xlsb(sheets, far=None, short=False):
    """No Python library writes this format, so here are the few records that a reader needs."""
    parts, entries, relations = {}, [], []
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet"
    for number, (title, rows) in enumerate(sheets.items(), 1):
        cells = {index: dict(enumerate(row)) for index, row in enumerate(rows)}
        cells |= {far[0]: {far[1]: "x"}} if far else {}
        path = f"worksheets/sheet{number}.bin"
        parts[f"xl/{path}"] = _binary_sheet(cells, short)
        entries.append(
            record(156, struct.pack("<II", 0, number) + wide(f"r{number}") + wide(title))
        )
        relations.append(f'<Relationship Id="r{number}" Type="{kind}" Target="{path}"/>')
    book = [
        record(131),
        record(143),
        *entries,
        record(144),
        record(157, bytes(26)),
        record(132),
    ]
    parts["xl/workbook.bin"] = b"".join(book)
    parts["xl/_rels/workbook.bin.rels"] = f"<Relationships>{''.join(relations)}</Relationships>"
    main = kind.replace("worksheet", "officeDocument")
    root = f'<Relationship Id="r" Type="{main}" Target="xl/workbook.bin"/>'
    return zipped("day.xlsb", parts | {"_rels/.rels": f"<Relationships>{root}</Relationships>"})


COMPANY_FILE = xlsx(COMPANY, "company.xlsx")


def with_orders(content, **options):
    """Read an order list, given as text or as a file, after the company."""
    return read(COMPANY_FILE, text(content) if isinstance(content, str) else content, **options)


def with_sheets(**sheets):
    """Read one workbook: the company and two orders, with these sheets added or replaced."""
    tables = {"Orders": ORDERS} | COMPANY | sheets
    return read(xlsx({name: rows for name, rows in tables.items() if rows is not None}))


def amounts(reading):
    return [(order.customer, order.quantity_kg) for order in reading.require().orders]


def said(problems):
    return "\n".join(map(str, problems))


def read_day(*files, **options):
    return read(*files, **options).require()
