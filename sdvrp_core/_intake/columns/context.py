"""Headers that get their meaning from their neighbours or their cells: "No.", "Name 1", "Item"."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from sdvrp_core._intake.cells.dates import YEAR, date_readings
from sdvrp_core._intake.cells.grid import Cell, text_of, word_set, words
from sdvrp_core._intake.cells.units import FOREIGN, unit_named
from sdvrp_core._intake.columns.candidate import DOUBTED, LAST, Candidate, CellsAt, Known, Recast
from sdvrp_core._intake.columns.hours import holds_ranges, hours_by_cells, with_joined_windows
from sdvrp_core._intake.layout.qualifiers import peeled
from sdvrp_core._intake.layout.roles import STATUS
from sdvrp_core._intake.layout.spread import UNIT, columns_of
from sdvrp_core._intake.layout.vocabulary import DAYS
from sdvrp_core._intake.rows.status import is_off_header, selecting_role
from sdvrp_core._intake.schema.column import Column, Table

_NUMBER = word_set("no, nr, n")
_NAME = word_set("name, name 1, nom, nom 1, nome, nome 1, nombre, nombre 1")
_DESCRIPTION = word_set(
    "description, beschreibung, bezeichnung, désignation, descrizione, descripción, short text,"
    "kurztext, libellé"
)
_ITEM = word_set("item, item no, item number")
_HOW_MANY = word_set("number, nombre, numero, nummer")
_OTHER_DATES = re.compile(
    r"order(?!deliv|du|ship|req)|creat|entr(y|ed)|enter|doc|post|chang|modif|updat|invoic|bill|pay"
    r"|pric|valid|expir|print|export|book|receiv(?!er|ing)|quot|last|since|confirmation|^po(?!ur)"
    r"|auftrag|bestell|beleg|erfass"
    r"|angel|erstell|buch|ander|rechnung|faktur|zahl|preis|gultig|eingang|command|cree|saisi"
    r"|factur|compta|echeance|ordin|inseri|registr|fattur|scadenz|pedido|cancel|storn|annul"
    r"|closed|delivered|shipped|actual|geliefert|stamp|call(?!off)|phone|anruf|appel"
    r"|(?<!delivery)(?<!ship)datecode|manufactur"
)
_DATE, _AVAILABLE = word_set("date, datum, data, fecha, day, tag"), ("avail", "verfugb", "disponib")
_PRICE = re.compile(r"pric|preis|prix|prezzo|precio|cond|rate|tarif|^per$|^pro$")
_BREAK = re.compile(r"lunch|break|paus|mittag|midi|pranzo|descanso|updat|last|driv|lenk")
_MAY_BE_FLAGS = ("available_min", "closed", "delivered", "quantity_kg")
_CLOCK = re.compile(r"\d\d?:\d\d")
_NO_YEAR = re.compile(r"[0-3]?\d\.[01]?\d\.|[0-3]\d/[0-3]\d|[0-3]?\d[- ][A-Z][a-z]{2}")
_FEW = re.compile(r"0|[1-9]\d?")
_DAYS, _DAY = word_set(DAYS), word_set("day, weekday, tag, wochentag, jour, giorno, día")
_DELIVERY = word_set("delivery, lieferung, livraison, consegna, entrega")


def in_context(table: Table, candidates: list[Candidate], known: Known) -> list[Candidate]:
    """The same columns, some with another role than their header alone gave them."""
    columns = {column.name: column for column in columns_of(table)}

    def recast(candidate: Candidate, role: str, *tags: str, rank: int = LAST) -> Candidate:
        column = columns.get(role)
        return replace(candidate, column=column, rank=rank, tags=frozenset(tags), unit=None)

    found = list(candidates)
    for rule in _RULES.get(table.name, ()):
        for place, candidate in enumerate(found):
            others = [other for other in found if other is not candidate]
            if not candidate.by_hand:
                found[place] = next(rule(candidate, others, known, recast), candidate)
    for place, candidate in enumerate(found):
        if not candidate.by_hand:
            found[place] = _by_cells(table, candidate, columns, recast)
    found = with_joined_windows(found, recast)
    roles = {it.role for it in found} | {"truck" for it in found if it.role == "count"}
    is_whole = roles >= set(table.required_columns)
    # One date for all rows selects none. And a table that needs mapping raises no other question.
    return [
        recast(it, "") if DOUBTED in it.tags and not (is_whole and _matters(it, found)) else it
        for it in found
    ]


def _matters(it: Candidate, sheet: list[Candidate]) -> bool:
    if it.role == UNIT:  # far from the amounts, it only matters to one that has no unit
        amounts = [other for other in sheet if other.column and other.column.kind == "mass"]
        return any(other.unit is None or other.index + 1 == it.index for other in amounts)
    dates = [other for other in sheet if other.role == "date"]
    return it.role != "date" or len({date for other in dates for date in other.values} - {None}) > 1


def is_other_date(candidate: Candidate) -> bool:
    """Of entry, of the invoice and so on."""
    return bool(_OTHER_DATES.search(candidate.key)) and holds_dates(candidate)


def holds_dates(candidate: Candidate) -> bool:
    number = r"(?!20\d{6}$)" * ("dat" in candidate.key) + r"\d+([.,]\d+)?"
    dates = [text for text in candidate.texts[:20] if not re.fullmatch(number, text)]
    return 2 * sum(bool(date_readings(text)) for text in dates) > len(candidate.texts[:20])


def holds_units(candidate: Candidate) -> bool:
    units = [unit_named("mass", text) for text in candidate.texts]
    return all(units) and any(unit != FOREIGN for unit in units)


def _by_cells(
    table: Table, candidate: Candidate, columns: dict[str, Column], recast: Recast
) -> Candidate:
    """What any table's column may turn out to be."""
    if candidate.role == UNIT and candidate.texts:
        is_code = candidate.all_are(lambda text: re.fullmatch(r"[^\W\d]{1,4}\.?", text))
        if not is_code and not any(unit_named("mass", text) for text in candidate.texts):
            return recast(candidate, "truck" if table.name == "Trucks" else "")
    may_select = not candidate.column or candidate.role in _MAY_BE_FLAGS
    if may_select and (role := selecting_role(table.name, candidate)):
        return recast(candidate, role)
    if not candidate.column and UNIT in columns and holds_units(candidate):
        is_price = any(map(_PRICE.search, words(candidate.label)))
        return candidate if is_price else recast(candidate, UNIT, DOUBTED)
    return candidate


