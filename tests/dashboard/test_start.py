"""Bringing a day, and mending it."""

import datetime

import pytest

from sdvrp_core._dashboard.fields import edited
from sdvrp_core._intake.drafts.workbook import template_workbook
from sdvrp_core._intake.samples import SAMPLES
from sdvrp_core._intake.schema.settings import SETTINGS
from tests.browser.harness import free_port
from tests.dashboard.days import both_plans, small_day, workbook
from tests.dashboard.visitor import plain

ORDER_LIST = "customer;quantity_kg;postcode;town\nA;27000;1003;Lausanne\nB;54000;1400;Yverdon\n"


def orders(visitor):
    return [(row.customer, row.quantity_kg) for row in visitor.workspace.day.orders]


def with_orders(visitor, text):
    return visitor.upload(workbook(small_day())).upload(("orders.csv", text))


@pytest.mark.parametrize("key", SAMPLES)
def test_one_click_brings_a_sample(visitor, key):
    figures = {metric.label: metric.value for metric in visitor.click(f"sample_{key}").app.metric}
    assert SAMPLES[key].description.startswith(f"{figures['Orders']} orders")


def test_a_network_counts_each_kind_of_depot(visitor):
    figures = {metric.label: metric.value for metric in visitor.click("sample_network").app.metric}
    assert [figures[kind] for kind in ("Factories", "Rail depots", "Yards")] == ["3", "1", "1"]


def test_the_template_is_a_day(visitor):
    assert visitor.upload(("template.xlsx", template_workbook())).app.button(key="plan")


def test_later_orders_replace_earlier_ones_and_a_whole_day_starts_afresh(visitor):
    with_orders(visitor, "customer,quantity_kg\nB,12000\n")
    assert orders(visitor) == [("B", 12_000)]
    visitor.upload(("template.xlsx", template_workbook()))
    assert [source.name for source in visitor.workspace.inputs.files.sources] == ["template.xlsx"]


def test_own_orders_never_mix_with_a_samples_fleet(visitor):
    visitor.click("sample_small").upload(("orders.csv", ORDER_LIST))
    assert visitor.workspace.day is None
    assert visitor.app.text_input(key="factory")


def test_a_file_that_is_no_spreadsheet_loses_nothing(visitor):
    visitor.upload(workbook(small_day())).set("setting_max_surplus_kg", 2.0)
    visitor.upload(("photo.xlsx", b"\x89PNG\r\n\x1a\n\x00\x00"))
    assert "photo.xlsx" in visitor.said("error")
    visitor.press("photo.xlsx")
    assert visitor.workspace.day.settings.max_surplus_kg == 2000


def test_all_problems_are_listed_at_once_and_a_near_miss_is_one_click(visitor):
    day = ("day.xlsx", template_workbook())
    name = visitor.upload(day).workspace.day.customers[0].customer
    visitor.upload(("orders.csv", f"customer,quantity_kg\n{name}x,27000\n{name},-5000\n"))
    assert "row 2" in visitor.said("error")
    assert "row 3" in visitor.said("error")
    visitor.press(name)
    assert "row 2" not in visitor.said("error")
    assert "row 3" in visitor.said("error")


def test_pasted_rows(visitor):
    visitor.upload(workbook(small_day()))
    visitor.fill("pasted", "Client\tQuantité (t)\nA\t26,5\n").click("read_pasted")
    assert orders(visitor) == [("A", 26_500)]


def test_unknown_columns_and_units_are_mapped_by_hand(visitor):
    with_orders(visitor, "customer,xyz\nA,27\nB,54\n")
    assert visitor.workspace.day is None
    visitor.click("take_guesses").select("Unit of xyz", "t")
    assert orders(visitor) == [("A", 27_000), ("B", 54_000)]


def test_several_dates_ask_which(visitor):
    with_orders(visitor, "customer,quantity_kg,date\nA,27000,2027-03-15\nB,26000,2027-03-16\n")
    assert visitor.workspace.day is None
    visitor.set("date", datetime.date(2027, 3, 16))
    assert orders(visitor) == [("B", 26_000)]


def short_form(visitor, text=ORDER_LIST):
    visitor.upload(("orders.csv", text))
    visitor.fill("factory", "1312 Eclépens").fill("country", "CH").fill("truck_count_0", 2)
    return visitor.click("use_short_form")


def test_an_order_list_and_the_short_form_reach_a_plan(visitor):
    short_form(visitor, f"{ORDER_LIST}C;12000;1227;Carouge\n")
    assert [truck.capacity_kg for truck in visitor.workspace.day.trucks] == [27_000, 27_000]
    assert "routes are estimated" in visitor.said("warning")
    assert "An estimated drive takes" in visitor.said("caption")
    assert "An estimated drive takes" not in visitor.said("warning")
    visitor.set("time_limit", 1).plan()
    delivered = [sorted(plan.figures.kg_by_order.values()) for plan in visitor.workspace.plans]
    assert delivered == [[12_000, 27_000, 54_000]] * 2


