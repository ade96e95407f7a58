"""The parts of a Word report in order: title page, contents, conclusion, method, chapters, appendix."""

from __future__ import annotations

import io
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

import docx
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn

from core import VERSION
from core.i18n import _
from core.reports.cell_text import one_line
from core.reports.document import Cell, Column, Report, Section, Table, TitlePage
from core.reports.word import styles
from core.reports.word.body import Heading, WordBody
from core.reports.word.figures import Figures
from core.reports.word.markup import TAB, Piece, field, field_for_word_alone, paragraph, text_runs
from core.reports.word.styles import STYLES, TEXT_HEIGHT
from core.reports.word.tables import table_pieces

_NAMESPACES = (
    nsdecls("w", "m", "r", "wp", "a", "pic", "c")
    + ' xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
    + ' xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml" mc:Ignorable="w15"'
)
_FEW_CHAPTERS = 2  # with more, the contents list only their titles
_MANY_CHAPTERS = 8  # with more, the contents have a page to themselves
# python-docx's empty document comes with its own preview, and a second copy of its styles.
_UNWANTED_PARTS = ("/thumbnail", "/stylesWithEffects")


def word_bytes(report: Report) -> bytes:
    document, page = docx.Document(), report.title_page
    body = WordBody(Figures(document))
    report = replace(
        report, chapters=[replace(each, title=each.full_title or each.title) for each in report.chapters]
    )
    for section in (*report.front, *report.method):
        if not section.appendix:
            body.section(section, 1, new_page=len(report.chapters) > _MANY_CHAPTERS and not body.pieces)
    for chapter in report.chapters:
        body.section(chapter, 1, new_page=len(report.chapters) > 1)
    bibliography = len(body.pieces) if report.bibliography else None
    for section in report.bibliography:
        body.section(section, 1)
    if appendix := list(_appendix(report)):
        body.section(Section(_("Appendix"), appendix), 1, new_page=True)

    depth = 2 if len(report.chapters) <= _FEW_CHAPTERS else 1
    listed = [heading for heading in body.headings if heading.level <= depth]
    filled = STYLES["TOCHeading"].height("") + sum(
        STYLES[f"TOC{each.level}"].height(each.text) for each in listed
    )
    pages = _pages(body.pieces, body.page_starts, filled)
    for heading in listed:
        # LibreOffice would leave it alone at the foot of the page before. A short list may fit there whole.
        if (
            heading.level == 1
            and heading.piece not in (0, bibliography)
            and pages[heading.piece] > pages[heading.piece - 1]
        ):
            body.start_page_at(heading.piece)
    pieces = [*_title_page(page), *_contents(listed, depth, pages), *(piece.xml for piece in body.pieces)]
    # A document may not end in a table.
    pieces += [paragraph("")] * pieces[-1].endswith("</w:tbl>")

    running = " · ".join(filter(None, (page.code, page.title)))
    styles.set_up(document, one_line(running, 110), pages[-1] if pages else 2)
    _set_properties(document, page)
    return _saved(document, pieces)


def _saved(document: Any, pieces: Sequence[str]) -> bytes:
    """With `pieces` in place of its empty body. As a tree they would take twenty times the memory."""
    empty, package, file = document.part, document.part.package, io.BytesIO()
    opening = f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?><w:document {_NAMESPACES}><w:body>'
    closing = f"{document.element.body.sectPr.xml}</w:body></w:document>"
    main = Part(
        empty.partname, empty.content_type, b"".join(map(str.encode, (opening, *pieces, closing))), package
    )
    for key, each in empty.rels.items():
        if not each.reltype.endswith(_UNWANTED_PARTS):
            main.load_rel(each.reltype, each.target_part, key)
    for key, each in list(package.rels.items()):
        if each.target_part is empty or each.reltype.endswith(_UNWANTED_PARTS):
            del package.rels[key]
    package.relate_to(main, RELATIONSHIP_TYPE.OFFICE_DOCUMENT)
    package.save(file)
    return file.getvalue()


