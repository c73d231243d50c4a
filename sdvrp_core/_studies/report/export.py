"""A study as a workbook, or as one page that opens without a network."""

from collections.abc import Iterator
from dataclasses import replace

from sdvrp_core._domain.words import counted
from sdvrp_core._present.exports import page
from sdvrp_core._present.exports.workbook import workbook_bytes
from sdvrp_core._present.tables.table import Column, Table
from sdvrp_core._present.words.method import METHOD_TITLE
from sdvrp_core._present.words.names import for_programs
from sdvrp_core._studies.report.charts import study_charts
from sdvrp_core._studies.report.summary import headline
from sdvrp_core._studies.report.tables import all_runs_table, study_method, study_tables
from sdvrp_core._studies.results import Study

LONGEST_OPEN_TABLE = 35


def study_xlsx(study: Study) -> bytes:
    tables = study_tables(study)
    lines = [
        *headline(study),
        *(f"{part.title}: {part.note}" for part in tables),
        *study_method(study),
    ]
    summary = Table("Summary", (Column("Summary"),), [(line,) for line in lines])
    runs = all_runs_table(study).without_empty_columns()
    sheets = (replace(part.table, name=for_programs(part.title)) for part in tables)
    return workbook_bytes([summary, *sheets, runs])


def study_html(study: Study) -> bytes:
    title = f"Study of {counted(len(study.days), 'day')}"
    return page.page(title, _blocks(study)).encode()


def _blocks(study: Study) -> Iterator[str]:
    first, *rest = headline(study)
    yield page.paragraph(first, "lead")
    yield page.bullets(rest)
    charts = study_charts(study)
    for part in study_tables(study):
        yield page.heading(part.title)
        yield page.paragraph(part.note, "note")
        if part.title in charts:
            yield page.chart(charts[part.title])
        rows, table = len(part.table.rows), page.table(part.table)
        yield page.folded(f"All {rows:,} rows", table) if rows > LONGEST_OPEN_TABLE else table
    yield page.folded(METHOD_TITLE, page.bullets(study_method(study)))
