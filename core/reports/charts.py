"""Native Office charts, told apart by dashes and markers as well as by colour."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from core.reports.cell_text import one_line
from core.reports.document import COUNT, PERCENT, BarChart, Chart, ChartAxis, CurveStyle, LineChart
from core.reports.palette import INK, NAVY, RED, RULE

Options = dict[str, Any]

# Colour, line width in points, dash, and whether the points are marked.
_STYLES: dict[CurveStyle, tuple[str, float, str, bool]] = {
    "line": (NAVY, 1.75, "solid", False),
    "marked": (NAVY, 1.5, "solid", True),
    "points": (INK, 0, "solid", True),
    "bound": ("7F8EA3", 1, "square_dot", False),
    "limit": (RED, 1.5, "long_dash", False),
    "mark": (INK, 0.75, "solid", False),
    "second": ("B8720A", 1.5, "dash_dot", False),
}


def height_of(chart: Chart) -> int:
    """In pixels."""
    if isinstance(chart, LineChart):
        return 270 if sum(bool(series.name) for series in chart.series) < 5 else 360  # for a long legend
    return 90 + 22 * min(len(chart.bars), 20)


class ChartMaker:
    """Makes the charts of an XlsxWriter workbook, and writes their points down two columns of the sheet `data`."""

    def __init__(self, workbook: Any, data: Any, font: str = "Arial", size: float = 8) -> None:
        self._workbook, self._data, self._row = workbook, data, 0
        self._font: Options = {"name": font, "size": size, "color": f"#{INK}", "bold": False}
        data.set_column(0, 0, 50)

    def make(self, chart: Chart, width: float, height: float) -> Any:
        made = self._lines(chart) if isinstance(chart, LineChart) else self._bars(chart)
        font = {**self._font, "size": self._font["size"] + 1.5, "bold": True}
        made.set_title({"name": _label(chart.title, 90), "name_font": font})
        made.set_chartarea({"border": {"color": f"#{RULE}", "width": 0.5}, "fill": {"color": "#FFFFFF"}})
        made.set_size({"width": width, "height": height})
        return made

    def _store(self, name: str, points: Sequence[tuple[str | float, float]]) -> Options:
        data, first = self._data, self._row + 1
        data.write_string(self._row, 0, _label(name, 200))
        for row, (x, y) in enumerate(points, first):
            (data.write_string if isinstance(x, str) else data.write_number)(row, 0, x)
            data.write_number(row, 1, y)
        last = first + len(points) - 1
        self._row = last + 2
        return {"categories": [data.name, first, 0, last, 0], "values": [data.name, first, 1, last, 1]}

    def _lines(self, chart: LineChart) -> Any:
        made = self._workbook.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
        shown = chart.shown()
        longest = max(len(points) for _series, points in shown)
        for series, points in shown:
            # In a Word document LibreOffice garbles series of different lengths, so the last point is repeated.
            padded = points + points[-1:] * (longest - len(points))
            colour, width, dash, marked = _STYLES[series.style]
            paint = {"color": f"#{colour}"}
            dot = {"type": "circle", "size": 4, "fill": paint, "border": paint}
            made.add_series(
                {
                    "name": _label(series.name, 60),
                    **self._store(f"{chart.title}: {series.name}", padded),
                    "line": {**paint, "width": width, "dash_type": dash} if width else {"none": True},
                    "marker": dot if marked or len(points) == 1 else {"type": "none"},
                }
            )
        xs, ys = zip(*(point for _series, points in shown for point in points), strict=True)
        made.set_x_axis(self._axis(chart.x, xs))
        made.set_y_axis(self._axis(chart.y, ys))
        unnamed = [index for index, (series, _points) in enumerate(shown) if not series.name]
        legend = {"position": "bottom", "font": self._font, "delete_series": unnamed}
        made.set_legend(legend if len(shown) > 1 else {"none": True})
        return made

    def _bars(self, chart: BarChart) -> Any:
        made = self._workbook.add_chart({"type": "bar"})
        bars = [(_label(name, 42), value) for name, value in chart.shown()]
        labels = {"value": True, "num_format": "0.0%", "font": self._font}
        made.add_series(
            {**self._store(chart.title, bars), "fill": {"color": "#4F739F"}, "gap": 50, "data_labels": labels}
        )
        made.set_y_axis({"reverse": True, "num_font": self._font, "line": {"color": "#7A828C"}})
        # The longest bar leaves room for its figure.
        longest = 1.3 * max(value for _name, value in bars) or 1
        made.set_x_axis({"visible": False, "major_gridlines": {"visible": False}, "min": 0, "max": longest})
        made.set_legend({"none": True})
        return made

    def _axis(self, axis: ChartAxis, values: Sequence[float]) -> Options:
        """Bounds are always set: left alone, Excel starts at 0, or at 1 on a log axis."""
        low = min(values) if axis.low is None else axis.low
        high = max(values) if axis.high is None else axis.high
        formats = {PERCENT: "0.00%" if axis.log else "0%", COUNT: "#\\ ##0" if high < 5e5 else "0.0E+00"}
        return {
            "name": _label(axis.title, 90),
            "name_font": self._font,
            "num_font": self._font,
            "num_format": formats.get(axis.spec, "0E+00" if axis.log else "General"),
            "line": {"color": "#7A828C"},
            "major_gridlines": {"visible": True, "line": {"color": "#E1E4E8", "width": 0.5}},
            "crossing": "min",
            "label_position": "low",
            **(_log_scale(low, high) if axis.log else _even_scale(low, high)),
        }


def _log_scale(low: float, high: float) -> Options:
    first, last = math.floor(math.log10(low) + 1e-9), math.ceil(math.log10(high) - 1e-9)
    return {"log_base": 10, "min": 10.0 ** min(first, last - 1), "max": 10.0**last}


def _even_scale(low: float, high: float) -> Options:
    if high - low <= 1e-9 * abs(high):
        low, high = low - (abs(low) or 1) / 10, high + (abs(high) or 1) / 10
    power = 10.0 ** math.floor(math.log10((high - low) / 5))
    step = next(power * times for times in (1, 2, 5, 10) if power * times * 5.001 >= high - low)
    low, high = math.floor(low / step + 1e-9) * step, math.ceil(high / step - 1e-9) * step
    return {"min": float(f"{low:.12g}"), "max": float(f"{high:.12g}"), "major_unit": step}


def _label(text: str, limit: int) -> str:
    """XlsxWriter would take “Sheet!A1” for a reference. A chart's text has no subscripts of its own."""
    return one_line(text, limit).replace("!", "!\u200b").replace("k_n", "kₙ") or " "
