"""Tons and volumes, settled where the day is brought."""

from tests.dashboard.days import small_day, workbook


def bring(visitor, header):
    day = small_day()
    orders = f"customer;{header}\n{day.customers[0].customer};10"
    return visitor.upload(workbook(day)).upload(("orders.csv", orders))


def kg(visitor):
    return visitor.workspace.day.orders[0].quantity_kg


def test_one_click_makes_tons_short_and_the_setting_shows_it(visitor):
    assert kg(bring(visitor, "tons")) == 10_000
    assert kg(visitor.press("short")) == 9072
    assert visitor.app.get_by_key("setting_ton").value == "short"
    assert kg(visitor.set("setting_ton", "long")) == 10_160


def test_a_density_is_typed_once_and_holds_for_the_next_list(visitor):
    assert bring(visitor, "m3").workspace.day is None
    assert kg(visitor.set("answer_density", "2,4")) == 24_000
    again = f"customer;m3\n{visitor.workspace.day.orders[0].customer};5"
    assert kg(visitor.upload(("orders.csv", again))) == 12_000
