"""Days and plans as compressed, versioned JSON."""

import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any

import msgspec

from sdvrp_core._domain import format1
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan

# An older release skips fields that it does not know. So raise this for a new field that plans
# depend on, as for a changed rule, and convert.
FORMAT = 2
LARGEST_BYTES = 500_000_000
DAMAGED = "The saved data is damaged and cannot be opened. Restore it from a backup."


class UnpackingError(Exception):
    """Its text is a whole message for the user."""


@dataclass(frozen=True)
class Contents:
    day: Day
    plans: tuple[Plan, ...]
    mappings: dict[str, Any]


def pack(day: Day, plans: Sequence[Plan] = (), mappings: Mapping[str, Any] | None = None) -> bytes:
    days, rows = [day], []
    for plan in plans:
        if plan.day not in days:
            days.append(plan.day)
        row = {column.name: getattr(plan, column.name) for column in fields(plan)}
        rows.append(row | {"day": days.index(plan.day)})
    document = {"format": FORMAT, "days": days, "plans": rows, "mappings": dict(mappings or {})}
    if all(map(format1.holds, days)):
        # The very bytes that format 1 gave, by which a study finds its earlier results.
        plain = (msgspec.to_builtins(each, enc_hook=plain_number) for each in days)
        document |= {"format": 1, "days": list(map(format1.trimmed, plain))}
    return zlib.compress(msgspec.json.encode(document, enc_hook=plain_number))


def unpack(packed: bytes, largest_bytes: int = LARGEST_BYTES) -> Contents:
    try:
        stream = zlib.decompressobj()
        text = stream.decompress(packed, largest_bytes)
        if not stream.eof:
            raise UnpackingError(DAMAGED)
        document = msgspec.json.decode(text)
        if document["format"] > FORMAT:
            raise UnpackingError("This was saved by a newer version of the planner. Update it.")
        days = msgspec.convert(document["days"], list[Day], strict=False)
        rows = [row | {"day": days[row["day"]]} for row in document["plans"]]
        plans = msgspec.convert(rows, tuple[Plan, ...], strict=False)
        if document["format"] == 1:
            plans = tuple(map(format1.converted, plans))
        return Contents(days[0], plans, dict(document["mappings"]))
    except (zlib.error, msgspec.DecodeError, LookupError, TypeError, ValueError) as error:
        raise UnpackingError(DAMAGED) from error


def plain_number(value: Any) -> Any:
    """Solvers and table editors hand over NumPy's numbers."""
    if hasattr(value, "item"):
        return value.item()
    raise TypeError(f"{type(value).__name__} cannot be saved")
