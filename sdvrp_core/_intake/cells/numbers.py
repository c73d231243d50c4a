"""Numbers as offices write them: 27440.5, 27,440.5, 27.440,5, 27'440.5 and 27 440,5."""

import math
import re

_SAME_SIGNS = str.maketrans(
    dict.fromkeys("\u2019\u2018\u02bc\u00b4`\u2032", "'")
    | dict.fromkeys("\u00a0\u202f\u2009\u2007", " ")
    | dict.fromkeys("\u2212\u2013", "-")
    | {chr(ord(sign) + 0xFEE0): sign for sign in "0123456789.,:+-"}  # their full-width forms
)
_NUMBER_AND_UNIT = re.compile(
    r"([+-]? ?[.,]?\d(?:[\d.,' ]*\d)?(?:[eE][+-]?\d+)?)(?:[.,]-{0,2})? ?(\D*|\D*(?:m|yd|ft)3)",
    re.ASCII | re.IGNORECASE,
)
# Ledgers write 28- or (28) for -28. The Swiss 28.- is a round sum.
_MINUS_BEHIND = re.compile(r"([\d.,' ]*\d) ?-( ?[^\d-]\D*3?)?|([\d.,' ]*\d)( ?[^\W\d]+3?) ?-")
_BRACKETED = re.compile(r"\((\d[^()]*)\)([^()]*)")


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    thousands = rf"[1-9]\d{{0,2}}([{other}' ])\d{{3}}(?:\1\d{{3}})*"
    return re.compile(
        rf"[+-]? ?(?=[{mark}]?\d)(?:\d*|{thousands})(?:[{mark}]\d+)?(?:[eE][+-]?\d+)?", re.ASCII
    )


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_DEGREES = re.compile(
    r"([NSEWO])? ?(-?\d+(?:[.,]\d+)?) ?[°º]?"
    r"(?: ?(?<!\d)(\d+(?:[.,]\d+)?) ?'(?: ?(\d+(?:[.,]\d+)?) ?(?:\"|''|\u2033))?)? ?([NSEW])?"
)


def tidy(text: str) -> str:
    """One kind of apostrophe, space and minus."""
    is_plain = text.isascii() and "`" not in text
    return " ".join((text if is_plain else text.translate(_SAME_SIGNS)).split())


def signed(text: str) -> str:
    """A tidy number with its minus in front, wherever it was written."""
    text = tidy(text)
    match = ("-" in text and _MINUS_BEHIND.fullmatch(text)) or _BRACKETED.fullmatch(text)
    return "-" + "".join(filter(None, match.groups())) if match else text


def split_unit(text: str) -> tuple[str, str] | None:
    """ "15,5 t" gives ("15,5", "t"); None if it is no number."""
    if text.isdecimal() and text.isascii() and len(text) < 60:
        return text, ""
    match = _NUMBER_AND_UNIT.fullmatch(signed(text)) if len(text) < 60 else None
    return (match[1], match[2]) if match else None


def readings(number: str) -> dict[str, float]:
    """The value under each decimal mark that can explain the text: "1.234" has two."""
    found = {}
    for mark, pattern in _PATTERNS.items():
        if pattern.fullmatch(number):
            digits = re.sub(rf"[^\deE+\-{mark}]", "", number).replace(",", ".")
            if math.isfinite(value := float(digits)):
                found[mark] = value
    return found


def number_text(value: float) -> str:
    """Text that has one reading only, so 1.234 becomes "1.2340"."""
    text = repr(float(value)).removesuffix(".0")
    return text + "0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text


def degrees(text: str) -> float | None:
    """A latitude or longitude, in decimals or as 46°31'12"N."""
    text = signed(text[:60]).upper()
    if re.search(r"\dE[+-]?\d", text):  # 4.666E+01, where the E is no east
        return readings(text.replace(",", ".")).get(".")
    match = _DEGREES.fullmatch(text.removeprefix("+"))
    if not match or match[1] == "O":  # east in German, west in French
        return None
    whole, minutes, seconds = (
        float((part or "0").replace(",", ".")) for part in match.group(2, 3, 4)
    )
    if minutes >= 60 or seconds >= 60:
        return None
    negative = match[2].startswith("-") or (match[1] or match[5]) in ("S", "W")
    return (abs(whole) + minutes / 60 + seconds / 3600) * (-1 if negative else 1)
