from dataclasses import replace

from sdvrp_core._domain.absence import absent_trucks, with_absent, with_whole_fleet, without_trucks
from sdvrp_core._domain.tables import Driver, Handling, Task
from sdvrp_core._domain.trip import Commitments, Pin
from tests.builders import make_day, make_plan, truck

DAY = make_day(
    trucks=[truck("T1"), truck("T2", driver="D1"), truck("T3", driver="D2")],
    drivers=[Driver(driver="D1", trucks=("T1",)), Driver(driver="D2", trucks=("T1", "T3"))],
    tasks=[Task(truck="T1", minutes=10), Task(truck="T3", minutes=20)],
    handling=[Handling(location="A", truck="T1", minutes=5), Handling(location="A", minutes=6)],
)


def test_an_absent_truck_comes_back_with_its_driver_tasks_and_times():
    day = with_absent(DAY, ["T1"])
    assert (absent_trucks(day), list(day.truck_by_name)) == (("T1",), ["T3"])
    assert with_whole_fleet(day) == DAY


def test_a_driver_of_any_truck_stays_and_the_tasks_come_back_in_their_order():
    day = replace(DAY, drivers=(Driver(driver="D1"), DAY.drivers[1]))
    assert list(with_absent(day, ["T3"]).truck_by_name) == ["T1", "T2"]
    assert with_whole_fleet(with_absent(day, ["T3"])) == day


def test_another_choice_replaces_the_first():
    assert with_absent(with_absent(DAY, ["T1"]), ["T3"]) == with_absent(DAY, ["T3"])
    assert with_absent(with_absent(DAY, ["T1"]), []).absence is None


def test_what_was_changed_during_the_absence_stays():
    day = with_absent(DAY, ["T1"])
    longer, extra = replace(day.trucks[0], available_min=600), Task(truck="T4", minutes=5)
    whole = with_whole_fleet(replace(day, trucks=(longer, truck("T4")), tasks=(extra,)))
    assert whole.trucks == (*DAY.trucks[:2], longer, truck("T4"))
    assert whole.tasks == (DAY.tasks[0], extra)


def test_a_day_without_a_truck_keeps_no_row_or_commitment_of_it():
    def settled(*names):
        pins = tuple(Pin(name, "O1") for name in names)
        trips = make_plan(DAY, **{name: ["O1"] for name in names}).trips
        return Commitments(pins=pins, preferred=pins, leading=trips, closed=names, homebound=names)

    day = without_trucks(replace(DAY, commitments=settled("T1", "T3")), ["T1"])
    assert day.drivers == (Driver(driver="D2", trucks=("T3",)),)
    assert (day.tasks, day.handling) == (DAY.tasks[1:], DAY.handling[1:])
    assert (day.commitments, absent_trucks(day)) == (settled("T3"), ())