def _appendix(report: Report) -> Iterator[Section]:
    for chapter in report.chapters:
        if moved := list(_in_appendix(chapter)):
            yield Section(chapter.title, moved, chapter.number)
    yield from (replace(section, appendix=False) for section in report.method if section.appendix)


def _in_appendix(section: Section) -> Iterator[Section]:
    for block in section.blocks:
        if isinstance(block, Section):
            yield from [replace(block, appendix=False)] if block.appendix else _in_appendix(block)


def _title_page(page: TitlePage) -> Iterator[str]:
    def space(points: int) -> str:
        return f'<w:spacing w:before="{20 * points}"/>'

    yield paragraph(text_runs(one_line(page.office, 300), bold=True), "Subtitle")
    yield paragraph(text_runs(one_line(page.object, 400)), "Subtitle", space(120))
    yield paragraph(text_runs(one_line(page.title, 200)), "Title")
    yield paragraph(text_runs(_("Calculation report"), bold=True), "Subtitle")
    yield paragraph(text_runs(page.subtitle), "Subtitle")
    yield paragraph("", properties=space(50))
    facts = [(Cell(name, tone="quiet"), one_line(value, 200)) for name, value in page.facts]
    yield from (piece.xml for piece in table_pieces(Table("", [Column("")] * 2, facts), roomy=True))
    yield paragraph("", properties=space(40))
    line = "_" * 22
    people = [(role, line, one_line(name, 100) or line) for role, name in page.signatories]
    yield from (piece.xml for piece in table_pieces(Table("", [Column("")] * 3, people), roomy=True))


def _contents(headings: Sequence[Heading], depth: int, pages: Sequence[int]) -> Iterator[str]:
    """A field that Word can renew, filled in so that it reads before anybody has.

    LibreOffice would freeze our estimate of the pages inside that field. Without it, it works them out itself.
    """
    start, end = field_for_word_alone(f'TOC \\o "1-{depth}" \\h \\z')
    yield paragraph(text_runs(_("Contents")), "TOCHeading", "<w:pageBreakBefore/>")
    for heading in headings:
        page = field(f"PAGEREF {heading.bookmark} \\h", pages[heading.piece])
        entry = (
            f'<w:hyperlink w:anchor="{heading.bookmark}">{text_runs(heading.text)}{TAB}{page}</w:hyperlink>'
        )
        content = start * (heading is headings[0]) + entry + end * (heading is headings[-1])
        yield paragraph(content, f"TOC{heading.level}")


def _pages(pieces: Sequence[Piece], starts: set[int], contents: float) -> list[int]:
    """The page of each piece, by the room that they take after the title page and `contents` points."""
    pages: list[int] = []
    page, filled = 2 + int(contents // TEXT_HEIGHT), contents % TEXT_HEIGHT
    for index, piece in enumerate(pieces):
        last = index
        while pieces[last].keeps_next and last + 1 < len(pieces):
            last += 1
        together = sum(each.height for each in pieces[index : last + 1])
        if index in starts or filled + (together if together < TEXT_HEIGHT else piece.height) > TEXT_HEIGHT:
            page, filled = page + 1, 0
        pages.append(page)
        page, filled = (
            page + int((filled + piece.height) // TEXT_HEIGHT),
            (filled + piece.height) % TEXT_HEIGHT,
        )
    return pages


def _set_properties(document: Any, page: TitlePage) -> None:
    properties = document.core_properties
    properties.title, properties.comments = one_line(page.title, 250), ""
    properties.author = properties.last_modified_by = f"HydroRisk {VERSION}"
    properties.created = properties.modified = datetime.now(UTC)
    settings = document.settings.element
    compatibility = settings.find(qn("w:compat"))
    # Word then renews the page numbers of the contents on opening, and does not open in compatibility mode.
    compatibility.addprevious(parse_xml(f'<w:updateFields {nsdecls("w")} w:val="true"/>'))
    for setting in compatibility.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")
