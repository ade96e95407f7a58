"""Makes Word reports and reads them back."""

import io

import docx

from core.reports.content.report import build_report
from core.reports.content.scope import WHOLE
from core.reports.word import word_bytes
from tests.support.workbooks import outcome_of, run


def word_report(subject, results=None, scope=WHOLE):
    outcome = outcome_of(subject, run(subject) if results is None else results)
    return docx.Document(io.BytesIO(word_bytes(build_report(outcome, scope))))


def written(element):
    """As it would be typed: with an underscore before each subscript of the text."""
    pieces = element.xpath(".//*[local-name() = 't']")
    return "".join(
        "_" * any(x.tag.endswith("}vertAlign") for x in each.getparent().iter()) + each.text
        for each in pieces
        if each.text
    )


def paragraphs(document, style=""):
    return [written(each._p) for each in document.paragraphs if each.style.name.startswith(style)]


def all_text(document):
    return "\n".join(map(written, document.element.body.xpath(".//w:p")))


def table_rows(document):
    return [[written(cell) for cell in row.tc_lst] for table in document.tables for row in table._tbl.tr_lst]
