"""What happens during the day: a truck breaks down or is late, an order is cancelled."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from sdvrp_core._domain.clock import first_free
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.queueing import Calendar
from sdvrp_core._domain.tables import Stock
from sdvrp_core._domain.timeline import tour_activities
from sdvrp_core._domain.tour_rules import missed_windows
from sdvrp_core._domain.trip import Breakdown, Commitments, Delay, Trip
from sdvrp_core._domain.words import clock, hours, tonnes

LONGEST_DELAY_MIN = 12 * 60


def on_board(plan: Plan, truck: str, now: int | None) -> Trip | None:
    """The trip whose loading has begun and whose unloading has not."""
    trips = plan.tours.get(truck, ())
    return next((trip for trip in trips if trip.load_at < (now or 0) <= trip.unload_at), None)


def with_orders_cancelled(day: Day, names: Collection[str], loaded: Iterable[Trip]) -> Day:
    """An order for which trucks have loaded is cut down to those loads; any other goes."""
    kg: Counter[str] = Counter()
    for trip in loaded:
        kg[trip.order] += trip.load_kg
    gone = {name for name in names if not kg[name]}
    orders = (
        replace(row, quantity_kg=kg[row.order]) if row.order in names else row
        for row in day.orders
        if row.order not in gone
    )
    trucks = (replace(t, first_order=None) if t.first_order in gone else t for t in day.trucks)
    return replace(day, orders=tuple(orders), trucks=tuple(trucks))


def with_losses_written_off(day: Day, before: Day) -> Day:
    """Only its order says what a stranded load was. If that has gone, the Stock table must."""
    orphaned = tuple(
        each
        for each in day.commitments.breakdowns
        if each.lost and each.lost.depot in day.rail_depots
        if each.lost.order not in day.order_by_name
    )
    if not orphaned:
        return day
    left = replace(day, orders=before.orders, commitments=Commitments(breakdowns=orphaned)).stock_kg
    rows = (
        Stock(depot=depot, product=goods, quantity_kg=kg) for (depot, goods), kg in left.items()
    )
    return replace(day, stock=tuple(rows))


def with_delay(day: Day, plan: Plan, truck: str, minutes: int) -> Day:
    """The truck's next loading or unloading begins so much later than in the plan.

    `day` holds what is settled by now. A trip that it is bound to is put off; one that it has
    yet to load is given up if it would then miss a window or the end of its hours.
    """
    settled = day.commitments
    now, leading = settled.not_before or 0, settled.leading_of(truck)
    delay = Delay(truck=truck, at=settled.not_before, minutes=minutes)
    others = tuple(trip for trip in settled.leading if trip.truck != truck)
    if leading and leading[-1].unload_at >= now:
        *done, bound = leading
        free_day = replace(day, commitments=replace(settled, leading=(*others, *done)))
        later = _put_off(free_day, leading, minutes)
        steps = tour_activities(day, truck, [*done, later])
        back = steps[-1].end
        overtime = max(0, back - day.shifts[truck].due_back(steps[0].start))
        if bound.load_at < now:
            delay = replace(delay, held_up=later.position, back_at=back, overtime_min=overtime)
            return _noting(free_day, delay, later)
        if not (overtime or any(missed_windows(day, [later]))):
            return _noting(free_day, replace(delay, loads_from=later.load_at, back_at=back), later)
        day, leading = free_day, done
    following = plan.tours.get(truck, ())[len(leading) :]
    if following:
        free_at = following[0].load_at
    else:
        run = plan.figures.by_truck.get(truck)
        free_at = max(settled.loads_from(truck), run.back_at if run else day.shifts[truck].ready)
    return _noting(day, replace(delay, loads_from=free_at + minutes))


def _put_off(day: Day, trips: Sequence[Trip], minutes: int) -> Trip:
    """The last of the trips, queueing behind the settled ones of other trucks."""
    trip, calendar = trips[-1], Calendar(day)
    tour = calendar.among_others(calendar.free(), trip.truck, [each.stop for each in trips])
    load, unload = (tour.visits[2 * len(trips) - back] for back in (2, 1))
    if trip.load_at >= (day.commitments.not_before or 0):
        minutes = first_free(tour, load, trip.load_at + minutes) - trip.load_at
        trip = replace(trip, load_at=trip.load_at + minutes)
    return replace(trip, unload_at=first_free(tour, unload, trip.unload_at + minutes))


def _noting(day: Day, delay: Delay, *bound: Trip) -> Day:
    settled = day.commitments
    leading, delays = (*settled.leading, *bound), (*settled.delays, delay)
    return replace(day, commitments=replace(settled, leading=leading, delays=delays))


def incident_notes(day: Day) -> list[str]:
    """What has happened, and what no plan can mend any more."""
    settled = day.commitments
    notes = [breakdown_note(day, each) for each in settled.breakdowns]
    notes += map(delay_note, settled.delays)
    held_up = [t for t in settled.leading if settled.is_held_up(t) and t.order in day.order_by_name]
    notes += [f"{each.message} Tell the customer." for each in missed_windows(day, held_up)]
    for order in (row for row in day.orders if row.order in settled.cancelled):
        notes.append(
            f"Order {order.order} is cancelled. The {tonnes(order.quantity_kg)} that had been "
            "loaded for it stay in the plan."
        )
    return notes


def breakdown_note(day: Day, breakdown: Breakdown) -> str:
    truck, at, lost = breakdown.truck, breakdown.at, breakdown.lost
    text = f"{truck} broke down{_since(at, 'at')} and takes no further trip."
    if lost is not None:
        return f"{text} Its {tonnes(lost.load_kg)} for order {lost.order} do not arrive."
    for trip in day.commitments.leading_of(truck):
        if trip.unload_at >= (at or 0):
            return f"{text} Its {tonnes(trip.load_kg)} for order {trip.order} still arrive."
    return text


def delay_note(delay: Delay) -> str:
    text = f"{delay.truck} is {hours(delay.minutes)} late{_since(delay.at, 'as of')}."
    past = f" It will be back {hours(delay.overtime_min)} after its hours end."
    return text + past * bool(delay.overtime_min)


def _since(minute: int | None, word: str) -> str:
    return "" if minute is None else f" {word} {clock(minute)}"
