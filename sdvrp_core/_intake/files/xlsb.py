"""Survey an xlsb workbook. Its parts are lists of binary records ([MS-XLSB], section 2.1.4)."""

import struct
from collections.abc import Iterator
from zipfile import ZipFile

from sdvrp_core._intake import limits
from sdvrp_core._intake.cells.grid import error_cell
from sdvrp_core._intake.files.looks import PLAIN, Look, Run, format_unit, runs_from
from sdvrp_core._intake.files.survey import Survey, read_part, related_parts

_ROW, _BLANK, _SHARED_TEXT, _TEXT_ITEM, _SHEET, _MERGE = 0, 1, 7, 19, 156, 176
_FONT, _FORMAT, _STYLE, _CELL_STYLES, _RICH_CELL = 43, 44, 47, 617, 62
_CELLS, _SHORT_CELLS, _ERROR_CELLS = {*range(1, 12), _RICH_CELL}, range(12, 19), (3, 11)
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


def survey_xlsb(archive: ZipFile, book: str) -> Iterator[Survey]:
    parts = related_parts(archive, book)
    strings = _records(read_part(archive, "xl/sharedStrings.bin"))
    texts = [body for kind, body in strings if kind == _TEXT_ITEM]
    styles = _Styles(read_part(archive, "xl/styles.bin"))
    text_size = 0
    for kind, body in _records(read_part(archive, book)):
        if kind == _SHEET:
            relation, end = _wide_text(body, 8)
            survey = Survey(_wide_text(body, end)[0])
            data = read_part(archive, parts.get(relation, ""))
            text_size += _survey_sheet(data, survey, texts, styles)
            limits.check_unpacked(text_size)
            yield survey


class _Styles:
    def __init__(self, data: bytes) -> None:
        self.looks: dict[int, Look] = {}
        self.struck_fonts: set[int] = set()
        fonts, codes = 0, {}
        for kind, body in _records(data):
            if kind == _FONT:
                self.struck_fonts |= {fonts} if body[2] & 0x08 else set()
                fonts += 1
            elif kind == _FORMAT:
                codes[int.from_bytes(body[:2], "little")] = _wide_text(body, 2)[0]
            elif kind == _CELL_STYLES:  # those before it are the named styles
                self.looks.clear()
            elif kind == _STYLE:
                _, code, font = struct.unpack_from("<3H", body)
                look = Look(font in self.struck_fonts, format_unit(codes.get(code, "")))
                self.looks[len(self.looks)] = look

    def runs(self, rich: bytes) -> list[Run]:
        if not (self.struck_fonts and rich[0] & 1):
            return []
        text, at = _wide_text(rich, 1)
        fonts = struct.iter_unpack("<2H", rich[at + 4 : at + 4 + 4 * _number(rich, at)])
        return runs_from(text, ((start, font in self.struck_fonts) for start, font in fonts))


def _survey_sheet(data: bytes, survey: Survey, texts: list[bytes], styles: _Styles) -> int:
    """Fill in the survey, and return the size of the shared texts that the sheet shows."""
    row = column = text_size = 0
    for kind, body in _records(data):
        if kind == _ROW:
            row, column = _number(body, 0), -1
            if len(body) > 11 and body[11] & 0x10:
                survey.hidden_rows.add(row + 1)
        elif kind in _CELLS or kind in _SHORT_CELLS:
            if kind in _SHORT_CELLS:  # the same, without the column: it follows the last one
                kind, column = kind - 11, column + 1
            else:
                column, body = _number(body, 0), body[4:]
            if kind == _BLANK:
                continue
            survey.reach(row + 1, column + 1)
            look, value = styles.looks.get(_number(body, 0) & 0xFFFFFF, PLAIN), body[4:]
            if kind in _ERROR_CELLS:
                survey.put(row, column, error_cell(_ERRORS.get(value[0], "#N/A")))
            elif kind == _SHARED_TEXT:
                value = texts[_number(value, 0)]
                text_size += len(value) // 2
            is_text = kind in (_SHARED_TEXT, _RICH_CELL)
            survey.note(row, column, look, styles.runs(value) if is_text else ())
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            survey.merged.append((top, left, bottom, right))
    return text_size


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = count = 0
    while at < len(data):
        kind, at = _varying_number(data, at)
        size, at = _varying_number(data, at)
        yield kind, data[at : at + size]
        at, count = at + size, count + 1
        if count > limits.FILE_CELLS:
            limits.check_cells(count)


def _varying_number(data: bytes, at: int) -> tuple[int, int]:
    value = 0
    for shift in (0, 7, 14, 21):
        byte, at = data[at], at + 1
        value |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    return value, at


def _number(body: bytes, at: int) -> int:
    return int.from_bytes(body[at : at + 4], "little")


def _wide_text(body: bytes, at: int) -> tuple[str, int]:
    length = _number(body, at)
    end = at + 4 + (0 if length == 0xFFFFFFFF else 2 * length)
    return body[at + 4 : end].decode("utf-16-le"), end
