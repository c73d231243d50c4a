"""The small synthetic day that fills the template."""

from sdvrp_core._intake.drafts.draft import Draft

_TABLES = {
    "Orders": """
        order | customer         | product | quantity_kg | exact | earliest | latest
        O1    | Site Lausanne    | CEM I   | 54000       | no    |          |
        O2    | Site Lausanne    | Lime    | 12000       | yes   |          |
        O3    | Concrete Yverdon | CEM I   | 27000       | no    | 07:00    | 11:00
        O4    | Precast Nyon     | CEM I   | 80000       | no    |          |
    """,
    "Customers": """
        customer         | lat   | lon  | unload_min
        Site Lausanne    | 46.53 | 6.63 | 35
        Concrete Yverdon | 46.78 | 6.64 | 30
        Precast Nyon     | 46.38 | 6.24 | 45
    """,
    "Trucks": """
        truck | capacity_kg | start | rail | rented | driver | cost_per_hour | co2_kg_per_km
        T1    | 27000       | 06:00 | no   | no     | D1     | 110           | 0.95
        T2    | 27000       | 06:00 | yes  | no     | D2     | 120           | 0.9
        T3    | 26000       | 07:00 | no   | yes    |        | 150           | 1.05
    """,
    "Depots": """
        depot       | kind    | lat   | lon  | load_min
        Factory     | factory | 46.66 | 6.55 | 20
        Rail Geneva | rail    | 46.22 | 6.08 | 30
    """,
    "Drivers": """
        driver | available_min | barred_products
        D1     | 540           |
        D2     | 510           | Lime
    """,
    "Stock": """
        depot       | product | quantity_kg
        Rail Geneva | CEM I   | 58000
    """,
}


def example_draft() -> Draft:
    draft = Draft(name="Template")
    for name, text in _TABLES.items():
        header, *rows = ([c.strip() for c in line.split("|")] for line in text.strip().splitlines())
        draft = draft.with_rows(name, [dict(zip(header, row, strict=True)) for row in rows])
    return draft
