"""What the state of a row means: "Confirmed", "not yet delivered", "cancelled by customer"."""

import re
from collections.abc import Mapping
from itertools import pairwise

from sdvrp_core._intake.cells.grid import folded, word_set, words
from sdvrp_core._intake.schema.values import flag_of, means_nothing
from sdvrp_core._intake.vocabulary import state_words as said

# A meaning is one of these, or the reason why the row is left out, such as "cancelled".
COUNTS, UNCLEAR = "counts", "unclear"
OFF = {"Orders": "inactive", "Trucks": "unavailable", "Drivers": "unavailable", "Depots": "closed"}


def by_word(lists: Mapping[str, Mapping[str, str]]) -> dict[str, dict[str, str]]:
    """For each table, the reason that each word gives."""
    return {
        table: {word: why for why, phrases in reasons.items() for word in word_set(phrases)}
        for table, reasons in lists.items()
    }


_REASONS = by_word(said.REASONS)
_OPEN = {table: word_set(phrases) for table, phrases in said.OPEN.items()}
_NOT, _SOON, _BEGUN = map(word_set, (said.NOT, said.SOON, said.BEGUN))
_AFTERTHOUGHT = re.compile(r" [-–/(]|[,:;]| (?:by|via|per|par|durch) ")  # "Confirmed - ring first"
_PROVISO = re.compile(
    r"(?i)[ck]r[eé]dit(?! (ok|approved))|\b(from|until|to|ab|bis|auf|dès|dal|dalle) \d"
)
_PARTLY, _IDLE = word_set(said.PARTLY), word_set(said.IDLE)


def meaning(table: str, state: str) -> str:
    whole, reasons, open_states = folded(state), _REASONS[table], _OPEN[table]
    if is_blank(state) or whole in open_states:
        return COUNTS
    if whole in reasons:
        return reasons[whole]
    own = set(_telling(state))
    found = {reasons[word] for word in own if word in reasons}
    if own & (_NOT | _SOON):
        if found or (table == "Orders" and own & _BEGUN):
            return COUNTS if _all_denied(state, reasons) else UNCLEAR
        return OFF[table] if table != "Orders" and own - _NOT <= open_states else UNCLEAR
    if own & _PARTLY:
        return COUNTS if found <= {"delivered"} else UNCLEAR
    if found:  # "Credit check completed" is no delivery
        return found.pop() if len(found) == 1 and own <= reasons.keys() else UNCLEAR
    if own and own <= open_states and not _PROVISO.search(state):
        return COUNTS
    lead, *rest = _AFTERTHOUGHT.split(state)
    is_open = folded(lead) in open_states and not any(map(_PROVISO.search, rest))
    return COUNTS if is_open else UNCLEAR


def is_off(table: str, state: str) -> bool:
    return meaning(table, state) not in (COUNTS, UNCLEAR)


def is_partly(state: str) -> bool:
    return not _PARTLY.isdisjoint(words(state))


def is_blank(state: str) -> bool:
    return not state.strip("-–—0.") or (means_nothing(state) and flag_of(state) is None)


def _telling(state: str) -> list[str]:
    return [w for w in words(state) if len(w) > 1 and not w.isdecimal() and w not in _IDLE]


def _all_denied(state: str, reasons: Mapping[str, str]) -> bool:
    """As in "not cancelled" or "to be delivered", and not in "cancelled, no stock"."""
    return all(
        before in _NOT or (before in _SOON and reasons[word] == "delivered")
        for clause in re.split(r" [-–/]|[(,:;.]", state)
        for before, word in pairwise(["", *_telling(clause)])
        if word in reasons
    )
