import pytest

from sdvrp_core._intake.checks.build import build_day
from sdvrp_core._intake.drafts.own_units import InOwnUnits
from sdvrp_core._intake.files.sources import Source
from sdvrp_core._intake.read import read_draft
from tests.builders import make_day


def trucks(text):
    draft = read_draft(Source("trucks.csv", text.encode()), base=make_day())
    return InOwnUnits(draft, "Trucks")


def after_typing(view, **cells):
    return build_day(view.with_rows([view.rows[0] | cells, *view.rows[1:]]))


@pytest.mark.parametrize(
    ("unit", "wrong", "typed", "kg"),
    [
        ("t", "250", "25", 25_000),  # out of range, so it was kept as it was written
        ("t", "150", "25", 25_000),
        ("t", "27.445", "26,5", 26_500),
        ("t", "28", "900 kg", 900),
        ("lb", "5200", "52000", 23_587),
        ("lb", "4420", "20 t", 20_000),  # 2,005 kg, which are 4,420.3 lb
        ("short tons", "27.5", "25", 22_680),
        ("ton", "27.5", "25", 25_000),
        ("kg", "2500", "25000", 25_000),
        ("kg", "2500", "25 t", 25_000),
    ],
)
def test_a_number_is_shown_and_typed_in_the_files_unit(unit, wrong, typed, kg):
    view = trucks(f"truck;capacity ({unit})\nK1;{wrong}\n")
    assert (view.header("capacity_kg"), view.rows[0]["capacity_kg"]) == (
        f"capacity ({unit})",
        wrong,
    )
    assert after_typing(view, capacity_kg=typed).require().trucks[0].capacity_kg == kg


def test_a_weight_in_a_column_of_volumes_keeps_its_unit():
    view = trucks("truck;capacity (m3)\nK1;20\nK2;25 t\n")
    assert [row["capacity_kg"] for row in view.rows] == ["20", "25000 kg"]


def test_a_refused_number_does_not_pass_in_another_unit():
    view = trucks("truck;capacity (t)\nK1;28\n")
    for rows in ([view.rows[0] | {"capacity_kg": "900"}], [{"truck": "K2", "capacity_kg": "900"}]):
        draft = view.with_rows(rows)
        assert "900,000 kg" in str(*build_day(draft).problems)
        assert InOwnUnits(draft, "Trucks").rows[0]["capacity_kg"] == "900"


def test_a_number_refused_in_one_unit_can_be_given_in_the_other():
    view = trucks("truck;capacity (t)\nK1;900\n")
    assert after_typing(view, capacity_kg="900 kg").require().trucks[0].capacity_kg == 900


def test_hours_are_hours_and_cells_that_were_not_touched_keep_their_value():
    view = trucks("truck;capacity (t);available (h)\nK1;28;9\nK2;28;8:20\n")
    assert view.header("available_min") == "available (h)"
    assert [row["available_min"] for row in view.rows] == ["9", "8.33"]
    day = after_typing(view, available_min="7.5").require()
    assert [truck.available_min for truck in day.trucks] == [450, 500]
    assert view.with_rows(view.rows) == view.draft


def test_a_table_that_comes_from_no_file_is_in_tonnes():
    view = InOwnUnits(trucks("truck;capacity_kg\nK1;28000\n").draft, "Orders")
    assert (view.header("quantity_kg"), view.rows[0]["quantity_kg"]) == ("quantity (t)", "25")
