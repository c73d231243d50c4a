"""The columns and settings in words, for the template's guide and for the manual."""

from sdvrp_core._intake.cells.grid import text_of
from sdvrp_core._intake.schema.column import Column, Table
from sdvrp_core._intake.schema.settings import SETTINGS, Setting
from sdvrp_core._intake.schema.tables import CUSTOMER_DETAILS, ORDERS, TABLES, TRIPS

COLUMN_HEADINGS = ("Column", "Holds", "If empty", "Meaning")
SETTING_HEADINGS = ("Setting", "Holds", "Default", "Meaning")
_HOLDS = {
    "names": "names, as a; b",
    "flag": "yes or no",
    "duration": "minutes",
    "mileage": "money",
    "clock": "HH:MM",
    "date": "YYYY-MM-DD",
    "bays": "number",
    "moment": "HH:MM, or minutes after midnight",
    "spans": "HH:MM-HH:MM, as a; b",
    "window": "HH:MM-HH:MM",
    "kind": "factory, rail or yard",
    "when": "start, end or HH:MM",
    "priority": "number",
    "value": "see the settings",
}


def holds(column: Column) -> str:
    return _HOLDS.get(column.kind) or column.unit or column.kind


def own_columns(table: Table) -> list[Column]:
    """Without those that an order list may borrow from Customers."""
    borrowed = {column.name for column in CUSTOMER_DETAILS} if table is ORDERS else set()
    return [column for column in table.columns if column.name not in borrowed]


def column_row(column: Column) -> tuple[str, ...]:
    return (
        column.name,
        holds(column),
        "required" if column.required else column.default,
        column.meaning,
    )


def setting_row(setting: Setting) -> tuple[str, ...]:
    kind = "number, auto or none" if setting.kind == "limit" else holds(setting.column)
    kind = ", ".join(setting.choices) or kind
    return setting.name, kind, text_of(setting.default) or "empty", setting.help


def manual_tables() -> str:
    """The part of docs/tables.md that follows from the declaration."""
    parts = []
    for table in (*TABLES.values(), TRIPS):
        title = f"### {table.name}{' (required)' if table.required else ''}"
        parts += [
            title,
            table.meaning,
            _markdown(COLUMN_HEADINGS, list(map(column_row, table.columns))),
        ]
        if table.name == "Settings":
            parts.append(_markdown(SETTING_HEADINGS, list(map(setting_row, SETTINGS.values()))))
    return "\n\n".join(parts)


def _markdown(headings: tuple[str, ...], rows: list[tuple[str, ...]]) -> str:
    lines = [headings, ("---",) * len(headings), *((f"`{name}`", *rest) for name, *rest in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


if __name__ == "__main__":
    print(manual_tables())
