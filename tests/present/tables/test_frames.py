import subprocess
import sys

import pyarrow
import pytest

from sdvrp_core._present.tables.frames import FRAMES, frame, readable
from tests.present.days import eventful_plan, invalid_plan, main_plans, partial_plan


def test_a_trip_has_its_times_window_wait_and_break():
    trip = frame([eventful_plan()], "trips").iloc[1]
    clocks = ["load_at", "unload_at", "done_at", "window_opens", "window_closes"]
    assert list(trip[clocks]) == ["09:00", "11:00", "11:30", "11:00", "12:00"]
    assert (trip.depot, trip.waiting_min, trip.break_min) == ("Rail", 55, 15)


def test_readable_frames_are_in_tonnes_without_empty_columns():
    trucks = readable(main_plans()[:1], "trucks")
    assert list(trucks["Carried (t)"]) == [50, 25]
    assert not {"Plan", "Driver", "Cost (CHF)", "CO2 (kg)"} & set(trucks)


def test_trucks_for_each_customer_stand_side_by_side():
    assert readable(main_plans(), "customers").to_numpy().tolist() == [["A", 2, 1], ["B", 1, 1]]


def test_a_short_order_is_marked():
    assert list(frame([partial_plan()], "orders").served) == ["in full", "SHORT"]


@pytest.mark.parametrize("name", FRAMES)
def test_every_readable_frame_suits_the_dashboard(name):
    shown = readable([eventful_plan(), partial_plan(), invalid_plan()], name)
    assert pyarrow.Table.from_pandas(shown).num_rows == len(shown)


def test_an_unknown_frame_lists_the_known_ones():
    with pytest.raises(ValueError, match="comparison, trips"):
        frame(main_plans(), "lorries")


def test_words_need_no_heavy_library():
    modules = "words.headline words.notes words.differences words.tradeoff"
    modules += " tables.side_by_side notebook exports.formats"
    code = "".join(f"import sdvrp_core._present.{name};" for name in modules.split())
    code += "import sys; print({'pandas', 'plotly', 'folium', 'typst'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
