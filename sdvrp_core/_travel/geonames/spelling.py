"""How people write towns and postcodes, reduced to one form."""

import re
import unicodedata

_SHORT = {"saint": "st", "sankt": "st", "sainte": "ste", "san": "s", "santa": "s", "bei": "b"}
_SHORT |= {"mount": "mt", "fort": "ft"}
_LETTERS = str.maketrans(
    {"œ": "oe", "æ": "ae", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "\u0131": "i"}
)
# Where GeoNames lists districts only, or people add a prefix: the part that counts.
_LISTED_PART = {
    **dict.fromkeys(("GB", "GG", "IM", "JE"), r"([A-Z]{1,2}\d[A-Z\d]?)\d[A-Z]{2}"),
    "AR": r"[A-Z](\d{4})(?:[A-Z]{3})?",
    "BR": r"(\d{4,5})\d{3}",
    "CA": r"([A-Z]\d[A-Z])\d[A-Z]\d",
    "IE": r"([A-Z]\d[\dW])\w{4}",
    "LU": r"LU?(\d+)",
    "MT": r"([A-Z]{3})\d{4}",
    "NL": r"(\d{4})[A-Z]{2}",
    "US": r"(\d{4,5})\d{4}",
}


def town_key(name: str) -> str:
    """The same for Zürich, Zuerich and ZURICH, and for St-Prex and Saint Prex."""
    plain = name.casefold()
    if not plain.isascii():
        letters = unicodedata.normalize("NFKD", plain.translate(_LETTERS))
        plain = "".join(c for c in letters if not unicodedata.combining(c))
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=[aou])e+", "", plain))
    return " ".join(_SHORT.get(word, word) for word in words)


def postcode_key(postcode: str, country: str = "") -> str:
    """The same for 00-950 and 00950, for LV-1050 and 1050, and for SW1A 1AA and SW1A."""
    code = re.sub(r"[\W_]", "", postcode.upper())
    if match := re.fullmatch(_LISTED_PART.get(country, rf"{country}(\d+)"), code):
        return match[1]
    return code
