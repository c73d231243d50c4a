"""Give each column of a table at most one column of the sheet."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from sdvrp_core._domain.words import listed
from sdvrp_core._intake.cells.grid import Grid, folded, quoted
from sdvrp_core._intake.layout.header_row import Header
from sdvrp_core._intake.layout.headers import stated_unit
from sdvrp_core._intake.layout.spread import columns_of
from sdvrp_core._intake.schema.column import Column, Table
from sdvrp_core._intake.schema.values import read_values


@dataclass
class ColumnMap:
    columns: dict[int, Column] = field(default_factory=dict)  # by index in the grid
    units: dict[int, str | None] = field(default_factory=dict)
    dismissed: set[int] = field(default_factory=set)  # left out by hand
    clashes: list[str] = field(default_factory=list)


def assign(
    grid: Grid, header: Header, table: Table, labels: Mapping[int, str], choice: Mapping[str, Any]
) -> ColumnMap:
    known = {column.name: column for column in columns_of(table)}
    chosen, chosen_units = (
        {folded(label): value for label, value in choice.get(part, {}).items()}
        for part in ("columns", "units")
    )
    result = ColumnMap()
    claims: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for index, label in labels.items():
        match, text = header.matches.get(index), header.texts.get(index, "")
        name = chosen.get(folded(label), match.column if match else None)
        if name == "":
            result.dismissed.add(index)
        elif name in known:
            by_header = match and match.column == name
            claims[name].append(
                (match.rank if match and folded(label) not in chosen else -1, index)
            )
            stated = match.unit if match and by_header else stated_unit(known[name].kind, text)
            unit = chosen_units.get(folded(label))
            result.units[index] = unit if unit in known[name].units else stated

    rows = grid.rows[header.body :]
    for name, ranked in claims.items():
        if len(ranked) > 1 and min(ranked)[0] >= 0:
            ranked = [(r, i) for r, i in ranked if any(row.at(i) != "" for row in rows)] or ranked
        rivals = [index for rank, index in sorted(ranked) if rank == min(ranked)[0]]
        result.columns[rivals[0]] = known[name]
        if len(rivals) > 1:
            readings = []
            for index in rivals:
                cells = [row.at(index) for row in rows]
                values = read_values(known[name], cells, result.units[index]).by_cell
                readings.append([values[cell] for cell in cells])
            if any(reading != readings[0] for reading in readings):
                result.clashes.append(
                    f"The columns {listed(quoted(labels[index]) for index in rivals)} could each "
                    f"be {name}, and they differ. Rename or delete the one that does not count."
                )
    result.columns = dict(sorted(result.columns.items()))
    return result
