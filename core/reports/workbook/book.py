"""The sheets of a report: the summary, one for each chapter, and the method."""

from __future__ import annotations

import io
from itertools import zip_longest

from xlsxwriter import Workbook

from core import VERSION
from core.i18n import _
from core.reports.cell_text import one_line
from core.reports.charts import ChartMaker
from core.reports.document import Block, Cell, Column, Report, Section, Table, TitlePage, pruned
from core.reports.workbook.rows import Formats
from core.reports.workbook.sheet import SheetWriter, live_note
from core.reports.workbook.text import sheet_title


def workbook_bytes(report: Report) -> bytes:
    file, page = io.BytesIO(), report.title_page
    workbook = Workbook(file, {"in_memory": True})
    workbook.set_properties({"title": one_line(page.title, 250), "author": f"HydroRisk {VERSION}"})

    tables = (block for section in report.front for block in section.blocks if isinstance(block, Table))
    linked = {cell.link for table in tables for _row, cells in table.filled() for cell in cells}
    others = [
        (Cell(chapter.name, link=chapter.number),)
        for chapter in report.chapters
        if chapter.number not in linked
    ]
    ending: list[Block] = (
        [live_note(), Table(_("Further sheets"), [Column("")], others)] if report.chapters else []
    )
    front = pruned([_title_block(page), *report.front, *ending])
    sheets = [(_("Summary"), Section(page.title, front, subtitle=page.subtitle))]
    sheets += [(chapter.name, chapter) for chapter in report.chapters]
    if last := [*report.method, *report.bibliography]:
        sheets.append(
            (_("Method and assumptions"), Section(_("Method and assumptions"), last, subtitle=page.title))
        )

    titles: list[str] = []
    for name in (*(name for name, _section in sheets), _("Chart data")):
        titles.append(sheet_title(name, titles))
    *worksheets, data = map(workbook.add_worksheet, titles)
    data.hide()
    formats, charts = Formats(workbook), ChartMaker(workbook, data)
    tabs = {
        section.number: title
        for (_name, section), title in zip(sheets, titles, strict=False)
        if section.number
    }
    for worksheet, (_name, section) in zip(worksheets, sheets, strict=True):
        SheetWriter(worksheet, formats, charts, tabs, worksheet is worksheets[0]).write(section, page.title)
    workbook.close()
    return file.getvalue()


def _title_block(page: TitlePage) -> Table:
    """The facts, and beside them the people, each with a line to sign on."""
    facts = [
        (Cell(name, tone="quiet"), value)
        for name, value in ((_("Office"), page.office), (_("Object"), page.object), *page.facts)
    ]
    signature = Cell(f"{_('Signature')} {'_' * 24}", tone="quiet")
    people = [(Cell(role, tone="quiet"), name, signature) for role, name in page.signatories]
    rows = [[*(fact or ("", "")), *(person or ())] for fact, person in zip_longest(facts, people)]
    return Table("", [Column("")] * 5, rows)
