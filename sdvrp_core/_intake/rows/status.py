"""Which rows do not count: cancelled and delivered orders, and trucks that are off the road."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from sdvrp_core._intake.cells.grid import Cell, Fault, folded, quoted, text_of, word_set, words
from sdvrp_core._intake.columns.candidate import Candidate
from sdvrp_core._intake.drafts.draft import ROW, DraftTable
from sdvrp_core._intake.layout.roles import ACTIVE, CANCELLED, STATUS
from sdvrp_core._intake.problems import Problem
from sdvrp_core._intake.rows import status_words as said
from sdvrp_core._intake.schema.values import flag_of, means_nothing

KEEP, LEAVE_OUT = "keep", "leave out"
_COUNTS = ""  # the reason to leave out a row that counts
_UNKNOWN = "unknown"  # it counts too, but the user is told
_MOST_STATES = 12  # a column with more holds remarks
_OFF = {"Orders": "inactive", "Trucks": "unavailable", "Drivers": "unavailable", "Depots": "closed"}
_REASONS, _NOTES, _FLAGS = (
    {
        table: {word: why for why, phrases in reasons.items() for word in word_set(phrases)}
        for table, reasons in lists.items()
    }
    for lists in (said.REASONS, said.NOTE_HEADERS, said.FLAG_HEADERS)
)
_OPEN = {table: word_set(phrases) for table, phrases in said.OPEN.items()}
_ACTIVE, _STATUS, _MAYBE = map(word_set, (said.ACTIVE_HEADERS, said.STATUS, said.MAYBE_STATUS))
_OWN, _NOT, _PARTLY, _IDLE = map(word_set, (said.OWN, said.NOT, said.PARTLY, said.IDLE))
_SOON, _BEGUN, _DRIVER = map(word_set, (said.SOON, said.BEGUN, said.DRIVER))
_STATUS_CODES = word_set(said.STATUS_CODES)
_PAPERWORK, _OTHERS, _GO, _STOP = map(re.compile, (said.PAPERWORK, said.OTHERS, said.GO, said.STOP))


@dataclass
class Sifting:
    """What has been found out about a table's rows so far."""

    draft: DraftTable
    numbers: Sequence[int]
    reasons: dict[int, str] = field(default_factory=dict)  # why a row is left out, by its number
    headings: set[int] = field(default_factory=set)  # they only head an order's lines
    lines: set[int] = field(default_factory=set)  # further lines of an order above
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)

    def counting(self, rows: Iterable[int]) -> list[int]:
        return [row for row in rows if row not in self.reasons and row not in self.headings]

    def warn(self, message: str, rows: Sequence[int]) -> None:
        if rows:
            self.warnings.append(replace(self.draft.problem(message), rows=tuple(rows)))

    def applied_to(self, draft: DraftTable) -> DraftTable:
        rows, left_out = draft.rows, draft.left_out
        if self.reasons or self.headings:
            gone = self.reasons.keys() | self.headings
            left_out = tuple(
                (self.reasons[n], r) for r in rows if (n := int(r[ROW])) in self.reasons
            )
            rows = tuple(row for row in rows if int(row[ROW]) not in gone)
        return replace(
            draft,
            rows=rows,
            left_out=left_out,
            problems=(*draft.problems, *self.problems),
            warnings=(*self.warnings, *draft.warnings),
        )