def _has(others: list[Candidate], role: str, *tags: str) -> bool:
    return any(c.role == role and (not tags or c.tags & set(tags)) for c in others)


def _counts_up(candidate: Candidate) -> bool:
    texts = candidate.texts
    first = int(texts[0]) if candidate.all_are(re.compile(r"[0-9]{1,2}").fullmatch) else 1
    return texts == [str(first + n) for n in range(len(texts))]


def _is_long_or_high(numbers: Candidate, others: list[Candidate]) -> bool:
    """Beside two types, 1 and 2 may as well be one truck and two."""
    return (
        len(numbers.texts) > 3
        or int(numbers.texts[0]) > 9
        or (numbers.texts[0] == "1" and not _has(others, "type"))
    )


def _order_numbers(
    it: Candidate, others: list[Candidate], _: Known, recast: Recast
) -> Iterator[Candidate]:
    if it.role == "order" and it.tags & {"document", "delivery"}:
        if not any(re.search(r"\d", text) for text in it.texts[:5]) or holds_dates(it):
            yield recast(it, "")
    elif it.key in _NUMBER and _has(others, "order", "document") and not _counts_up(it):
        yield recast(it, "product", rank=LAST + 1)  # Business Central's item number
    elif it.role == "order" and it.key in _NUMBER | _HOW_MANY | {"id"}:
        yield recast(it, "order")  # it may only count the rows, so "Order No." goes first
    elif (
        it.key in _DELIVERY and it.all_are(re.compile(r"\d{7,}").fullmatch) and not holds_dates(it)
    ):
        yield recast(it, "order", "document")
    elif it.key in _ITEM and it.all_are(lambda text: re.fullmatch(r"0*\d{1,3}", text)):
        in_tens = it.all_are(lambda text: text.endswith("0")) and min(map(int, it.texts)) == 10
        if in_tens or _has(others, "product"):
            yield recast(it, "line")


def _names(
    it: Candidate, others: list[Candidate], known: Known, recast: Recast
) -> Iterator[Candidate]:
    if it.role == "date" and not it.tags and is_other_date(it):
        yield recast(it, "")  # "Date ordered"
    if it.column:
        return
    left = next((other for other in others if other.index == it.index - 1), None)
    if it.key in _NAME:
        if left and left.role == "customer":  # the name that goes with that number
            yield recast(it, "customer", *left.tags - {"number"}, "name")
        elif it.share_in(known.customers) > 0.5:
            yield recast(it, "customer")
    elif it.key in _DESCRIPTION:
        is_export = _has(others, "line") or _has(others, "order", "document")
        if is_export or it.share_in(known.products) > 0.5:
            yield recast(it, "product")
    elif it.share_in(known.customers) > 0.5 and not it.all_are(str.isdecimal):
        if _has(others, "customer") and not _OTHER_DATES.search(it.key):
            yield recast(it, "customer", DOUBTED)
    elif holds_dates(it) and not is_other_date(it):
        said = next((tags for stem, tags in peeled(it.key) if not stem), frozenset())
        yield recast(it, "date", *(said if said == {"wanted", "delivery"} else [DOUBTED]))


def _nothing_pending(
    it: Candidate, others: list[Candidate], _: Known, recast: Recast
) -> Iterator[Candidate]:
    """A bare "Pending" that is zero throughout is not what is left to deliver."""
    is_zero = it.key == "pending" and it.all_are(re.compile(r"0([.,]0+)?").fullmatch)
    if is_zero and _has(others, "quantity_kg") and not _has(others, "delivered"):
        yield recast(it, "")


