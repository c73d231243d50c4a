"""Bytes to text."""

import codecs
import re
from typing import NamedTuple

from sdvrp_core._intake.cells.grid import quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ"
_CENTRAL = "áâäăąçćčďđéęěëíîĺľłńňóôőöŕřśşšţťúůűüýźżžß"
_PAGES = {
    "cp1252": ("Windows Western (1252)", _WESTERN + "šž"),
    "mac_roman": ("Mac Roman", _WESTERN),
    "cp850": ("DOS Western (850)", _WESTERN),
    "cp1250": ("Windows Central European (1250)", _CENTRAL),
}
_ALPHABETS = {
    "cp1251": "Windows Cyrillic (1251)",
    "koi8-r": "Cyrillic (KOI8-R)",
    "cp866": "DOS Cyrillic (866)",
    "cp1253": "Windows Greek (1253)",
    "cp1255": "Windows Hebrew (1255)",
    "cp1256": "Windows Arabic (1256)",
    "cp874": "Windows Thai (874)",
    "cp932": "Japanese (Shift JIS)",
    "euc_jis_2004": "Japanese (EUC)",
    "gb18030": "Simplified Chinese (GBK)",
    "big5hkscs": "Traditional Chinese (Big5)",
    "cp949": "Korean (949)",
}
_FRAME = re.compile(rb"\xc4{5,}|\xcd{5,}")  # the lines that DOS draws
_DRAWN = re.compile(rb"[\xb3-\xda]")
_SIGNS = "’\u2018“”«»–—°º€£×²³·…\u00a0\u00b4"
_SAMPLE = 200_000
_DECLARATION = re.compile(r"""<(?:meta|\?xml)\b[^<>]*(?:charset|encoding)=["']?([\w-]+)""", re.I)
# Windows writes its own, wider page under the standard's name.
_AS_WRITTEN = {
    "big5": "big5hkscs",
    "euc_jp": "euc_jis_2004",
    "iso8859-1": "cp1252",
    "shift_jis": "cp932",
    "gb2312": "gb18030",
    "euc_kr": "cp949",
}


class Decoded(NamedTuple):
    text: str
    encoding: str
    warnings: tuple[str, ...] = ()


def decode(data: bytes, declared: str | None = None) -> Decoded | None:
    """The text, or None if the bytes are no text. A page may also declare its encoding itself."""
    if data.startswith((b"%PDF", b"{\\rtf")):
        return None
    if wide := _wide_encoding(data):
        decoded = Decoded(data.decode(wide, errors="replace"), wide[:6].upper())
    else:
        decoded = _narrow(data.removeprefix(codecs.BOM_UTF8), declared)
    text = decoded.text.rstrip("\x00\x1a").lstrip("\ufeff")
    sample = text[:_SAMPLE]
    binary = len(re.findall(r"[\x00-\x08\x0e-\x19\x1b-\x1f\ufffd]", sample)) > 2 + len(sample) / 50
    return None if binary else decoded._replace(text=text)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    for encoding, zeros in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if zeros.count(0) > len(zeros) * 0.7 and head.count(0) < len(head) * 0.6:
            return encoding
    return None


def _narrow(data: bytes, declared: str | None) -> Decoded:
    text = data.decode("utf-8", errors="surrogateescape")
    if not re.search("[\udc80-\udcff]", text):
        return Decoded(text, "UTF-8")
    sample = text[:_SAMPLE]
    if page := _declared_page(declared, sample):
        return Decoded(data.decode(page, errors="replace"), _name(page))
    top = data[:_SAMPLE]
    is_framed = len(_FRAME.findall(top)) > 1
    page = _other_alphabet(_DRAWN.sub(b";", top) if is_framed else top, sample)
    if (
        not (page or is_framed) and len(re.findall("[\u00c0-\u017f]", sample)) >= 2
    ):  # rows from two programs
        name = "UTF-8 mixed with Windows Western (1252)"
        strays = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(256)}
        text = text.translate(strays)
    else:
        page = page or ("cp850" if is_framed else _latin_page(top))
        name = _name(page)
        text = data.decode(page, errors="replace")
    example = re.search(r"[A-Za-z]{0,20}[^\x00-\x7f]\w{0,20}", text)
    warning = (
        f"The file does not state its encoding, and was read as {name}. If "
        f"{quoted(example and example[0])} looks wrong, save it as CSV UTF-8."
    )
    return Decoded(text, name, (warning,))


def _name(page: str) -> str:
    return _PAGES[page][0] if page in _PAGES else _ALPHABETS.get(page, page)


def _declared_page(declared: str | None, text: str) -> str | None:
    """For bytes that are no UTF-8, so that a claim to be is passed over."""
    found = _DECLARATION.search(text[:4000])
    try:
        page = codecs.lookup(declared or (found[1] if found else "")).name
    except (LookupError, ValueError):
        return None
    page = _AS_WRITTEN.get(page, page)
    return page if re.match(r"cp\d|iso8859|koi8|mac|gb|big5|euc", page) else None


def _other_alphabet(sample: bytes, as_utf8: str) -> str | None:
    """Latin accents stand alone or in pairs among plain letters. Other letters fill whole words."""
    cells = [cell for cell in re.split(rb'[\t-\r,;<>"]', sample) if not cell.isascii()]
    high = len(re.findall(rb"[\x80-\xff]", sample))
    in_words = re.findall(
        rb"(?<![A-Za-z])(?:[\x80-\xff]{2,}|[\x81-\xfe][@-~](?=[\x80-\xff]))+", sample
    )
    strays = len(re.findall("[\udc80-\udcff]", as_utf8))
    if 2 * sum(map(len, in_words)) <= high or strays < len(re.findall("[\u00c0-\u017f]", as_utf8)):
        return None
    import chardet

    found = chardet.detect(b" ".join(cells), include_encodings=[*_ALPHABETS, *_PAGES])["encoding"]
    page = codecs.lookup(found or "ascii").name
    page = _AS_WRITTEN.get(page, page)
    return page if page in _ALPHABETS else None


def _latin_page(sample: bytes) -> str:
    """The code page under which the words look most like words.

    A general detector does worse on a short list of names.
    """
    odd = {
        page: _oddities(sample.decode(page, errors="replace"), letters)
        for page, (_, letters) in _PAGES.items()
    }
    return min(odd, key=odd.__getitem__)


def _oddities(text: str, letters: str) -> int:
    count = 0
    for match in re.finditer(r"[^\x00-\x7f]", text):
        before, sign, after = (
            text[at : at + 1] for at in range(match.start() - 1, match.end() + 1)
        )
        if sign.lower() in letters:
            count += sign.isupper() and (before.islower() or (before.isalpha() and after.islower()))
            count += sign.islower() and sign != "ß" and before.isupper() and after.isupper()
            count += sign == "œ" and after not in ("u", "i")  # rather the Polish ś
        elif sign in _SIGNS:
            count += (
                (before.isalpha() or sign in "£³")
                and after.isalpha()
                and sign not in "’\u00a0\u00b4–"
            )
        else:
            count += 2
    return count
