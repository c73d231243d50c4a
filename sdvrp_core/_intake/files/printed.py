"""Lists that were laid out for a printer: columns between bars or under a rule, page by page."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice, pairwise

from sdvrp_core._intake import limits
from sdvrp_core._intake.cells.dates import DATE
from sdvrp_core._intake.cells.grid import Grid, GridRow
from sdvrp_core._intake.vocabulary.headers import is_any_header

_DRAWN = str.maketrans(
    dict.fromkeys(map(chr, range(0x2500, 0x2580)), "+")
    | dict.fromkeys("─━═", "-")
    | dict.fromkeys("│┃║", "|")
    | {"\f": None}
)
_RULE = re.compile(r"(?=.*[-=_]{2})[-=_+|: ]{3,}")
_GAP = re.compile(r" {2,}")
_TOP = 60
Lines = dict[int, str]  # by their number in the file
Cells = dict[int, list[str]]


def read_printed(text: str) -> Grid | None:
    """None if the text is no such list."""
    top = [line.translate(_DRAWN).rstrip() for line in islice(_filled(text[:400_000]), _TOP)]
    ruled = [one for one, other in pairwise(top) if _RULE.fullmatch(other) and "\t" not in one]
    ruled = [line for line in ruled if not _RULE.fullmatch(line)]
    ruled += [b for a, b in pairwise(top) if _RULE.fullmatch(a) and b[:1] == "|" == b[-1:]]
    has_bars = any(
        line.strip("| ").count("|") > line.count(";") and not _RULE.fullmatch(line)
        for line in ruled
    ) and (sum("|" in line for line in top) > 1 or len(top) < 4)
    if not ruled and not any(sign in line for line in top for sign in "\t;|"):
        ruled = [line for line in top if "," not in line and _known_headers(line) > 2]
    header = max(ruled, key=_known_headers, default="")
    is_aligned = _known_headers(header) > 1
    if not (has_bars or is_aligned):
        return None
    lines = {
        number: line.rstrip()
        for number, line in enumerate(text.translate(_DRAWN).split("\n"), 1)
        if line.strip(" |\t") and not _RULE.fullmatch(line.rstrip())
    }
    limits.check_cells(text.count("|"))
    cells = _aligned(lines, header) if is_aligned else _between_bars(lines)
    rows = [GridRow(number, list(row)) for number, row in cells.items()]
    outside = {number: line.strip(" |") for number, line in lines.items() if number not in cells}
    note = "A printed list, with " + ("aligned columns." if is_aligned else "bars between columns.")
    return Grid("", with_remarks(rows, outside), separator="" if is_aligned else "|", notes=(note,))


def with_remarks(rows: list[GridRow], outside: Mapping[int, str]) -> list[GridRow]:
    """Add the lines around a table in a column of their own, less the heads and feet of pages."""
    if not rows:
        return []
    first, last = rows[0].number, rows[-1].number
    on_each_page = {_but_for_page(text) for n, text in outside.items() if not first < n < last}
    width = max(len(row.cells) for row in rows)
    kept = [
        (number, text)
        for number, text in outside.items()
        if not first < number < last or _but_for_page(text) not in on_each_page
    ]
    limits.check_extent(len(rows) + len(kept), width, "")
    remarks = []
    for number, text in kept:
        # On its own, a date between the rows is seen for what it may be: another day's heading.
        date = DATE.search(text[:300]) if first < number < last else None
        remarks.append(
            GridRow(number, [*[""] * width, date[0] if date else " ".join(text.split())])
        )
    return sorted(rows + remarks, key=lambda row: row.number)


def cut(line: str, starts: Sequence[int]) -> list[str]:
    return [line[start:end].strip() for start, end in pairwise([0, *starts[1:], len(line)])]


def _filled(text: str) -> Iterable[str]:
    return filter(str.strip, text.split("\n"))


def _but_for_page(text: str) -> tuple[str, ...]:
    """What stays the same from page to page. A new date may head another day's orders."""
    text = " ".join(text[:300].split())
    return re.sub(r"[\d |]", "", text), *(date[0] for date in DATE.finditer(text))


def _between_bars(lines: Lines) -> Cells:
    bars = {n: tuple(at.start() for at in re.finditer(r"\|", line)) for n, line in lines.items()}
    bars = {n: own for n, own in bars.items() if "|" in lines[n].strip("| ") or len(own) > 2}
    counts = Counter(map(len, bars.values()))
    count = max(counts, key=lambda count: counts[count] * count**2)
    limits.check_extent(len(bars), count - 1, "")
    first = next(number for number, own in bars.items() if len(own) == count)
    titles = {_but_for_page(line) for number, line in lines.items() if number < first}
    usual, cells = bars[first], {}
    for number, own in bars.items():
        line = lines[number]
        if len(own) == count:
            usual = own  # each page may have its own widths
            row = line.split("|")
        elif set(own) > set(usual) or (set(own) < set(usual) and number >= first - 2):
            # A value holds a bar, or runs across columns. It counts in the one where it ends if
            # it stands to the right, as a sum does.
            row = [""] * (count + 1)
            edges = [-1, *(at for at in usual if at in own), len(line)]
            for start, end in pairwise(edges):
                text = line[start + 1 : end]
                at = end - 1 if text[:1] == " " != text[-1:] else start + 1
                row[sum(bar < at for bar in usual)] += text
        elif _but_for_page(line) in titles:
            continue
        else:
            row = line.split("|")
        is_framed = lines[first].lstrip().startswith("|") and not row[0].strip()
        cells[number] = [cell.strip() for cell in row[is_framed : len(row) - (not row[-1])]]
    return cells


def _known_headers(line: str) -> int:
    inside = line[:2000].strip("| ")
    return 0 if "|" in inside else sum(map(is_any_header, _GAP.split(inside)))


def _aligned(lines: Lines, header: str) -> Cells:
    """Columns are parted where the header and every row have a blank."""
    first = next(number for number, line in lines.items() if line == header)
    titles = {_but_for_page(line) for number, line in lines.items() if number < first}
    is_framed = header.lstrip().startswith("|")
    body = {
        number: line.replace("|", " ")
        for number, line in lines.items()
        if number >= first
        and (line.lstrip().startswith("|") if is_framed else _GAP.search(line.strip()))
        and _but_for_page(line) not in titles
    }
    head = body[first]
    data = [line for line in body.values() if line != head]
    used = {at for line in set(data) for at, sign in enumerate(line[: len(head)]) if sign != " "}
    marks = "".join("x" if at in used or sign != " " else " " for at, sign in enumerate(head))
    starts: list[int] = []
    for start, end in (block.span() for block in re.finditer("x+", marks)):
        title = head[start:end].strip()
        # One blank also parts the words of a name, and those of a header.
        follows = bool(starts) and head[start - 2 : start + 1].count(" ") == 1
        joined = head[starts[-1] : end] if follows else ""
        has_data = follows and all(
            used & set(range(*s)) for s in ((starts[-1], start), (start, end))
        )
        if not starts or (title and not (follows and (not has_data or is_any_header(joined)))):
            starts.append(start)
    limits.check_extent(len(body), len(starts), "")
    return {number: cut(line, starts) for number, line in body.items()}
