"""How people write towns, postcodes and countries, reduced to one form."""

import re
import unicodedata
from typing import NamedTuple

_COUNTRY_WORDS = {
    "CH": "ch che switzerland suisse schweiz svizzera suiza",
    "LI": "li lie fl liechtenstein",
    "DE": "de deu d germany deutschland allemagne germania alemania",
    "AT": "at aut a austria osterreich autriche",
    "FR": "fr fra f france frankreich francia",
    "IT": "it ita i italy italia italien italie",
}
COUNTRIES = tuple(_COUNTRY_WORDS)
_CODES = {word: code for code, words in _COUNTRY_WORDS.items() for word in words.split()}
_SHORT = {"saint": "st", "sankt": "st", "sainte": "ste", "san": "s", "santa": "s", "bei": "b"}
_POSTCODE = re.compile(r"(?:([A-Za-z]{1,3})[-\s]*)?(\d{3,5})(?:\.0)?(?![\d.])[\s,]*(.*)")
_TRAILING_POSTCODE = re.compile(r"(.*?)[\s,(]+(\d{4,5})\)?")


class Address(NamedTuple):
    postcode: str
    town: str
    country: str  # a code of COUNTRIES; else empty, or as it was typed


def town_key(name: str) -> str:
    """The same for Zürich, Zuerich and ZURICH, and for St-Prex and Saint Prex."""
    letters = unicodedata.normalize("NFKD", name.casefold().replace("œ", "oe"))
    plain = "".join(c for c in letters if not unicodedata.combining(c))
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=[aou])e+", "", plain))
    return " ".join(_SHORT.get(word, word) for word in words)


def country_code(name: str) -> str | None:
    return _CODES.get(town_key(name).replace(" ", ""))


def read_address(postcode: str | None, town: str | None, country: str | None) -> Address:
    """Also takes apart "CH-1400 Yverdon", in whichever of the two cells it stands."""
    postcode, town, country = ((text or "").strip() for text in (postcode, town, country))
    rest, comma, last = town.rpartition(",")
    if comma and len(last.strip()) > 3 and country_code(last):
        town, country = rest, country or last
    if match := _POSTCODE.fullmatch(town):
        town, country, postcode = match[3], country or match[1] or "", postcode or match[2]
    elif match := _TRAILING_POSTCODE.fullmatch(town):
        town, postcode = match[1], postcode or match[2]
    if match := _POSTCODE.fullmatch(postcode):
        postcode, town, country = match[2], town or match[3], country or match[1] or ""
    town = re.sub(r"(?i)\s*\bcedex\b.*", "", town)
    return Address(postcode, town, country_code(country) or country)
