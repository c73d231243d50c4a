"""Say why a search ended early, and keep its error output."""

import datetime
import signal
import threading
from dataclasses import dataclass, replace

from sdvrp_core._domain.build import NOT_FOUND_YET
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.settings import Objective
from sdvrp_core._files import user_folder

LOG_BYTES = 1_000_000
_NO_CAUSE = "Not known: the search ended before it had worked out why."
# Windows has no signals: a crash ends a process with one of these statuses.
_WINDOWS_FAULTS = {
    0xC0000005: "an access violation",
    0xC0000017: "a lack of memory",
    0xC00000FD: "a stack overflow",
    0xC0000135: "a missing DLL",
}
_writing = threading.Lock()


@dataclass(frozen=True)
class Failure:
    objective: Objective | None  # None: a lane of the trade-off
    cause: str
    log: str  # a sentence on where the error output is

    def note(self, *, has_plan: bool) -> str:
        """It goes into saved and exported plans, so it names no folder."""
        if self.objective is None:
            search = "One of the searches for the trade-off"
            kept = "The curve has the best plans found without it, and may lack points."
        else:
            search = f"The search for the objective “{self.objective}”"
            kept = "Its plan is the best found until then, unless another objective's was better."
        outcome = kept if has_plan else "It had found no plan yet. Try again."
        return f"{search} ended early: {self.cause.rstrip('.')}. {outcome}"


def ending(status: int) -> str:
    """A process's exit status, in words."""
    if status >= 0xC0000000:
        fault = _WINDOWS_FAULTS.get(status, "a fault")
        return f"Windows ended its process for {fault} (0x{status:X})"
    if status >= 0:
        return f"its process ended with exit status {status}"
    name = next((f" ({known.name})" for known in signal.Signals if known == -status), "")
    hint = ", as can happen when memory runs out" if name == " (SIGKILL)" else ""
    return f"its process was killed by signal {-status}{name}{hint}"


def record(objective: Objective | None, cause: str, output: str) -> Failure:
    """Add to the log, whose oldest part gives way. A log that cannot be written loses no plan."""
    path = user_folder() / "solver.log"
    when = datetime.datetime.now().astimezone().isoformat(" ", "seconds")
    entry = f"--- {when}, {objective or 'trade-off'}: {cause}\n{output or '(no error output)'}\n"
    try:
        with _writing:
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            path.touch(mode=0o600)
            path.write_bytes((path.read_bytes() + entry.encode(errors="replace"))[-LOG_BYTES:])
    except OSError as error:
        lost = f"The error output could not be written to {path} ({error.strerror})."
        return Failure(objective, cause, lost)
    return Failure(objective, cause, f"The error output is in {path}.")


def without_placeholders(plan: Plan) -> Plan:
    """A partial plan whose search was cut off has no causes yet, and never will."""
    if all(short.reason != NOT_FOUND_YET for short in plan.unserved):
        return plan
    unserved = (
        replace(short, reason=_NO_CAUSE) if short.reason == NOT_FOUND_YET else short
        for short in plan.unserved
    )
    return replace(plan, unserved=tuple(unserved))
