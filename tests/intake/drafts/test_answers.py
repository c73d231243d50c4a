"""Each question can be answered without the dashboard."""

import pytest

import sdvrp_core as sdvrp
from sdvrp_core._intake.layout.mapping import typed, with_answer
from sdvrp_core._intake.problems import questions
from sdvrp_core._intake.read import read
from tests.intake.made_files import COMPANY_FILE, ORDERS, amounts, said, text, with_orders, xlsx

FAR = "customer;postcode;t\nAlpha;1860;9"
SHEETS = xlsx({"Monday": ORDERS, "Tuesday": [ORDERS[0], ORDERS[2]]})


def answering(content, answers):
    return with_orders(content, mapping=typed({}, answers))


@pytest.mark.parametrize(
    ("content", "question", "answer", "wanted"),
    [
        ("customer;quantity\nAlpha;300", "unit of quantity", "t", ("Alpha", 300_000)),
        ("customer;t\nGama;9", "Gama", "Gamma", ("Gamma", 9000)),
        ("customer;t\nNobody;9", "Nobody", "Alpha", ("Alpha", 9000)),
        ("customer;town;t\nNew;Buchs;9", "place of New", "9470 Buchs, SG, CH", ("New", 9000)),
        (FAR, "Alpha (1860)", "new site", ("Alpha (1860)", 9000)),
        (FAR, "Alpha (1860)", "known place", ("Alpha", 9000)),
        (SHEETS, "sheet of Orders", "Tuesday", ("Béton Bex", 12500)),
    ],
)
def test_a_question_takes_its_answer(content, question, answer, wanted):
    [asked] = with_orders(content).problems
    assert asked.question == question
    answer = next((choice for choice in asked.choices if "SG" in choice), answer)
    assert amounts(answering(content, {question.upper(): answer})) == [wanted]
    assert answering(content, {question: "something else"}).day is None


def test_a_new_site_is_known_the_next_day():
    day = answering(FAR, {"Alpha (1860)": "new site"}).require()
    assert amounts(read(text(FAR), base=day)) == [("Alpha (1860)", 9000)]


@pytest.mark.parametrize(
    ("orders", "barred"),
    [
        (FAR, ("Alpha", "Alpha (1860)")),
        ("customer;town;t\nNeu;Aigle;9\nNeu;Orbe;9", ("Neu (Aigle)", "Neu (Orbe)")),
    ],
)
def test_a_bar_on_a_customer_holds_at_its_new_sites(orders, barred):
    name = barred[0].split()[0].upper()
    trucks = text(f"truck,capacity (t),barred_customers\nK1,28,Gamma; {name}\nK2,28,", "trucks.csv")
    mapping = typed({}, {"Alpha (1860)": "new site"})
    day = read(COMPANY_FILE, text(orders), trucks, mapping=mapping).require()
    assert [set(truck.barred_customers) for truck in day.trucks] == [{"Gamma", *barred}, set()]


def test_a_warning_that_suggests_a_name_takes_an_answer():
    content = "customer;lat;lon;t\nGama;46.8;6.65;9\nGama;46.8;6.65;5"
    [asked] = questions(with_orders(content).warnings)
    assert (asked.question, asked.choices) == ("Gama", ("Gamma",))
    assert amounts(answering(content, {"Gama": "Gamma"})) == [("Gamma", 9000), ("Gamma", 5000)]


def test_a_misspelt_setting_takes_an_answer():
    settings = text("name;value\nmax_truks;3", "settings.csv")
    reading = read(
        COMPANY_FILE,
        text("customer;t\nAlpha;9"),
        settings,
        mapping=typed({}, {"max_truks": "max_trucks"}),
    )
    assert reading.require().settings.max_trucks == 3


def test_an_answer_is_kept_for_its_layout():
    reading = with_orders(SHEETS)
    mapping = with_answer({}, reading.draft.sheets, reading.problems[0], "Tuesday")
    assert amounts(with_orders(SHEETS, mapping=mapping)) == [("Béton Bex", 12500)]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_short_form_can_be_typed():
    orders = text("customer;postcode;t\nA;1400;27")
    assert [problem.question for problem in read(orders).problems] == ["trucks", "factory"]
    form = {"factory": "1312 Eclépens", "trucks": "2 x 27 t; 1x12,5", "bays": 2}
    day = sdvrp.read_day(orders, answers=form)
    assert [truck.capacity_kg for truck in day.trucks] == [27000, 27000, 12500]
    assert day.bays("Factory") == 2
    with pytest.raises(sdvrp.InputError, match="like 6 x 28 t"):
        sdvrp.read_day(orders, answers=form | {"trucks": "many"})


def test_the_error_says_how_to_answer():
    with pytest.raises(sdvrp.InputError, match=r"answers=\{'Gama': 'Gamma'\}"):
        sdvrp.read_day(COMPANY_FILE, text("customer;t\nGama;9"))


@pytest.mark.parametrize("row", ["{n};Stranger {n};9", "{n};Alpha;x{n}", "{n};Alpha;-{n}"])
def test_one_cause_gives_one_message(row):
    rows = [row.format(n=n) for n in range(1, 292)]
    [problem] = with_orders("\n".join(["order;customer;t", *rows])).problems
    assert problem.rows == tuple(range(2, 293))
    assert len(said([problem])) < 350
