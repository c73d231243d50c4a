"""Numbers and lists as a dispatcher would say them."""

from collections.abc import Iterable


def clock(minutes: int) -> str:
    return f"{minutes // 60:02d}:{minutes % 60:02d}"


def hours(minutes: float) -> str:
    whole, rest = divmod(round(abs(minutes)), 60)
    sign = "-" if round(minutes) < 0 else ""
    return f"{sign}{whole:,} h {rest:02d} min" if whole else f"{sign}{rest} min"


def tonnes(kg: float) -> str:
    return f"{kg / 1000:,.3f}".rstrip("0").rstrip(".") + " t"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(names: Iterable[str], most: int = 6, joint: str = "and") -> str:
    shown = list(names)
    if len(shown) > most:
        shown = [*shown[: most - 1], f"{len(shown) - most + 1} more"]
    return f" {joint} ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))
