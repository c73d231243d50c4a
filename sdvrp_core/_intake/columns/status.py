"""Columns that say which rows count: a status, a flag such as "Cancelled", or a remark."""

import re

from sdvrp_core._intake.cells.grid import word_set, words
from sdvrp_core._intake.columns.candidate import Beside, Candidate
from sdvrp_core._intake.schema.roles import ACTIVE, CANCELLED, STATUS
from sdvrp_core._intake.schema.values import flag_of
from sdvrp_core._intake.vocabulary import state_words as said
from sdvrp_core._intake.vocabulary.headers import parted
from sdvrp_core._intake.vocabulary.states import OFF, by_word, is_blank, is_off

_NOTES, _FLAGS = by_word(said.NOTE_HEADERS), by_word(said.FLAG_HEADERS)
_REASONS = {table: _FLAGS[table] | _NOTES[table] for table in OFF}
_ACTIVE, _CODES = word_set(said.ACTIVE_HEADERS), word_set(said.STATUS_CODES)
_STATUS, _MAYBE_STATUS = word_set(said.STATUS), word_set(said.MAYBE_STATUS)
_OWN, _DRIVER = word_set(said.OWN), word_set(said.DRIVER)
_NEEDS, _FLAG_FILLERS = word_set(said.NEEDS), word_set(said.FLAG_FILLERS)
_ASIDE = re.compile(said.ASIDE, re.MULTILINE)
_PAPERWORK, _OTHERS, _GO, _STOP = map(re.compile, (said.PAPERWORK, said.OTHERS, said.GO, said.STOP))
_MAY_BE_FLAGS = ("", "available_min", "closed", "delivered", "quantity_kg")


def selects_rows(it: Candidate, _: Beside) -> Candidate | None:
    role = selecting_role(it) if it.role in _MAY_BE_FLAGS else None
    return it.as_role(role) if role else None


def selecting_role(it: Candidate) -> str | None:
    if it.table.name not in OFF or _PAPERWORK.search(it.key):
        return None
    if (_says_active(it) or off_reason(it)) and it.unit is None:
        return _flag_role(it)
    return STATUS if not it.column and _is_status(it) else None


def off_reason(it: Candidate) -> str | None:
    """Why a row is left out that has a yes under this header."""
    reasons = _REASONS[it.table.name]
    return reasons.get(it.key) or reasons.get(_bare_key(it))


def is_own_status(it: Candidate) -> bool:
    """Of the order or truck itself. A "Picking status" is complete before the load has gone."""
    if it.by_hand or _says_active(it) or it.key in _CODES:
        return True
    noun = max((noun for noun in _STATUS | _MAYBE_STATUS if noun in it.key), key=len, default=None)
    own = _OWN | _DRIVER if it.table.name == "Drivers" else _OWN
    return noun is not None and {word.replace(noun, "") for word in words(it.label)} - {""} <= own


def is_of_others(it: Candidate) -> bool:
    return bool(_OTHERS.search(it.key))


def says_stop(it: Candidate) -> bool:
    return bool(_STOP.search(it.key))


def is_alarm(it: Candidate, text: str) -> bool:
    """Whether the text has a word, like "cancelled", that raises a question in any column."""
    pattern = said.ALARMS[it.table.name]
    if it.table.name == "Orders" and re.fullmatch(said.ORDER_TYPE, it.key):
        pattern += said.RETURN_CODE
    if it.table.name == "Orders" and not re.search(said.TERMS, it.key):
        pattern += said.DELIVERED
    return bool(re.search(pattern, _ASIDE.sub("", text.lower())))


def is_alarming(it: Candidate) -> bool:
    may_select = it.table.name in OFF and not _PAPERWORK.search(it.key)
    return may_select and is_alarm(it, it.content.wording)


def _flag_role(it: Candidate) -> str | None:
    """Under a header such as "Available", "Cancelled" or "Reason for rejection"."""
    table = it.table.name
    if it.all_are(lambda text: flag_of(text) is not None or is_blank(text)):
        return ACTIVE if _says_active(it) else CANCELLED
    if table == "Depots" and not _has_off_state(it):
        return None  # "Open" gives its days
    if _says_active(it):
        return STATUS if it.all_match(r"\D*") else None
    if it.column or _NOTES[table].keys().isdisjoint((it.key, _bare_key(it))):
        return None
    # A day of delivery in every row makes it a list of the past, and selects none.
    is_past = off_reason(it) == "delivered" and all(it.values)
    return None if is_past and all(flag_of(text) is None for text in it.texts) else CANCELLED


def _is_status(it: Candidate) -> bool:
    says_status = any(noun in it.key for noun in _STATUS)
    if is_own_status(it):  # a "State" or a "Type" needs its cells to bear that out
        return says_status or it.key in _CODES or _has_off_state(it)
    if it.table.name == "Depots":  # "Rail available" says nothing of the depot itself
        return says_status and _has_off_state(it)
    if says_status:
        return not is_of_others(it) or _has_off_state(it)
    if it.all_are(lambda text: flag_of(text) is not None):
        return says_stop(it) or bool(_GO.search(it.key)) or _says_there(it)
    if it.key == "block" and not re.search(said.BLOCK_CODE, "\n".join(it.texts), re.I | re.M):
        return False
    # "Hold code" and "Unavailable from" are filled only where they apply.
    return says_stop(it) and bool(it.texts) and not all(it.values)


def _bare_key(it: Candidate) -> str:
    """ "Cancelled flag" and "IsCancelled" are "Cancelled"."""
    return "".join(word for word in words(parted(it.label)) if word not in _FLAG_FILLERS)


def _says_active(it: Candidate) -> bool:
    return it.key in _ACTIVE or _bare_key(it) in _ACTIVE


def _says_there(it: Candidate) -> bool:
    others = {word for word in words(it.label) if not re.search(said.THERE, word)}
    return bool(re.search(said.THERE, it.key)) and others <= _OWN | _DRIVER | _NEEDS | _FLAG_FILLERS


def _has_off_state(it: Candidate) -> bool:
    return any(is_off(it.table.name, text) for text in it.texts)
