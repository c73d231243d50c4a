"""What the download buttons hand over."""

from dataclasses import replace

import pytest
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage

from sdvrp_core._dashboard import frame, widgets
from sdvrp_core._dashboard.state.workspaces import Workspaces
from sdvrp_core._files import APP_ROOT
from sdvrp_core._present.words.names import plan_name
from tests.builders import make_day, make_plan, order
from tests.dashboard.days import both_plans, small_day
from tests.present.exports.paper.reading import texts


@pytest.fixture
def makers(monkeypatch):
    """By label, what a click on each button that was last drawn would call."""
    drawn, draw = {}, widgets.st.download_button

    def noting(label, make, *more, **options):
        drawn[label] = make
        return draw(label, make, *more, **options)

    monkeypatch.setattr(widgets.st, "download_button", noting)
    return drawn


def test_every_button_is_drawn_by_the_one_function():
    sources = [*APP_ROOT.glob("pages/*.py"), *APP_ROOT.glob("sdvrp_core/**/*.py")]
    using = [path.name for path in sources if "download_button(" in path.read_text("utf-8")]
    assert using == ["widgets.py"]


def test_large_files_that_differ_in_one_byte_are_two_downloads(visitor):
    visitor.open("history")
    storage = MemoryMediaFileStorage("/media")
    manager, backups = MediaFileManager(storage), [bytearray(3_000_000) for _ in range(2)]
    backups[1][500_000] = 1
    waiting = list(map(bytes, backups))
    button = manager.add_deferred(lambda: waiting.pop(0), "application/x-sqlite3", "1", "backup")
    addresses = [manager.execute_deferred(button) for _ in backups]
    served = [storage.get_file(address.rpartition("/")[2]).content for address in addresses]
    assert [content[500_000] for content in served] == [0, 1]


def test_sheets_mark_the_changes_since_the_last_download(visitor, makers, monkeypatch):
    def sheets():
        return " ".join(texts(makers["Download the run sheets"]()))

    day = small_day()
    plans = both_plans(day)
    visitor.bring(day, *plans).open("download").set("driven", plan_name(plans[0]))
    assert "since" not in sheets()
    monkeypatch.setattr(frame, "WORKSPACES", Workspaces())  # a restart
    visitor.set("driven", plan_name(plans[0])).set("driven", plan_name(plans[1]))
    assert "2 sheets have changed since the sheets of" in visitor.text
    assert "Dropped: 25 t of order O1 to A at 06:50" in sheets()
    assert "Dropped" in sheets()  # printed again
    visitor.app.checkbox[0].uncheck()
    visitor.run()
    assert "since" not in sheets()


def test_a_tab_left_on_one_day_keeps_its_files_and_spoils_no_other_days_sheets(visitor, makers):
    monday = small_day()
    visitor.bring(monday, both_plans(monday)[0]).open("download")
    left_open = dict(makers)
    tuesday = make_day([order("O1", "Z")], name="Tuesday")
    visitor.bring(tuesday, replace(make_plan(tuesday, T1=["O1"]), method="joint"))
    assert "Tuesday" in visitor.text
    assert b'"Z"' in makers["Download .csv"]()
    assert b'"Z"' not in left_open["Download .csv"]()
    assert "Monday" in texts(left_open["Download the run sheets"]())[0]
    assert "since" not in texts(makers["Download the run sheets"]())[0]


def test_a_plan_that_breaks_a_rule_has_its_button_off_and_says_why(visitor):
    day = small_day()
    visitor.bring(day, make_plan(day, T1=["O1", "O1"], T2=["O2"])).open("download")
    assert visitor.app.get_by_key("download_sheets").disabled
    assert "so it gets no run sheets" in visitor.text
