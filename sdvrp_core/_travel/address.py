"""Postcode, town and country, taken apart in whichever cells they stand."""

import re
import unicodedata
from typing import NamedTuple

from sdvrp_core._travel.geonames.countries import country_code

_DIGITS = r"\d{2,5}-\d{3,4}|\d{3} \d{2,3}|\d{5} \d{5}|\d{3,8}"  # 00-950, 114 55, 1400
_LETTERS = (  # K1A 0B1, D02 X285, and SW1A 1AA or its first half
    r"(?:[A-Z]\d[A-Z] ?\d[A-Z]\d|[A-Z]\d[\dW] ?[A-Z](?=\w*\d)\w{3}"
    r"|[A-Z]{1,2}\d[A-Z\d]?(?: ?\d[A-Z]{2})?)\b"
)
_LEADING = re.compile(
    rf"(?:(?P<prefix>[A-Z]{{1,3}})[-\s]*)??(?P<code>{_LETTERS}|{_DIGITS})(?:\.0)?(?![\d.])"
    r"(?:(?<=\d{4}) ?[A-Z]{2}$)?[\s,]*(?P<town>.*)",  # the letters of 1012 AB are not listed
    re.IGNORECASE,
)
_TRAILING = re.compile(rf"(.*?)[\s,(]+({_LETTERS}|{_DIGITS})\)?", re.IGNORECASE)


class Address(NamedTuple):
    postcode: str
    town: str
    country: str  # its code; else empty, or as it was typed


def read_address(postcode: str | None, town: str | None, country: str | None) -> Address:
    """Also takes apart "CH-1400 Yverdon" and "Austin, TX 78701, USA"."""
    postcode, town, country = (_plain(text or "") for text in (postcode, town, country))
    country = country_code(country) or country
    rest, comma, last = (part.strip() for part in town.rpartition(","))
    # Two letters are more often a region, and so is the Georgia of "Atlanta, Georgia".
    is_named = comma and len(last) > 2 and last.casefold() != "georgia"
    if is_named and (named := country_code(last)) and country in ("", named):
        town, country = rest, named
    if parts := _leading(town, country):
        town, country, postcode = parts.town, parts.country, postcode or parts.postcode
    elif match := _TRAILING.fullmatch(town):
        town, postcode = match[1], postcode or match[2]
    if parts := _leading(postcode, country):
        postcode, town, country = parts.postcode, town or parts.town, parts.country
    return Address(postcode, re.sub(r"(?i)\s*\bcedex\b.*", "", town), country)


def _plain(text: str) -> str:
    """With ordinary digits and hyphens for wide ones, and without Japan's postal mark."""
    text = unicodedata.normalize("NFKC", text).replace("\u3012", "")
    return re.sub(r"(?<=\d)[\u2010-\u2015\u2212\u30fc](?=\d)", "-", text).strip()


def _leading(text: str, country: str) -> Address | None:
    """Letters before the digits name the country, unless they are part of its postcodes."""
    if not (match := _LEADING.fullmatch(text)):
        return None
    if prefix := match["prefix"]:
        if country in ("AR", "IE", "MT") and country_code(prefix) != country:
            return None
        if not (named := country_code(prefix)):
            return None
        country = country or named
    return Address(match["code"], match["town"], country)
