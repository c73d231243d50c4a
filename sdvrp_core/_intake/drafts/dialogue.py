"""What the reading of a table tells the user, and what it asks.

Nothing waits for an answer. A question is a problem, and the files are read again with its answer.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from sdvrp_core._intake.cells.grid import quoted
from sdvrp_core._intake.drafts.draft import DraftTable, answer_key
from sdvrp_core._intake.problems import Problem

KEEP, LEAVE_OUT = KEEP_OR_NOT = "keep", "leave out"
NEITHER = "none"  # takes no column


@dataclass
class Dialogue:
    draft: DraftTable  # says where the table lies, and holds the answers
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)

    def tell(self, message: str, rows: Sequence[int] | None = None, column: str = "") -> None:
        """Of the whole table, or of these rows if there are any."""
        if rows is None or rows:
            self.warnings.append(self.draft.problem(message, rows, column))

    def ask(
        self,
        question: str,
        message: str,
        choices: Sequence[str],
        rows: Sequence[int] = (),
        column: str = "",
        kind: str = "",
    ) -> str | None:
        """The answer. While there is none, the question stands in the way of the day."""
        answer = self.draft.answer(question, choices)
        if answer is None:
            self.problems.append(self.draft.ask(question, message, choices, rows, column, kind))
        return answer

    def choose_column(
        self, question: str, message: str, choices: Sequence[str], what: str = "", column: str = ""
    ) -> str | None:
        """Ask, and say the answer aloud, since it may be an earlier day's. `what` names it then."""
        answer = self.ask(question, message, choices, column=column, kind="column")
        if answer is not None:
            told = f"As was answered, the {what or question} is {quoted(answer)}."
            self.assume(question, told, [other for other in choices if other != answer])
        return answer

    def has_answered(self, lead: str, answer: str) -> bool:
        """To any question that begins so."""
        given = self.draft.answers.items()
        return any(key.startswith(answer_key(lead)) and to == answer for key, to in given)

    def assume(
        self,
        question: str,
        message: str,
        instead: Iterable[str],
        rows: Sequence[int] = (),
        column: str = "",
    ) -> None:
        """Say what was done, and offer the answers that would overrule it."""
        self.warnings.append(self.draft.ask(question, message, instead, rows, column))
