"""Order lines: several under one number, with their parent's cells left blank, or pasted twice."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence

from sdvrp_core._intake.cells.grid import Cell
from sdvrp_core._intake.cells.numbers import readings, split_unit
from sdvrp_core._intake.drafts.dialogue import KEEP, LEAVE_OUT
from sdvrp_core._intake.drafts.draft import ROW, DraftRow
from sdvrp_core._intake.rows.sifting import Sifting

AS_ABOVE = "as above"
_OF_THE_LINE = frozenset(("product", "quantity_kg", "line", "exact"))
_STAMP = re.compile("export|extract|print|gedruckt|imprim")
_SURE_RUN = 3  # so many rows in the same sequence are no coincidence


def fill_parents(sifting: Sifting) -> None:
    """Give each further line of an order the cells that only its first line has."""
    cells, dialogue, numbers = sifting.cells, sifting.dialogue, sifting.numbers
    if "quantity_kg" not in cells or "" not in cells.get("customer", ()):
        return
    amounts, orders = cells["quantity_kg"], cells.get("order", [""] * len(numbers))
    parents = _parents(cells["customer"], orders, amounts)
    rows = [numbers[place] for place in parents]
    details = [cells[name] for name in ("product", "line") if name in cells]
    is_sure = all(
        orders[parent] != "" and any(own[place] != "" for own in (orders, *details))
        for place, parent in parents.items()
        if not _is_zero(amounts[place])
    )
    message = "The cell is empty. Say that it is as in the row above, or fill it in."
    if not (
        is_sure or dialogue.ask("empty customer", message, [AS_ABOVE], rows, "customer", "parent")
    ):
        return
    # A column that some lines fill is their own: an empty cell in it means nothing.
    shared = [
        *(own for name, own in cells.items() if name not in _OF_THE_LINE),
        *sifting.states.values(),
    ]
    shared = [own for own in shared if all(own[place] == "" for place in parents)]
    for own in shared + [cells[name] for name in ("order", "date") if name in cells]:
        for place, parent in parents.items():
            own[place] = own[parent] if own[place] == "" else own[place]
    for parent in parents.values():
        if all(own[parent] == "" for own in (amounts, *details)):
            sifting.headings.add(numbers[parent])
    sifting.lines.update(rows)
    dialogue.tell("With no customer of its own, it was read as a line of the order above.", rows)


def _parents(customers: list[Cell], orders: list[Cell], amounts: list[Cell]) -> dict[int, int]:
    """For the place of each row that has an amount and no customer, that of the order above."""
    parents, parent = {}, None
    for place, customer in enumerate(customers):
        if customer != "":
            parent = place
        elif parent is not None and orders[place] not in ("", orders[parent]):
            parent = None
        elif parent is not None and amounts[place] != "":
            parents[place] = parent
    return parents


def leave_zeros(sifting: Sifting) -> None:
    amounts = sifting.cells.get("quantity_kg", [])
    if zeros := set(filter(_is_zero, set(amounts))):
        pairs = zip(sifting.numbers, amounts, strict=True)
        rows = sifting.counting(number for number, cell in pairs if cell in zeros)
        sifting.leave_out(rows, "zero")
        sifting.dialogue.tell("Left out, since the quantity to deliver is zero.", rows)


def _is_zero(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return cell == 0
    if cell in ("-", "–"):  # as accounts show it
        return True
    number = split_unit(cell) if cell.startswith(("0", "-0", ".0", ",0")) else None
    return number is not None and set(readings(number[0]).values()) == {0}


def leave_repeats(sifting: Sifting) -> None:
    """Two like loads for one customer are usual; a like order number, or a like block, is not."""
    dialogue, alike = sifting.dialogue, []
    for again, same, is_usual in _repeats(_contents(sifting)):
        question = f"repeated {_span(again)}"
        message = f"{same}, as if pasted twice. Leave out the repeat, or keep both."
        answer = KEEP if is_usual else dialogue.ask(question, message, (LEAVE_OUT, KEEP), again)
        if answer == KEEP:
            alike += again
            continue
        sifting.leave_out(again, "repeated")
        if answer:
            dialogue.assume(question, f"{same}, and left out.", [KEEP], again)
    sifting.lines.update(alike)
    dialogue.tell("The same as an earlier row, and planned too. Delete it if it is a slip.", alike)


def _contents(sifting: Sifting) -> dict[int, tuple[object, ...]]:
    """Each row's order, customer and cells, but for those that differ from paste to paste."""
    cells, rows = sifting.cells, sifting.body.rows
    blank = [""] * len(rows)
    if len(set(_caseless(cells.get("order", blank)))) == len(rows):
        return {}
    unread = sifting.columns.unread
    passing = {
        it.index for it in unread if _STAMP.search(it.key) or (it.label == "#" and it.counts_up)
    }
    own = zip(rows, cells.get("order", blank), cells.get("customer", blank), strict=True)
    counting = set(sifting.counting(sifting.numbers))
    return {
        row.number: _caseless((*key, *(c for at, c in enumerate(row.cells) if at not in passing)))
        for row, *key in own
        if row.number in counting
    }