def selecting_role(table: str, it: Candidate) -> str | None:
    """The role of a column whose header, and cells, say that it selects rows."""
    if table not in _REASONS or _PAPERWORK.search(it.key):
        return None
    if (it.key in _ACTIVE or is_off_header(table, it)) and it.unit is None:
        if it.all_are(lambda text: flag_of(text) is not None or _is_blank(text)):
            return ACTIVE if it.key in _ACTIVE else CANCELLED
        if table == "Depots" and not any(_meaning(table, text) for text in it.texts):
            return None  # "Open" gives its days
        if it.key in _ACTIVE:
            return STATUS if it.all_are(lambda text: not re.search(r"\d", text)) else None
        # A day of delivery in every row makes it a list of the past, and selects none.
        is_past = _NOTES[table].get(it.key) == "delivered" and all(it.values)
        is_past &= all(flag_of(text) is None for text in it.texts)
        return CANCELLED if it.key in _NOTES[table] and not it.column and not is_past else None
    if it.column:
        return None
    if it.key in _STATUS_CODES:
        return STATUS
    if _is_own_status(table, it):
        is_telling = any(_meaning(table, text) for text in it.texts)
        return STATUS if is_telling or any(noun in it.key for noun in _STATUS) else None
    if table == "Depots":  # "Rail available" says nothing of the depot itself
        is_closed = any(_meaning(table, text) for text in it.texts)
        return STATUS if is_closed and any(noun in it.key for noun in _STATUS) else None
    if any(noun in it.key for noun in _STATUS):
        return None if _OTHERS.search(it.key) else STATUS
    are_flags = it.all_are(lambda text: flag_of(text) is not None)
    is_place = it.key == "block" and not re.search(said.BLOCK_CODE, _all_text(it), re.MULTILINE)
    if is_place and not are_flags:
        return None
    # "Hold code" and "Unavailable from" are filled only where they apply.
    stops = _STOP.search(it.key) and (are_flags or (it.texts and not all(it.values)))
    return STATUS if stops or (are_flags and _GO.search(it.key)) else None


def is_off_header(table: str, it: Candidate) -> bool:
    return it.key in _NOTES[table] or it.key in _FLAGS[table]


def _is_own_status(table: str, it: Candidate) -> bool:
    """Of the order or truck itself. A "Picking status" is complete before the load has gone."""
    noun = max((noun for noun in _STATUS | _MAYBE if noun in it.key), key=len, default=None)
    own = _OWN | {""} | (_DRIVER if table == "Drivers" else set())
    return noun is not None and {w.replace(noun, "") for w in words(it.label)} <= own


def alarming(table: str, unread: list[Candidate]) -> list[Candidate]:
    """The columns without a role in which a word like "cancelled" stands."""
    return [
        it
        for it in (unread if table in said.ALARMS else ())
        if not _PAPERWORK.search(it.key) and _alarm(table, it).search(_all_text(it))
    ]


def _alarm(table: str, it: Candidate) -> re.Pattern[str]:
    is_type = table == "Orders" and re.fullmatch(said.ORDER_TYPE, it.key)
    return re.compile(said.ALARMS[table] + said.RETURN_CODE * bool(is_type))


def leave_by_status(
    sifting: Sifting, columns: Mapping[Candidate, Sequence[Cell]], knows_rest: bool
) -> None:
    """`knows_rest`: the quantity is what is still open, so a partly delivered order is clear."""
    draft, doubts = sifting.draft, []
    for it, cells in columns.items():
        for state, rows, reason in _states(draft.name, it, sifting.numbers, cells, knows_rest):
            question = f"{it.label} {quoted(state) if state else 'empty'}"
            what = quoted(state) if state else "An empty cell"
            answer = draft.answer(question, (KEEP, LEAVE_OUT))
            if reason == _UNKNOWN:
                reason = _COUNTS
                if not answer and (rows := sifting.counting(rows)):
                    message = f"{what} is no known state, and was kept."
                    sifting.warnings.append(
                        draft.ask(question, message, [LEAVE_OUT], rows, it.label)
                    )
            if answer:
                if answer == KEEP and reason != _COUNTS:  # the answer may be an earlier day's
                    message = f"{what} is kept, as was answered."
                    sifting.warnings.append(
                        draft.ask(question, message, [LEAVE_OUT], rows, it.label)
                    )
                reason = _COUNTS if answer == KEEP else reason or "other"
            if reason is None:
                doubts.append((question, what, rows, it.label))
            elif reason and (rows := sifting.counting(rows)):
                sifting.reasons.update(dict.fromkeys(rows, reason))
                message = f"{what} means that it is left out."
                sifting.warnings.append(draft.ask(question, message, [KEEP], rows, it.label))
    for question, what, rows, label in doubts:
        if rows := sifting.counting(rows):
            message = f"{what} may mean that it is not to be planned. Keep it, or leave it out."
            sifting.problems.append(draft.ask(question, message, (KEEP, LEAVE_OUT), rows, label))