def _weekdays(
    it: Candidate, others: list[Candidate], _: Known, recast: Recast
) -> Iterator[Candidate]:
    """A week's list that has no whole dates: each of its days is asked about, as a status is."""
    days = {word for text in it.texts for word in words(text) if word.isalpha()}
    is_week = len(days) > 1 and days <= _DAYS and (it.key in _DAY or max(map(len, days)) > 2)
    is_week |= len(it.texts) > 1 and it.all_are(_NO_YEAR.fullmatch)
    is_open = not it.column and not _has(others, "date") and not _OTHER_DATES.search(it.key)
    if is_week and is_open and not re.search("clos|ferm|ruhe|chius|cerr", it.key):
        yield recast(it, STATUS)


def _in_service(
    it: Candidate, others: list[Candidate], _: Known, recast: Recast
) -> Iterator[Candidate]:
    """Beside a count of trucks, "Available" and "In workshop" may count some of them."""
    count = next((other for other in others if other.role == "count"), None)
    if not count or it.role == "count" or it.unit or not it.all_are(_FEW.fullmatch):
        return
    if set(count.texts) <= {"0", "1"} or set(it.texts) == {"0"}:
        return
    as_count = recast(it, "count", rank=count.rank)
    if any((n or 0) > (of or 0) for n, of in zip(as_count.values, count.values, strict=True)):
        return
    if is_off_header("Trucks", it):
        label = f"{count.label} less {it.label}"
        yield replace(as_count, label=label, helpers=(count, as_count), combine=_less)
    elif it.role == "available_min" and set(it.texts) - {"0", "1"}:
        yield as_count


def _less(it: Candidate, cells_at: CellsAt) -> list[Cell]:
    pairs = zip(*(map(text_of, cells_at(part.index)) for part in it.helpers), strict=True)
    return [int(n) - int(off) if n.isdecimal() and off.isdecimal() else n for n, off in pairs]


def _dates_the_trucks(it: Candidate) -> bool:
    """The days of a roster lie close together, and those of purchase or inspection do not."""
    if it.key not in _DATE:
        return it.key.startswith(_AVAILABLE) and holds_dates(it)
    readings = [date_readings(text) for text in it.texts] if holds_dates(it) else []
    for order in {order for found in readings for order in found}:
        days = sorted({found[order] for found in readings if order in found})
        if any((later - day).days <= 7 for day, later in pairwise(days)):
            return True
    return False


def _fleet(it: Candidate, others: list[Candidate], _: Known, recast: Recast) -> Iterator[Candidate]:
    names = [other for other in others if other.role == "truck"]
    is_numbered = any(re.search(r"\d", text) for other in names for text in other.texts)
    if it.role in ("start", "end") and it.all_are(YEAR.fullmatch):
        yield recast(it, "")
    elif it.role == "count" and is_numbered and set(it.texts) - {"1"}:
        yield recast(it, "count", DOUBTED)
    elif it.key == "to" and it.all_are(_CLOCK.match):  # and not tonnes
        yield recast(it, "end")
    elif it.key in _HOW_MANY and it.all_are(_FEW.fullmatch):
        kinds = [other for other in others if other.role in ("truck", "type", "capacity_kg")]
        rows = [row for row in it.rows if row.at(it.index) != ""]
        if len({tuple(row.at(kind.index) for kind in kinds) for row in rows}) < len(rows):
            return  # a kind has several rows, so each is one truck
        if len(it.texts) < len(rows) and not is_numbered:
            yield recast(it, "count")
        elif not is_numbered and not (_counts_up(it) and _is_long_or_high(it, others)):
            yield recast(it, "count", DOUBTED)
    elif (
        it.role in ("", "available_min")
        and not names
        and not _has(others, "count")
        and it.unit is None
        and it.all_are(_FEW.fullmatch)
    ):
        yield recast(it, "count", DOUBTED)  # rows that name no truck must count them
    elif it.role == "available_min" and it.all_are(re.compile(r"\d.*\d ?[-–] ?\d").match):
        yield recast(it, "shift")
    elif not it.column and _dates_the_trucks(it):
        yield recast(it, STATUS)  # each date is asked about
    elif not it.column and holds_ranges(it):
        if not _BREAK.search(it.key) and not _has(others, "available_min"):
            yield recast(it, "shift", DOUBTED)
    elif not it.column and it.all_are(_CLOCK.match):
        is_late = any(int(t.partition(":")[0]) >= 11 or "p" in t.lower() for t in it.texts)
        if is_late and not _BREAK.search(it.key) and not _has(others, "available_min"):
            yield recast(it, "end", DOUBTED)


_RULES = {
    "Orders": (_order_numbers, hours_by_cells, _names, _nothing_pending, _weekdays),
    "Customers": (hours_by_cells,),
    "Trucks": (_fleet, _in_service),
}