def test_the_short_form_asks_for_hours_cost_and_part_loads(visitor):
    day = short_form(visitor).workspace.day
    assert {(t.start, t.available_min, t.cost_per_hour) for t in day.trucks} == {(360, 540, None)}
    visitor.fill("day_start", datetime.time(22)).fill("day_end", datetime.time(5, 30))
    visitor.fill("cost_per_hour", 95.5).fill("currency", "EUR").fill("part_loads", False)
    assert "past midnight: 7 h 30 min" in visitor.click("use_short_form").said("info")
    day = visitor.open("history").open("start").workspace.day
    assert {(t.start, t.available_min, t.cost_per_hour) for t in day.trucks} == {(1320, 450, 95.5)}
    assert (day.settings.part_loads, day.settings.currency) == (False, "EUR")
    assert visitor.app.time_input(key="day_end").value == datetime.time(5, 30)
    visitor.fill("day_end", datetime.time(22))
    assert "later than" in visitor.click("use_short_form").said("error")


def test_the_form_and_the_settings_agree_on_part_loads(visitor):
    short_form(visitor).set("setting_part_loads", False)
    assert visitor.app.toggle(key="part_loads").value is False
    visitor.fill("part_loads", True).click("use_short_form")
    assert visitor.app.toggle(key="setting_part_loads").value is True


def test_the_short_form_asks_for_the_bays(visitor):
    assert short_form(visitor).workspace.day.bays("Factory") is None
    visitor.fill("bays", 2).click("use_short_form").open("history").open("start")
    assert visitor.workspace.day.bays("Factory") == visitor.app.number_input(key="bays").value == 2
    assert "2 at Factory" in visitor.text


def test_an_ambiguous_town_asks(visitor):
    short_form(visitor, "customer;quantity_kg;town;country\nA;27000;Buchs;CH\n")
    assert visitor.workspace.day is None
    visitor.press(next(plain(b.label) for b in visitor.app.button if "SG" in b.label))
    assert visitor.workspace.day.customers[0].lon == pytest.approx(9.47, abs=0.05)


def test_the_speed_of_the_estimate_can_be_set(visitor):
    minutes = []
    short_form(visitor)
    for speed in ("30", "60"):
        day = visitor.set("setting_estimate_speed_kmh", speed).workspace.day
        minutes.append(day.drive_min(day.trucks[0], day.factories[0], "A"))
    assert minutes[0] > 1.4 * minutes[1]


def test_a_routing_server_that_is_down_is_named_and_the_estimate_offered(visitor, monkeypatch):
    monkeypatch.setenv("SDVRP_OSRM_URL", f"http://127.0.0.1:{free_port()}")
    assert "server" in short_form(visitor).said("warning")
    assert "server" not in visitor.click("estimate").said("warning")
    assert "server" in visitor.click("ask_again").said("warning")


def test_every_setting_has_help_and_survives_a_page_change(visitor):
    visitor.bring(small_day())
    assert all(visitor.app.get_by_key(f"setting_{name}").help for name in SETTINGS)
    visitor.set("setting_part_loads", True).set("setting_break_after_driving_min", "4 h 30")
    visitor.open("history").open("start")
    assert visitor.app.toggle(key="setting_part_loads").value is True
    assert visitor.workspace.day.settings.break_after_driving_min == 270
    visitor.set("setting_break_after_driving_min", "")
    assert visitor.workspace.day.settings.break_after_driving_min is None


def test_a_widgets_default_is_its_value(visitor):
    """What the browser falls back on, and reports as chosen, when a run is cut short."""
    visitor.upload(workbook(small_day(settings={"max_surplus_kg": 2000}))).run()
    app = visitor.set("method", "three-stage").run().app
    assert app.number_input(key="setting_max_surplus_kg").proto.default == 2
    assert app.selectbox(key="method").proto.default == 1
    table = app.selectbox(key="sheet_0_table")
    assert table.options[table.proto.default] == table.value


def test_a_bad_setting_is_refused_and_the_old_one_stays(visitor):
    visitor.bring(small_day()).set("setting_max_trucks", "plenty")
    assert "plenty" in visitor.said("error")
    assert visitor.app.text_input(key="setting_max_trucks").value == "none"


def test_plans_are_stale_while_the_inputs_differ(visitor):
    visitor.upload(workbook(small_day()))
    workspace = visitor.workspace
    workspace.plan_list = workspace.plan_list.with_result(both_plans(workspace.day), workspace.day)
    assert "Out of date" in visitor.set("absent", ["T3"]).open("orders").said("warning")
    assert not visitor.open("start").set("absent", []).open("orders").app.warning


def test_an_editors_changes_apply_to_the_rows_it_opened_with():
    rows = [{"a": "1"}, {"a": "2"}, {"a": "3"}]
    changes = {"edited_rows": {2: {"a": "x"}}, "deleted_rows": [0], "added_rows": [{"a": "4"}]}
    assert edited(rows, changes) == [{"a": "2"}, {"a": "x"}, {"a": "4"}]


def test_start_shows_the_orders_in_tonnes(visitor):
    visitor.upload(("list.csv", f"{ORDER_LIST}C;99000000;1003;Lausanne\n"))
    assert list(visitor.app.dataframe[0].value["Quantity"]) == ["27 t", "54 t", "99000000"]
    with_orders(visitor, "order,customer,quantity_kg,latest\nX,A,27440,10:00\nY,B,900,\n")
    assert visitor.app.dataframe[0].value.to_dict("list") == {
        "Order": ["X", "Y"],
        "Customer": ["A", "B"],
        "Quantity (t)": [27.44, 0.9],
        "Unloading": ["by 10:00", ""],
    }
