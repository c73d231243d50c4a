"""Headers of order lists that their neighbours or cells give a meaning: "No.", "Name 1", "Item"."""

import re

from sdvrp_core._intake.cells.grid import word_set, words
from sdvrp_core._intake.columns.candidate import LAST, Beside, Candidate
from sdvrp_core._intake.columns.status import off_reason
from sdvrp_core._intake.schema.roles import STATUS
from sdvrp_core._intake.vocabulary.header_words import WEEKDAYS
from sdvrp_core._intake.vocabulary.qualifiers import key_of, peeled

_NO = word_set("no, nr, n")
_NUMBER = _NO | word_set("number, nombre, numero, nummer, id")
_NAME = word_set("name, name 1, nom, nom 1, nome, nome 1, nombre, nombre 1")
_DESCRIPTION = word_set(
    "description, beschreibung, bezeichnung, désignation, descrizione, descripción, short text,"
    "kurztext, libellé"
)
_ITEM = word_set("item, item no, item number")
_DELIVERY = word_set("delivery, lieferung, livraison, consegna, entrega")
_OF_THE_ORDER = re.compile(  # the dates and parties of the order, and not of the delivery
    r"order(?!deliv|du|ship|req)|creat|entr(y|ed)|enter|doc|post|chang|modif|updat|invoic|bill|pay"
    r"|pric|valid|expir|print|export|book|receiv(?!er|ing)|quot|last|since|confirmation|^po(?!ur)"
    r"|auftrag|bestell|beleg|erfass"
    r"|angel|erstell|buch|ander|rechnung|faktur|zahl|preis|gultig|eingang|command|cree|saisi"
    r"|factur|compta|echeance|ordin|inseri|registr|fattur|scadenz|pedido|cancel|storn|annul"
    r"|closed|delivered|shipped|actual|geliefert|stamp|call(?!off)|phone|anruf|appel"
    r"|(?<!delivery)(?<!ship)datecode|manufactur"
    r"|contra[ct]t|vertrag|letzt|dernier|ultim|next|nachst|recu|ricevut"
)
_TO_DELIVER = word_set("to deliver, to be delivered, zu liefern, livrer, da consegnare")
_WANTED = word_set("required by, need by, needed by, wanted by, wanted")
_DAY = word_set("day, weekday, tag, wochentag, jour, giorno, día")
_SOON = word_set("today, tomorrow, heute, morgen, demain, oggi, domani, hoy")
_DELIVERS = re.compile("del|lief|livr|cons|entreg|termin|want|req")
_CLOSED = re.compile("clos|ferm|ruhe|chius|cerr")
_NO_YEAR = r"(\w{2,3}\.?,? )?([0-3]?\d\.[01]?\d\.|[0-3]\d/[0-3]\d|[0-3]?\d[- ][A-Z][a-z]{2})"


def is_other_date(it: Candidate) -> bool:
    """Of entry, of the invoice and so on."""
    return bool(_OF_THE_ORDER.search(it.key)) and it.holds_dates


def _document_without_numbers(it: Candidate, _: Beside) -> Candidate | None:
    if it.role != "order" or not it.has("document", "delivery"):
        return None
    has_numbers = any(re.search(r"\d", text) for text in it.texts[:5])
    return None if has_numbers and not it.holds_dates else it.unread()


def _bare_number(it: Candidate, beside: Beside) -> Candidate | None:
    """Beside a document's number, it is Business Central's item. Else it may only count rows."""
    if it.key in _NO and beside.having("order", "document") and not it.counts_up:
        return it.as_role("product", rank=LAST + 1)
    return it.as_role("order") if it.role == "order" and it.key in _NUMBER else None


def _delivery_number(it: Candidate, _: Beside) -> Candidate | None:
    is_number = it.key in _DELIVERY and it.all_match(r"\d{7,}") and not it.holds_dates
    return it.as_role("order", "document") if is_number else None