def _states(
    table: str, it: Candidate, numbers: Sequence[int], cells: Sequence[Cell], knows_rest: bool
) -> Iterator[tuple[str, list[int], str | None]]:
    """Each state in the column, its rows, and why they are left out; None if that is unclear."""
    by_cell = defaultdict(list)
    for number, cell in zip(numbers, cells, strict=True):
        by_cell[cell].append(number)
    texts = {cell: text_of(cell) for cell in by_cell}
    is_remark = not it.role or (it.role == STATUS and len(texts) > _MOST_STATES)
    is_sure = it.by_hand or it.key in _ACTIVE | _STATUS_CODES or _is_own_status(table, it)
    alarm = _alarm(table, it)
    for cell, text in texts.items():
        reason: str | None
        is_partly = not knows_rest and _PARTLY & set(words(text))
        if it.role and (is_partly or isinstance(cell, Fault) or text == "?"):
            reason = None
        elif it.role == CANCELLED:
            reason = _flagged(table, it, text)
        elif it.role == ACTIVE:
            reason = {True: _COUNTS, False: _OFF[table], None: None}[flag_of(text)]
        else:
            reason = _meaning(table, text) if it.role else None
            if not is_sure and (reason or (flag_of(text) and _STOP.search(it.key))):
                reason = None
            elif flag_of(text) is not None and it.role and not is_sure:
                reason = _COUNTS if flag_of(text) or _STOP.search(it.key) else None
            is_alarm = alarm.search(text.lower()) and _meaning(table, text) != _COUNTS
            # A state that all rows share tells none from another.
            if reason is None and (is_remark or len(texts) == 1) and not is_alarm:
                reason = _UNKNOWN if it.role else _COUNTS
        yield text, by_cell[cell], reason


def _flagged(table: str, it: Candidate, text: str) -> str | None:
    """In a column like "Cancelled" or "Reason for rejection"."""
    flag = flag_of(text)
    if flag is False or (flag is None and _meaning(table, text) == _COUNTS):
        return _COUNTS
    return _NOTES[table].get(it.key) or _FLAGS[table].get(it.key) or "cancelled"


def _meaning(table: str, text: str) -> str | None:
    """Why a row in this state is left out: "" if it counts, and None if the state is unknown."""
    whole, reasons = folded(text), _REASONS[table]
    if _is_blank(text) or whole in _OPEN[table]:
        return _COUNTS
    if whole in reasons:
        return reasons[whole]
    own = set(_telling(text))
    found = {reasons[word] for word in own if word in reasons}
    if own & (_NOT | _SOON):
        if found or (table == "Orders" and own & _BEGUN):
            return _COUNTS if _all_denied(text, reasons) else None
        return _OFF[table] if table != "Orders" and own - _NOT <= _OPEN[table] else None
    if own & _PARTLY:
        return _COUNTS if found <= {"delivered"} else None
    if found:  # "Credit check completed" is no delivery
        return found.pop() if len(found) == 1 and own <= reasons.keys() else None
    lead = folded(re.split(r" [-–/(]|[,:;]", text)[0])  # "Confirmed - ring first"
    return _COUNTS if (own and own <= _OPEN[table]) or lead in _OPEN[table] else None


def _telling(text: str) -> list[str]:
    return [w for w in words(text) if len(w) > 1 and not w.isdecimal() and w not in _IDLE]


def _all_denied(text: str, reasons: Mapping[str, str]) -> bool:
    """As in "not cancelled" or "to be delivered", and not in "cancelled, no stock"."""
    return all(
        before in _NOT or (before in _SOON and reasons[word] == "delivered")
        for clause in re.split(r" [-–/]|[(,:;.]", text)
        for before, word in pairwise(["", *_telling(clause)])
        if word in reasons
    )


def _is_blank(text: str) -> bool:
    return not text.strip("-–—0.") or (means_nothing(text) and flag_of(text) is None)


def _all_text(it: Candidate) -> str:
    return "\n".join(cell for cell in it.raw if isinstance(cell, str) and cell != it.label).lower()
