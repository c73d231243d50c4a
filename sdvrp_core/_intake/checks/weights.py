"""The weight of what was given in bare tons, or by volume."""

from collections.abc import Iterator
from dataclasses import replace

from sdvrp_core._domain.settings import Settings
from sdvrp_core._intake.cells.grid import Fault, quoted
from sdvrp_core._intake.cells.units import TON, TONS, Nominal
from sdvrp_core._intake.checks.records import Log, Record, Records
from sdvrp_core._intake.schema.amounts import checked
from sdvrp_core._intake.schema.column import Column
from sdvrp_core._intake.schema.tables import DENSITY, TABLES
from sdvrp_core._intake.schema.values import read_values, value_text

_WATER = 1000  # kg/m³
_Amount = tuple[Record, Column, Nominal]


def weigh(records: Records, settings: Settings, log: Log, *, ton_is_set: bool) -> Settings:
    """Turn each such amount into kg. The settings gain the ton that an answer has chosen."""
    amounts = list(_amounts(records))
    tons = [amount for amount in amounts if amount[2].unit == TON]
    answers = (record.table.answer(TON, list(TONS)) for record, _, _ in tons)
    if not ton_is_set and (answer := next(filter(None, answers), None)):
        settings = replace(settings, **{TON: answer})  # type: ignore[arg-type]
    for record, column, kg in tons:
        _store(record, column, kg, TONS[settings.ton] / TONS["metric"], log)
        _tell_ton(record, column, settings.ton, log, may_ask=not ton_is_set)
    densities = _Densities(records, settings.density, log)
    for record, column, kg in amounts:
        if kg.unit != TON and (density := densities.of(record, column)):
            _store(record, column, kg, density / _WATER, log)
    return settings


def _amounts(records: Records) -> Iterator[_Amount]:
    for name, table in TABLES.items():
        for column in (column for column in table.columns if column.kind == "mass"):
            for record in records[name]:
                if isinstance(kg := record[column.name], Nominal):
                    yield record, column, kg


def _store(record: Record, column: Column, kg: Nominal, factor: float, log: Log) -> None:
    value = checked(column, value_text(kg), round(kg * factor, 6))
    if isinstance(value, Fault):
        log.error(record, column.name, value.message)
    else:
        record.values[column.name] = value


def _tell_ton(record: Record, column: Column, ton: str, log: Log, *, may_ask: bool) -> None:
    others = [other for other in TONS if other != ton]
    message = (
        f"A ton was read as a {ton} ton of {TONS[ton]:,.0f} kg. If {' or '.join(others)} tons are "
        "meant, say so, or change the setting ton."
    )
    question, choices = (TON, others) if may_ask else ("", [])
    log.warnings.append(record.table.ask(question, message, choices, (), column.name))


class _Densities:
    """From Products, else from an answer, else from the setting. Each is asked for once."""

    def __init__(self, records: Records, usual: float | None, log: Log) -> None:
        self._usual, self._log = usual, log
        self._listed = {record["product"]: record["density"] for record in records["Products"]}
        self._ordered = list(dict.fromkeys(order["product"] for order in records["Orders"]))
        self._found: dict[str | None, float | None] = {}

    def of(self, record: Record, column: Column) -> float | None:
        if record.table.name != "Trucks":
            return self._of_product(record["product"], record, column)
        found = {self._of_product(product, record, column) for product in self._ordered}
        if len(found) > 1 and None not in found:
            message = (
                "It is a volume, and the day's products differ in density, so it is no one weight. "
                "Give the payload in t or kg."
            )
            self._log.error(record, column.name, message)
        return found.pop() if len(found) == 1 else None

    def _of_product(self, product: str | None, record: Record, column: Column) -> float | None:
        if product not in self._found:
            self._found[product] = self._find(product, record, column)
        return self._found[product]

    def _find(self, product: str | None, record: Record, column: Column) -> float | None:
        table, listed = record.table, self._listed.get(product)
        question = f"density of {product}" if product else "density"
        what = quoted(product) if product else "the goods"
        answer = None if listed else table.answer(question)
        given = read_values(DENSITY, [answer]).by_cell[answer] if answer else None
        if not isinstance(given, Fault) and (density := listed or given or self._usual):
            message = f"Volumes of {what} were weighed at {density:,.10g} kg/m³."
            # An answer can be given anew; a table or a setting is changed where it stands.
            self._log.warnings.append(
                table.ask(question * bool(given), message, (), (), column.name)
            )
            return float(density)
        message = given.message if isinstance(given, Fault) else "It holds volumes."
        where = "in the column density of Products" if product else "in the setting density"
        message += f" Say what a m³ of {what} weighs, like 1400 kg/m³, here or {where}."
        self._log.problems.append(table.ask(question, message, (), (), column.name))
        return None
