"""Drawings as pictures, and charts as Word's own, each with the workbook that holds its points."""

from __future__ import annotations

import io
import itertools
import re
import zipfile
from typing import Any
from xml.sax.saxutils import quoteattr

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from xlsxwriter import Workbook

from core.reports.cell_text import one_line
from core.reports.charts import ChartMaker
from core.reports.document import Chart
from core.reports.word.styles import FONT

_DRAWINGML = "http://schemas.openxmlformats.org/drawingml/2006"
_EMU_PER_POINT = 12700
# XlsxWriter leaves out what Excel 2007 took as off. In a Word document each of these would be on.
_FOR_WORD = (
    (rb'(?<=<c:lang val="en-US"/>)', b'<c:roundedCorners val="0"/>'),
    (rb"(?=</c:title>)", b'<c:overlay val="0"/>'),
    (rb"(<c:legend>.*?<c:layout/>)", rb'\1<c:overlay val="0"/>'),
    (rb"(<c:(?:scatterStyle|grouping) [^>]*>)", rb'\1<c:varyColors val="0"/>'),
    (rb"(?<=</c:yVal>)(?!<c:smooth)", b'<c:smooth val="0"/>'),
    (rb"(?=<c:dLbls>)", b'<c:invertIfNegative val="0"/>'),
    (
        rb'<c:showVal val="1"/>',
        rb'<c:showLegendKey val="0"/>\g<0><c:showCatName val="0"/><c:showSerName val="0"/><c:showPercent val="0"/><c:showBubbleSize val="0"/>',
    ),
    (rb"(?<=</c:scaling>)(?!<c:delete)", b'<c:delete val="0"/>'),
    (rb"(?=<c:tickLblPos)", b'<c:majorTickMark val="out"/><c:minorTickMark val="none"/>'),
    # The chart's workbook is the first relationship of its part.
    (
        rb"<c:printSettings>.*</c:printSettings>",
        b'<c:externalData r:id="rId1"><c:autoUpdate val="0"/></c:externalData>',
    ),
)


class Figures:
    """Adds figures to a document's package. Each method gives the run that shows one, `width` by `height` points."""

    def __init__(self, document: Any) -> None:
        self._part, self._numbers = document.part, itertools.count(1)

    def picture(self, png: bytes, title: str, width: float, height: float) -> str:
        number = next(self._numbers)
        image = Part(PackURI(f"/word/media/drawing{number}.png"), CONTENT_TYPE.PNG, png, self._part.package)
        content = (
            f'<pic:pic><pic:nvPicPr><pic:cNvPr id="{number}" name="drawing{number}.png"/><pic:cNvPicPr/></pic:nvPicPr>'
            f'<pic:blipFill><a:blip r:embed="{self._part.relate_to(image, RELATIONSHIP_TYPE.IMAGE)}"/>'
            f'<a:stretch><a:fillRect/></a:stretch></pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/>'
            f'<a:ext {_extent(width, height)}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr></pic:pic>'
        )
        return _inline("picture", content, number, title, width, height)

    def chart(self, chart: Chart, width: float, height: float) -> str:
        number, package = next(self._numbers), self._part.package
        data, xml = _charted(chart)
        for pattern, replacement in _FOR_WORD:
            xml = re.sub(pattern, replacement, xml)
        part = Part(PackURI(f"/word/charts/chart{number}.xml"), CONTENT_TYPE.DML_CHART, xml, package)
        workbook = Part(
            PackURI(f"/word/embeddings/chart{number}.xlsx"), CONTENT_TYPE.SML_SHEET, data, package
        )
        part.relate_to(workbook, RELATIONSHIP_TYPE.PACKAGE)
        content = f'<c:chart r:id="{self._part.relate_to(part, RELATIONSHIP_TYPE.CHART)}"/>'
        return _inline("chart", content, number, chart.title, width, height)


def _charted(chart: Chart) -> tuple[bytes, bytes]:
    """A workbook with the chart's points, and the chart's own part of it."""
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        sheet.insert_chart(0, 3, ChartMaker(workbook, sheet, FONT, 9).make(chart, 480, 300))
    with zipfile.ZipFile(file) as package:
        return file.getvalue(), package.read("xl/charts/chart1.xml")


def _inline(kind: str, content: str, number: int, title: str, width: float, height: float) -> str:
    return (
        f"<w:r><w:drawing><wp:inline><wp:extent {_extent(width, height)}/>"
        f'<wp:docPr id="{number}" name="{kind} {number}" descr={quoteattr(one_line(title, 200))}/>'
        f'<a:graphic><a:graphicData uri="{_DRAWINGML}/{kind}">{content}</a:graphicData></a:graphic>'
        "</wp:inline></w:drawing></w:r>"
    )


def _extent(width: float, height: float) -> str:
    return f'cx="{round(width * _EMU_PER_POINT)}" cy="{round(height * _EMU_PER_POINT)}"'
