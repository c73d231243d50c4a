"""How fast days are read, and how soon and how cheaply oversized files are refused.

Run `python -m benchmarks.reading`. Each case has a fresh process, so that its peak memory is its
own. Times leave out starting Python and importing. With `--beside FOLDER`, the same files are read
in turn by this checkout and by another, such as one of an earlier release.
"""

import argparse
import datetime
import resource
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from pathlib import Path

import xlsxwriter

from sdvrp_core._files import DATA
from sdvrp_core._intake.read import read

DAYS = DATA / "days"
ROOT = Path(__file__).parents[1]
SAMPLES = ("day05.xlsx", "day18.xlsx", "day05x10.xlsx", "day18x10.xlsx")
COMPANY = DAYS / "day01.xlsx"
SHEET = "xl/worksheets/sheet1.xml"
CUSTOMER = "Chantier Bex 4"


def export(path: Path, rows: int, days: int) -> None:
    lines = (
        f"{2027 + n % days // 336}-{n % days % 336 // 28 + 1}-{n % days % 28 + 1};{n};{CUSTOMER};"
        f"Lime;{10 + n % 70},{n % 1000}\n"
        for n in range(rows)
    )
    path.write_text("date;order;customer;product;quantity (t)\n" + "".join(lines), "utf-8")


def wide_export(path: Path, rows: int, number_format: str) -> None:
    """With a status and other columns that must be weighed, and cells for its dates."""
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Orders")
        date, amount = (book.add_format({"num_format": f}) for f in ("dd.mm.yyyy", number_format))
        headers = "date;quantity (t);order;customer;product;Status;Net value;Sales rep;Remark;PO"
        sheet.write_row(0, 0, headers.split(";"))
        for n in range(1, rows + 1):
            day = datetime.date(2027, 1, 1) + datetime.timedelta(n % 300)
            sheet.write_datetime(n, 0, day, date)
            sheet.write(n, 1, 10 + n % 700 / 10, amount)
            others = [n * 7.31 % 9000, f"Rep {n % 9}", f"Gate {n}" * (n % 3 == 0), f"PO{7 * n}"]
            sheet.write_row(n, 2, [n, CUSTOMER, "Lime", "Open", *others])


def workbook(path: Path, rows: Iterable[bytes]) -> None:
    """The small day, with more XML at the end of its Orders sheet."""
    with (
        zipfile.ZipFile(COMPANY) as source,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as target,
    ):
        for name in source.namelist():
            head, end, tail = source.read(name).partition(b"</sheetData>")
            with target.open(name, "w", force_zip64=True) as part:
                part.write(head)
                part.writelines(rows if name == SHEET else ())
                part.write(end + tail)


def orders(count: int) -> Iterable[bytes]:
    for n in range(18, 18 + count):
        name = f'<c r="B{n}" t="inlineStr"><is><t>{CUSTOMER}</t></is></c>'
        cells = f'<c r="A{n}"><v>{n}</v></c>{name}<c r="D{n}"><v>{9000 + n % 50_000}</v></c>'
        yield f'<row r="{n}">{cells}</row>'.encode()


def open_document(path: Path, count: int) -> None:
    def row(*texts: object) -> str:
        cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        return f"<table:table-row>{''.join(map(cell.format, texts))}</table:table-row>"

    rows = row("order", "customer", "kg") + "".join(row(n, CUSTOMER, 9000) for n in range(count))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="Orders">{rows}</table:table>')


STRAY = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
OVERSIZED: dict[str, Callable[[Path], object]] = {
    "21 MB.csv": lambda path: path.write_bytes(b"a;b\n" * 5_250_000),
    "20 MB of one line.csv": lambda path: path.write_bytes(b"ab;" * 6_600_000),
    "20 MB of cells.csv": lambda path: path.write_bytes((b"ab;" * 100 + b"\n") * 66_000),
    "300,000 rows.csv": lambda path: export(path, 300_000, 300),
    "100,500 rows.csv": lambda path: export(path, 100_500, 300),
    "99,000 orders on one day.csv": lambda path: export(path, 99_000, 1),
    "unpacks to 2 GB.xlsx": lambda path: workbook(path, repeat(b" " * 10**7, 200)),
    "stray cell at XFD1048576.xlsx": lambda path: workbook(path, [STRAY]),
    "stray cell after 190 MB.xlsx": lambda path: workbook(path, [*repeat(b" " * 10**7, 19), STRAY]),
    "500,000 rows.xlsx": lambda path: workbook(path, orders(500_000)),
    "99,000 orders on one day.xlsx": lambda path: workbook(path, orders(99_000)),
    "200,000 rows.ods": lambda path: open_document(path, 200_000),
    "99,000 orders on one day.ods": lambda path: open_document(path, 99_000),
}


