"""Native Excel charts, told apart by dashes and markers as well as by colour."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from openpyxl.chart import BarChart, ScatterChart
from openpyxl.chart.axis import ChartLines
from openpyxl.chart.data_source import (
    AxDataSource,
    NumData,
    NumDataSource,
    NumFmt,
    NumRef,
    NumVal,
    StrData,
    StrRef,
    StrVal,
)
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import (
    CharacterProperties,
    Font,
    Paragraph,
    ParagraphProperties,
    RegularTextRun,
    RichTextProperties,
)
from openpyxl.utils import quote_sheetname
from openpyxl.worksheet.worksheet import Worksheet

from core.drawing.symbols import runs
from core.reports.workbook.cells import FONT, INK, NAVY
from core.reports.workbook.text import escaped, one_line

Style = Literal["line", "marked", "points", "bound", "limit", "second"]
_EMU_PER_POINT = 12700
# Colour, line width in points, dash, marker.
_STYLES: dict[Style, tuple[str, float, Any, Any]] = {
    "line": (NAVY, 1.75, "solid", "none"),
    "marked": (NAVY, 1.5, "solid", "circle"),
    "points": (INK, 0, None, "circle"),
    "bound": ("7F8EA3", 1, "sysDash", "none"),
    "limit": ("A32018", 1.5, "lgDash", "none"),
    "second": ("B8720A", 1.5, "dashDot", "none"),
}


@dataclass(frozen=True)
class Axis:
    title: str
    log: bool = False
    number_format: str | None = None  # Excel's; by default 1E-04 on a log axis
    low: float | None = None
    high: float | None = None


@dataclass(frozen=True)
class Curve:
    """Points that an axis cannot show are left out. A curve with no name stays out of the legend."""

    name: str
    points: Sequence[tuple[float | None, float | None]]
    style: Style = "line"


@dataclass(frozen=True)
class Plot:
    title: str
    x: Axis
    y: Axis
    curves: Sequence[Curve]


@dataclass(frozen=True)
class Bars:
    """Horizontal bars, the first on top."""

    title: str
    bars: Sequence[tuple[str, float]]
    number_format: str = "0.0%"


class ChartData:
    """The sheet that the charts read from: two columns, and a block of rows for each curve."""

    def __init__(self, sheet: Worksheet) -> None:
        self._sheet, self._row = sheet, 1
        sheet.column_dimensions["A"].width = 50

    def add(
        self, name: str, points: Sequence[tuple[Any, float]], number_format: str = "General"
    ) -> tuple[str, str]:
        first = self._row + 1
        for row, values in enumerate([(name,), *points], self._row):
            for column, value in enumerate(values, 1):
                cell = self._sheet.cell(row, column, escaped(value) if isinstance(value, str) else value)
                cell.data_type = "s" if isinstance(value, str) else "n"
                cell.number_format = number_format
        self._row = first + len(points) + 1
        title, last = quote_sheetname(self._sheet.title), self._row - 2
        return f"{title}!$A${first}:$A${last}", f"{title}!$B${first}:$B${last}"


def build(chart: Plot | Bars, data: ChartData) -> ScatterChart | BarChart | None:
    """None when there is nothing to show."""
    built = _plot(chart, data) if isinstance(chart, Plot) else _bars(chart, data)
    if built is not None:
        built.title = _title(chart.title, 9.5, bold=True)
        built.roundedCorners = False
        built.varyColors = False
        built.graphical_properties = GraphicalProperties(solidFill="FFFFFF", ln=_line("C5CAD1", 0.5))
    return built


def _plot(plot: Plot, data: ChartData) -> ScatterChart | None:
    chart = ScatterChart(scatterStyle="lineMarker")
    shown: list[tuple[float, float]] = []
    curves = [(curve, points) for curve in plot.curves if (points := _showable(plot, curve))]
    for index, (curve, points) in enumerate(curves):
        name = one_line(curve.name, 60)
        xs, ys = data.add(one_line(f"{plot.title}: {name}", 200), points)
        series = Series(idx=index, order=index, tx=SeriesLabel(v=name or " "), smooth=False)
        series.xVal = AxDataSource(numRef=_numbers(xs, [x for x, _y in points]))
        series.yVal = NumDataSource(numRef=_numbers(ys, [y for _x, y in points]))
        colour, width, dash, symbol = _STYLES[curve.style]
        series.spPr = GraphicalProperties(
            ln=_line(colour, width, dash) if width else LineProperties(noFill=True)
        )
        paint = GraphicalProperties(solidFill=colour, ln=_line(colour, 0.5))
        series.marker = Marker("circle" if len(points) == 1 else symbol, 4, paint)
        chart.series.append(series)
        shown += points
    if not shown:
        return None
    _value_axis(chart.x_axis, plot.x, [x for x, _y in shown], "b")
    _value_axis(chart.y_axis, plot.y, [y for _x, y in shown], "l")
    if len(curves) > 1 and chart.legend:
        chart.legend.position, chart.legend.overlay, chart.legend.txPr = "b", False, _lettering()
        chart.legend.legendEntry = [
            LegendEntry(i, True) for i, (curve, _points) in enumerate(curves) if not curve.name
        ]
    else:
        chart.legend = None
    return chart


def _showable(plot: Plot, curve: Curve) -> list[tuple[float, float]]:
    def fits(value: float, axis: Axis) -> bool:
        return math.isfinite(value) and (value > 1e-300 or not axis.log)

    pairs = [(float(x), float(y)) for x, y in curve.points if x is not None and y is not None]
    return [(x, y) for x, y in pairs if fits(x, plot.x) and fits(y, plot.y)]


def _bars(bars: Bars, data: ChartData) -> BarChart | None:
    points = [(one_line(name, 42), float(value)) for name, value in bars.bars if math.isfinite(value)]
    if not points:
        return None
    names, values = data.add(one_line(bars.title, 200), points, bars.number_format)
    series = Series(tx=SeriesLabel(v=one_line(bars.title, 60)), invertIfNegative=False)
    cached = StrData(len(points), [StrVal(index, name) for index, (name, _value) in enumerate(points)])
    series.cat = AxDataSource(strRef=StrRef(names, cached))
    series.val = NumDataSource(
        numRef=_numbers(values, [value for _name, value in points], bars.number_format)
    )
    series.spPr = GraphicalProperties(solidFill="4F739F")
    chart = BarChart(barDir="bar", gapWidth=50)
    chart.series.append(series)
    chart.legend = None
    _axis(chart.x_axis, "l")
    chart.x_axis.scaling.orientation = "maxMin"
    chart.y_axis.delete, chart.y_axis.majorGridlines = True, None
    # The longest bar leaves room for its figure, which takes its format from the data.
    chart.y_axis.scaling.min = min(0, *(value for _name, value in points))
    chart.y_axis.scaling.max = 1.25 * max(value for _name, value in points) or 1
    series.dLbls = DataLabelList(
        txPr=_lettering(),
        dLblPos="outEnd",
        showVal=True,
        showLegendKey=False,
        showCatName=False,
        showSerName=False,
        showPercent=False,
        showBubbleSize=False,
    )
    return chart


def _axis(axis: Any, position: str) -> None:
    axis.delete, axis.axPos, axis.majorTickMark, axis.txPr = False, position, "out", _lettering()
    axis.spPr = GraphicalProperties(ln=_line("7A828C", 0.75))


def _value_axis(axis: Any, wanted: Axis, values: list[float], position: str) -> None:
    """Bounds are always set: left alone, Excel starts at 0, or at 1 on a log axis."""
    _axis(axis, position)
    axis.title = _title(wanted.title, 8, upward=position == "l") if wanted.title else None
    axis.crosses, axis.tickLblPos, axis.crossBetween = "min", "low", "midCat"
    axis.majorGridlines = ChartLines(GraphicalProperties(ln=_line("E1E4E8", 0.5)))
    axis.numFmt = NumFmt(wanted.number_format or ("0E+00" if wanted.log else "General"), False)
    low = min(values) if wanted.low is None else wanted.low
    high = max(values) if wanted.high is None else wanted.high
    if wanted.log:
        first, last = math.floor(math.log10(low) + 1e-9), math.ceil(math.log10(high) - 1e-9)
        axis.scaling.logBase, axis.scaling.min, axis.scaling.max = (
            10,
            10.0 ** min(first, last - 1),
            10.0**last,
        )
        return
    if high - low <= 1e-9 * abs(high):
        low, high = low - (abs(low) or 1) / 10, high + (abs(high) or 1) / 10
    power = 10.0 ** math.floor(math.log10((high - low) / 6))
    step = next(power * times for times in (1, 2, 5, 10) if power * times * 6.001 >= high - low)
    axis.scaling.min = float(f"{math.floor(low / step + 1e-9) * step:.12g}")
    axis.scaling.max = float(f"{math.ceil(high / step - 1e-9) * step:.12g}")
    axis.majorUnit = step


def _numbers(reference: str, values: list[float], number_format: str = "General") -> NumRef:
    points = [NumVal(index, v=repr(value)) for index, value in enumerate(values)]
    return NumRef(reference, NumData(number_format, len(points), points))


def _line(colour: str, points: float, dash: Any = "solid") -> LineProperties:
    return LineProperties(w=round(points * _EMU_PER_POINT), solidFill=colour, prstDash=dash)


def _letters(size: float, bold: bool = False, low: bool = False) -> CharacterProperties:
    return CharacterProperties(
        sz=round(100 * size), b=bold, solidFill=INK, latin=Font(FONT), baseline=-25000 if low else 0
    )


def _lettering() -> RichText:
    return RichText(p=[Paragraph(ParagraphProperties(defRPr=_letters(8)), _letters(8), r=[])])


def _title(text: str, size: float, bold: bool = False, upward: bool = False) -> Title:
    pieces = [
        RegularTextRun(_letters(size, bold, low), piece) for piece, low in runs(one_line(text, 90) or " ")
    ]
    paragraph = Paragraph(ParagraphProperties(defRPr=_letters(size, bold)), r=pieces)
    body = RichTextProperties(rot=-5400000, vert="horz") if upward else RichTextProperties()
    return Title(Text(rich=RichText(body, p=[paragraph])), overlay=False)
