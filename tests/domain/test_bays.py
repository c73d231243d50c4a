from sdvrp_core._domain.bays import Peak, peak, stays
from tests.builders import make_day, make_plan, truck


def test_a_trip_stays_at_its_depot_and_its_site_but_a_preload_takes_no_time():
    day = make_day(None, [truck(), truck("T2", preloaded="Cement")])
    assert stays(day, make_plan(day, T1=["O1"], T2=["O1"]).trips) == {
        "Factory": [(360, 380), (360, 360)],
        "A": [(410, 440), (390, 420)],
    }


def test_the_peak_is_the_first_minute_with_the_most_trucks():
    assert peak([]).trucks == 0
    assert peak([(10, 20), (20, 30)]) == Peak(1, 10)
    assert peak([(0, 5), (10, 20), (15, 30), (25, 40)]) == Peak(2, 15)
