"""Read the zipped workbooks: xlsx, xlsm, xlsb and ods."""

import io
from collections.abc import Iterable
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from sdvrp_core._intake import limits
from sdvrp_core._intake.cells.grid import Grid
from sdvrp_core._intake.files.ods import survey_ods
from sdvrp_core._intake.files.survey import Survey
from sdvrp_core._intake.files.xlsb import survey_xlsb
from sdvrp_core._intake.files.xlsx import survey_xlsx
from sdvrp_core._intake.problems import RefusedError


def read_zipped(data: bytes) -> list[Grid]:
    surveys: dict[str, Survey] = {}
    with ZipFile(io.BytesIO(data)) as archive:
        _check_size(archive)
        cells = 0
        for survey in _surveys(archive):
            surveys[survey.sheet] = survey
            cells += survey.rows * survey.columns
            limits.check_cells(cells)
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        return [
            _grid(book, surveys[sheet.name], hidden=sheet.visible != SheetVisibleEnum.Visible)
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        ]


def _check_size(archive: ZipFile) -> None:
    parts = archive.infolist()
    limits.check_unpacked(sum(part.file_size for part in parts))
    limits.check_sheets(len(parts))
    # A part that is longer than it claims fails its checksum here, at the size that it claims.
    if archive.testzip() is not None:
        raise ValueError("a part is damaged")


def _surveys(archive: ZipFile) -> Iterable[Survey]:
    names = {name.replace("\\", "/").lower() for name in archive.namelist()}
    if "xl/workbook.xml" in names:
        return survey_xlsx(archive, "xl/workbook.xml")
    if "xl/workbook.bin" in names:
        return survey_xlsb(archive, "xl/workbook.bin")
    if "content.xml" in names:
        return survey_ods(archive)
    raise RefusedError(
        "This is an archive or a document, and no spreadsheet. Unpack it, or save the table as "
        "xlsx or csv."
    )


def _grid(book: CalamineWorkbook, survey: Survey, *, hidden: bool) -> Grid:
    sheet = book.get_sheet_by_name(survey.sheet)
    if merged := sheet.merged_cell_ranges:
        survey.merged = [(*start, *end) for start, end in merged]
    return survey.grid(sheet.to_python(skip_empty_area=False), hidden=hidden)