def _repeats(content: dict[int, tuple[object, ...]]) -> Iterator[tuple[list[int], str, bool]]:
    """Rows that repeat others, words for that, and whether it may well be meant."""
    numbers, contents = list(content), list(content.values())
    counts = Counter(contents)
    if len(counts) == len(contents):
        return
    runs = list(_runs(contents))
    if len(runs) > 1 and len(counts) >= _SURE_RUN and set(counts.values()) == {2}:
        seconds = {row: number for number, row in content.items()}  # pasted twice, and sorted
        yield sorted(seconds.values()), "Every row stands there twice, cell for cell", False
        return
    for first, start, size in runs:
        block = contents[start : start + size]
        is_block = (size >= _SURE_RUN or 2 * size == len(numbers)) and len(set(block)) > 1
        same = f"The same as {_span(numbers[first : first + size])}, cell for cell"
        yield numbers[start : start + size], same, block[0][0] == "" and not is_block


def _caseless(cells: Iterable[object]) -> tuple[object, ...]:
    return tuple(
        [
            cell.strip().casefold().removesuffix(".0") if isinstance(cell, str) else cell
            for cell in cells
        ]
    )


def _runs(contents: Sequence[Hashable]) -> Iterator[tuple[int, int, int]]:
    """Each stretch that repeats an earlier one: where that began, where it begins, and its size."""
    seen: dict[Hashable, int] = {}
    place = 0
    while place < len(contents):
        first, size = seen.setdefault(contents[place], place), 1
        if first < place:
            most = min(place - first, len(contents) - place)
            while size < most and contents[first + size] == contents[place + size]:
                size += 1
            yield first, place, size
        place += size


def _span(numbers: Sequence[int]) -> str:
    return f"rows {numbers[0]}-{numbers[-1]}" if len(numbers) > 1 else f"row {numbers[0]}"


def number_lines(rows: Sequence[DraftRow], sifting: Sifting) -> None:
    """Name an order's lines 5001/10 and 5001/20, on the days on which any order has several.

    Lines without numbers of their own are counted, if they have one customer and either their
    products differ or their rows are known to be lines.
    """
    if sifting.headings:
        rows = [row for row in rows if int(row[ROW]) not in sifting.headings]
    lines = [row.pop("line", "") for row in rows]
    days = {day for day, _ in _repeated(rows)}
    for row, line in zip(rows, lines, strict=True) if days else ():
        if line and "order" in row and row.get("date") in days:
            row["order"] += f"/{line.lstrip('0') or 0}"
    for group in _repeated(rows).values() if days else ():
        differ = len({row.get("product") for row in group}) == len(group)
        is_one_order = len({row.get("customer") for row in group}) == 1
        if is_one_order and (differ or all(int(row[ROW]) in sifting.lines for row in group[1:])):
            for count, row in enumerate(group, 1):
                row["order"] += f"/{count}"


def _repeated(rows: Sequence[DraftRow]) -> dict[tuple[str | None, str], list[DraftRow]]:
    if len({row.get("order") for row in rows}) == len(rows):
        return {}
    counts = Counter((row.get("date"), row["order"]) for row in rows if "order" in row)
    groups = defaultdict(list)
    for row in rows if max(counts.values(), default=0) > 1 else ():
        if counts[key := (row.get("date"), row.get("order", ""))] > 1:
            groups[key].append(row)
    return groups
