from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._present.charts.tradeoff import tradeoff_chart
from sdvrp_core._present.words.tradeoff import tradeoff_rows, tradeoff_summary
from tests.present.days import curve


def test_the_words_split_the_curve_at_its_knee():
    assert tradeoff_summary(curve())[:2] == [
        "The sweet spot, at 1.33 different trucks per customer, has 67% of the gain for 22 min "
        "more. It delivers the same tonnes, so per tonne it takes 3% longer.",
        "Going all the way, from 2.00 to 1.00 different trucks per customer, takes 1 h 22 min "
        "more. It delivers the same tonnes, so per tonne it takes 11% longer.",
    ]


def test_curves_too_short_for_a_knee():
    def words(count):
        return " ".join(tradeoff_summary(Tradeoff(curve().plans[:count])))

    assert "no curve" in words(0)
    assert words(1).startswith("No trade-off was found")
    assert "from 2.00 to 1.67 different trucks per customer, takes 2 min more" in words(2)


def test_the_rows_name_the_ends_and_the_knee():
    _, rows = tradeoff_rows(curve())
    assert [row[-1] for row in rows] == [
        "Shortest duration",
        "",
        "Sweet spot",
        "Fewest trucks per customer",
    ]


def test_each_point_leads_to_its_plan():
    tradeoff = curve()
    figure = tradeoff_chart(tradeoff, selected=tradeoff.plans[1])
    points, ring = figure.data
    assert list(zip(points.x, points.y, strict=True)) == [(6, 742), (5, 744), (4, 764), (3, 824)]
    assert [index for (index,) in points.customdata] == [0, 1, 2, 3]
    assert (ring.x, ring.hoverinfo) == ((5,), "skip")
    assert [note.x for note in figure.layout.annotations if "Sweet" in note.text] == [4]


def test_the_chart_can_be_drawn_while_points_arrive():
    for count in range(3):
        assert len(tradeoff_chart(Tradeoff(curve().plans[:count])).data[0].x) == count
