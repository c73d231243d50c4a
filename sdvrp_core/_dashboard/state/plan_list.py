"""The plans that a user has, which of them the pages show, and which one is being driven."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import BETWEEN, Plan
from sdvrp_core._present.words.names import OBJECTIVE_NAMES, day_title, plan_name, plan_names

MOST_PLANS = 16
OWN, REPLANNED = "Your plan", "Replanned"


class ListedPlan(NamedTuple):
    plan: Plan
    made_from: Day | None  # the user's day at the time; a plan's own day may add pins to it


@dataclass(frozen=True)
class PlanList:
    """Never changed in place, since two tabs may be reading it. Plan names are unique."""

    entries: tuple[ListedPlan, ...] = ()
    shown_names: tuple[str, ...] = ()
    driven_name: str = ""  # edits, replanning and run sheets start from it; "" only with no plans
    chosen_name: str = ""  # the one that the user last chose to drive, which a new solve respects

    @property
    def by_name(self) -> dict[str, ListedPlan]:
        return {plan_name(entry.plan): entry for entry in self.entries}

    @property
    def shown(self) -> tuple[Plan, ...]:
        entries = self.by_name
        return tuple(entries[name].plan for name in self.shown_names)

    @property
    def driven(self) -> ListedPlan | None:
        return self.by_name.get(self.driven_name)

    def driving(self, name: str) -> "PlanList":
        """Make this listed plan the one being driven, and show it."""
        if name not in self.by_name:
            return self
        return replace(self, driven_name=name, chosen_name=name).showing([*self.shown_names, name])

    def stale_names(self, day: Day | None) -> list[str]:
        """The plans on show that were made from other inputs than `day`."""
        entries = self.by_name
        return [name for name in self.shown_names if not same_day(entries[name].made_from, day)]

    def showing(self, names: Iterable[str]) -> "PlanList":
        """Show these; never none while there are plans."""
        known = self.by_name
        shown = tuple(name for name in dict.fromkeys(names) if name in known)
        return replace(self, shown_names=shown or self.shown_names)

    def adding(self, plans: Sequence[Plan], made_from: Day | None) -> "PlanList":
        """Add plans without showing them. Each replaces the plan of its name."""
        entries = self.by_name
        for plan, name in zip(plans, plan_names(plans), strict=True):
            entries.pop(name, None)  # whichever objective reported first, the order is this one
            entries[name] = ListedPlan(named(plan, name), made_from)
        keep = {*self.shown_names, self.chosen_name, self.driven_name, *plan_names(plans)}
        spare = [name for name in entries if name not in keep]
        for name in spare[: max(0, len(entries) - MOST_PLANS)]:
            del entries[name]
        driven = self.driven_name or next(iter(entries), "")
        return replace(self, entries=tuple(entries.values()), driven_name=driven)

    def with_result(self, plans: Sequence[Plan], day: Day | None) -> "PlanList":
        """Show a new solve. Earlier plans for that day, made otherwise, stay for comparing.

        Its first plan is driven, unless the user has chosen one that is listed for this very day.
        """
        plan_list = PlanList(chosen_name=self.chosen_name)
        earlier = []
        for name, entry in self.by_name.items():
            if _title(entry.made_from) != _title(day):
                continue
            is_alike = same_day(entry.made_from, day) and entry.plan.method == plans[0].method
            if name == BETWEEN:
                continue  # it belongs to its run, and the new run offers its own
            if name in OBJECTIVE_NAMES.values() and not is_alike:
                earlier.append(entry._replace(plan=named(entry.plan, f"{name} (earlier)")))
            else:
                plan_list = plan_list.adding([entry.plan], entry.made_from)
        for entry in earlier:
            plan_list = plan_list.adding([entry.plan], entry.made_from)
        plan_list = plan_list.adding(plans, day).showing(plan_names(plans))
        chosen = plan_list.by_name.get(self.chosen_name)
        if chosen and same_day(chosen.made_from, day):
            return plan_list.driving(self.chosen_name)
        return replace(plan_list, driven_name=plan_list.shown_names[0])

    def without(self, name: str) -> "PlanList":
        """Any plan but the one being driven."""
        if name == self.driven_name:
            return self
        entries = tuple(entry for other, entry in self.by_name.items() if other != name)
        shown = tuple(other for other in self.shown_names if other != name)
        return replace(self, entries=entries, shown_names=shown or (self.driven_name,))

    def free_name(self, wanted: str) -> str:
        names = (wanted, *(f"{wanted} ({number})" for number in range(2, MOST_PLANS + 3)))
        return next(name for name in names if name not in self.by_name)


def is_own(name: str) -> bool:
    """Whether the plan was made on the Board. Only such a plan is changed in place."""
    return name.startswith((OWN, REPLANNED))


def named(plan: Plan, name: str) -> Plan:
    return plan if plan_name(plan) == name else replace(plan, label=name)


def same_day(one: Day | None, other: Day | None) -> bool:
    return one is other or one == other


def _title(day: Day | None) -> str | None:
    return None if day is None else day_title(day)
