"""Whatever a file holds, the answer is a day or problems, and never an exception."""

from hypothesis import given, settings
from hypothesis import strategies as st

from sdvrp_core._intake.checks.build import build_day
from sdvrp_core._intake.drafts.day_tables import draft_of
from sdvrp_core._intake.drafts.workbook import example_draft
from sdvrp_core._intake.read import read
from sdvrp_core._intake.schema.tables import TABLES
from tests.intake.made_files import text

seeded = settings(derandomize=True, deadline=None, max_examples=200, database=None)
EXAMPLE = example_draft()
HEADERS = sorted({column.name for table in TABLES.values() for column in table.columns})
CELLS = st.sampled_from(
    [
        *("", "", "-", "0", "1", "27", "27000", "-3", "1.234", "1e400", "46.5", "08:00", "9-11"),
        *("yes", "none", "Total", "#N/A", '"', "3/4/2027", "1400", "factory", "rail", "max_trucks"),
        *("Factory", "Rail Geneva", "Site Lausanne", "T1", "D1", "O1", "Lime", "T1; T2", "²"),
    ]
)


@seeded
@given(st.data(), st.sampled_from(sorted(TABLES)))
def test_any_table_gives_a_day_or_problems(data, name):
    own = [column.name for column in TABLES[name].columns]
    more = st.sampled_from([*own, *HEADERS[::5], "", "unit", "window", "gps", "Factory"])
    header = [*TABLES[name].required_columns, *data.draw(st.lists(more, max_size=3))]
    header = header[data.draw(st.sampled_from([0, 0, 0, 1])) :]
    rows = data.draw(
        st.lists(st.lists(CELLS, min_size=len(header), max_size=len(header)), max_size=4)
    )
    content = "\n".join("\t".join(row) for row in [header, *rows])
    reading = read(text(content, f"{name}.txt"), base=EXAMPLE, estimate=True)
    assert (reading.day is None) == bool(reading.problems)


@seeded
@given(st.data(), st.sampled_from(sorted(EXAMPLE.tables)))
def test_any_edit_gives_problems_or_a_day_that_holds_together(data, name):
    rows = EXAMPLE.rows(name)
    column = data.draw(st.sampled_from([column.name for column in TABLES[name].columns]))
    data.draw(st.sampled_from(rows))[column] = data.draw(CELLS)
    reading = build_day(EXAMPLE.with_rows(name, rows), estimate=True)
    assert (reading.day is None) == bool(reading.problems)
    if day := reading.day:
        assert build_day(draft_of(day), estimate=True).day == day
        for order in day.orders:
            assert all(day.round_trip_min(day.trucks[0], order, d) >= 0 for d in day.depot_by_name)