def _item_as_line(it: Candidate, beside: Beside) -> Candidate | None:
    """SAP's items are the lines 10, 20, 30."""
    if it.key not in _ITEM or not it.all_match(r"0*\d{1,3}(\.0)?"):
        return None
    lines = list(map(float, it.texts))
    in_tens = min(lines) == 10 and not any(line % 10 for line in lines)
    return it.as_role("line") if in_tens or beside.having("product") else None


def _date_of_the_order(it: Candidate, _: Beside) -> Candidate | None:
    return it.unread() if it.role == "date" and not it.tags and is_other_date(it) else None


def _bare_name(it: Candidate, beside: Beside) -> Candidate | None:
    """It goes with the customer's number before it."""
    if it.column or it.key not in _NAME:
        return None
    if (left := beside.left) and left.role == "customer":
        return it.as_role("customer", *left.tags - {"number"}, "name")
    return it.as_role("customer") if it.share_in(beside.known.customers) > 0.5 else None


def _description(it: Candidate, beside: Beside) -> Candidate | None:
    if it.column or it.key not in _DESCRIPTION:
        return None
    is_export = beside.having("line") or beside.having("order", "document")
    return it.as_role("product") if is_export or it.share_in(beside.known.products) > 0.5 else None


def _unknown_customers(it: Candidate, beside: Beside) -> Candidate | None:
    if it.column or not beside.having("customer") or _OF_THE_ORDER.search(it.key):
        return None
    are_known = it.share_in(beside.known.customers) >= 0.5 and not it.all_are(str.isdecimal)
    return it.as_role("customer", "doubted") if are_known else None


def _due_on(it: Candidate, _: Beside) -> Candidate | None:
    """Above dates, "To deliver" is no open quantity."""
    is_date = key_of(words(it.label)) in _TO_DELIVER and it.holds_dates
    return it.as_role("date", "delivery") if is_date else None


def _unknown_dates(it: Candidate, beside: Beside) -> Candidate | None:
    """Under "Requested delivery" or "Moved to" they are sure, and otherwise asked about."""
    if it.column or not it.holds_dates or off_reason(it):
        return None
    said = next((tags for stem, tags in peeled(it.key) if not stem), frozenset())
    if said == {"moved"}:
        is_dated = any(not other.has("doubted") for other in beside.having("date"))
        return it.as_role("date", "moved") if is_dated else None
    if said == {"wanted", "delivery"} or it.key in _WANTED:
        return it.as_role("date", "wanted", *said)
    return None if _OF_THE_ORDER.search(it.key) else it.as_role("date", "doubted")


def _nothing_pending(it: Candidate, beside: Beside) -> Candidate | None:
    """A bare "Pending" that is zero throughout is not what is left to deliver."""
    if it.key != "pending" or not it.all_match(r"0([.,]0+)?"):
        return None
    return it.unread() if beside.having("quantity_kg") and not beside.having("delivered") else None


def _weekdays(it: Candidate, beside: Beside) -> Candidate | None:
    """A week's list that has no whole dates: each of its days is asked about, as a status is."""
    dates = beside.having("date")
    may_outrank = _DELIVERS.match(it.key) and not any(date.tags for date in dates)
    if it.column or (dates and not may_outrank):
        return None
    if _OF_THE_ORDER.search(it.key) or _CLOSED.search(it.key):
        return None
    said = [[word for word in words(text) if word.isalpha()] for text in it.texts]
    days = {own[0] for own in said if own} if all(len(own) < 2 for own in said) else set()
    are_days = len(days) > 1 and days <= WEEKDAYS | _SOON
    are_days = are_days and (it.key in _DAY or max(map(len, days)) > 2)
    are_dates = len(it.texts) > 1 and it.all_match(_NO_YEAR)
    return it.as_role(STATUS, "days") if are_days or are_dates else None


# The numbers come first, since they tell whether it is an export of order lines.
RULES = (
    _document_without_numbers,
    _bare_number,
    _delivery_number,
    _item_as_line,
    _date_of_the_order,
    _bare_name,
    _description,
    _unknown_customers,
    _due_on,
    _unknown_dates,
    _nothing_pending,
    _weekdays,
)