def make(name: str, path: Path) -> None:
    OVERSIZED[name](path)


def timed(work: Callable[[], object], runs: int) -> float:
    times = []
    for _ in range(runs):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def peak_mb() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6


def measure_day(path: Path) -> str:
    seconds, memory = timed(lambda: read(path, estimate=True).require(), 9), peak_mb()
    import openpyxl

    def cells() -> list[object]:
        return [list(sheet.values) for sheet in openpyxl.load_workbook(path, read_only=True)]

    ratio = seconds / timed(cells, 9)
    return f"{seconds:6.2f} s {memory:5.0f} MB  {ratio:.2f} × openpyxl's time for the cells alone"


def measure_export(path: Path, rows: int) -> str:
    seconds = timed(lambda: read(COMPANY, path, date="2027-01-01", estimate=True).require(), 1)
    return f"{seconds:6.2f} s {peak_mb():5.0f} MB  {seconds / rows * 1e6:.0f} µs a row"


def measure_refusal(path: Path) -> str:
    began = time.perf_counter()
    problems = read(COMPANY, path, estimate=True).problems
    seconds = time.perf_counter() - began
    if not any("limit" in problem.message for problem in problems):
        raise AssertionError(f"{path.name} was not refused for its size: {problems[:1]}")
    return f"{seconds:6.2f} s {peak_mb():5.0f} MB  refused"


# Run with a checkout as its folder. The first reading also builds the vocabulary's indexes.
READ_TWICE = """
import sys, time
from sdvrp_core._intake.read import read
date, *files = sys.argv[1:]
for _ in range(2):
    began = time.perf_counter()
    read(*files, date=date or None, estimate=True).require()
    print(time.perf_counter() - began)
"""


def read_twice(checkout: Path, arguments: list[object]) -> list[float]:
    command = [sys.executable, "-E", "-c", READ_TWICE, *map(str, arguments)]
    done = subprocess.run(command, cwd=checkout, capture_output=True, text=True, check=True)
    return list(map(float, done.stdout.split()))


def compare(other: Path, folder: Path, runs: int = 5) -> None:
    cases: dict[str, list[object]] = {name: ["", DAYS / name] for name in SAMPLES}
    makers: dict[str, Callable[[Path], None]] = {
        "10,000 rows.csv": lambda path: export(path, 10_000, 300),
        "100,000 rows.csv": lambda path: export(path, 100_000, 300),
        "10,000 wide rows.xlsx": lambda path: wide_export(path, 10_000, "0.0"),
        "the same, formatted as t.xlsx": lambda path: wide_export(path, 10_000, '0.0 "t"'),
    }
    for name, maker in makers.items():
        maker(folder / name)
        cases[name] = ["2027-01-01", COMPANY, folder / name]
    for name, arguments in cases.items():
        pairs = [[read_twice(at, arguments) for at in (ROOT, other)] for _ in range(runs)]
        line = f"{name:32}"
        for which, label in enumerate(("first", "again")):
            own, theirs = (statistics.median(pair[n][which] for pair in pairs) for n in (0, 1))
            line += f"  {label} {own:5.2f} s against {theirs:5.2f} s, {own / theirs:.2f} ×"
        print(line)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beside", type=Path, metavar="FOLDER")
    if other := parser.parse_args().beside:
        with tempfile.TemporaryDirectory() as folder:
            compare(other, Path(folder))
        return
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, max_tasks_per_child=1) as pool,
    ):
        for name in SAMPLES:
            print(f"{name:34}", pool.submit(measure_day, DAYS / name).result())
        for rows in (10_000, 100_000):
            path = Path(folder, f"one day out of {rows:,} rows.csv")
            pool.submit(export, path, rows, 300).result()
            print(f"{path.name:34}", pool.submit(measure_export, path, rows).result())
        for name in OVERSIZED:
            path = Path(folder, name)
            pool.submit(make, name, path).result()
            print(f"{name:34}", pool.submit(measure_refusal, path).result())


if __name__ == "__main__":
    main()
