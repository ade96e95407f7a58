"""The user's text stays text, is all there, and cannot break the file."""

import io
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from core.project.project import review
from core.reports.document import (
    PERCENT,
    PROBABILITY,
    BarChart,
    ChartAxis,
    ChartSeries,
    Column,
    LineChart,
    Live,
    Paragraph,
    Report,
    Row,
    Section,
    Table,
    TitlePage,
    pruned,
)
from core.reports.measuring import wrap
from core.reports.workbook import workbook_bytes
from core.reports.workbook.looks import number_format
from core.reports.workbook.text import sheet_title
from tests.support.projects import project_data
from tests.support.workbooks import beam, report, row_with, rows, text_of, values


def sheet_of(*blocks):
    chapter = Section("a", pruned(blocks), "1")
    made = workbook_bytes(Report(TitlePage(""), [], [], [chapter], []))
    return load_workbook(io.BytesIO(made)).worksheets[1]


@pytest.mark.parametrize(
    "name", ["=1+2", "#N/A", "+380 <b>&P</b>", "'a/b\\c:[d]*?'", "1e5", "<r><t>x</t></r>", "Sheet1!A1"]
)
def test_a_name_stays_text(tmp_path, name):
    modes = {name: {"resistance": "R", "load": "F"}}
    structure = beam(
        name,
        description=name,
        notes={"R": name},
        units={"R": name},
        modes=modes,
        combinations=[{"name": name, "kind": "basic"}],
    )
    data = {**project_data(structure, title_block={"author": name}), "name": name}
    report(tmp_path / "report.xlsx", review(data))
    book = load_workbook(tmp_path / "report.xlsx")
    cells = [cell for sheet in book for row in rows(sheet) for cell in row]
    assert sum(cell.value == name for cell in cells) >= 10
    assert {cell.data_type for cell in cells if cell.value == name} == {"s"}
    assert all(re.fullmatch(r"=[A-Z\d()^*/:-]+", cell.value) for cell in cells if cell.data_type == "f")


def test_control_characters_and_long_texts_do_not_break_the_file(tmp_path):
    long = " ".join(f"word{index}" for index in range(2000))
    odd = "a\x00b\x0bc\ufffe😀"
    structures = [
        beam("Long " * 3000, description=long, notes={"R": long}),
        beam(odd),
        beam("Same", id="a"),
        beam("Same", id="b"),
    ]
    book = report(tmp_path / "report.xlsx", review({**project_data(*structures), "name": "&" * 20_000}))
    assert len(book.sheetnames) == 7
    assert "a b c 😀" in text_of(book.worksheets[0])
    assert re.findall(r"word\d+", text_of(book.worksheets[1])) == 2 * long.split()
    for sheet in book.worksheets[:-1]:
        assert max(row.height for row in sheet.row_dimensions.values()) <= 409
        assert len(str(sheet.oddHeader)) <= 255


@given(
    st.lists(st.text(max_size=40) | st.sampled_from(["history", "😀" * 40, "A" * 40, "a" * 40]), max_size=12)
)
def test_sheet_titles_are_ones_that_excel_accepts(names):
    titles = []
    for name in names:
        titles.append(sheet_title(name, titles))
    assert len({title.casefold() for title in [*titles, "History"]}) == len(names) + 1
    for title in titles:
        assert 0 < len(title.encode("utf-16-le")) <= 62
        assert not re.search(r"[\[\]:*?/\\\x00-\x1f]|^'|'$", title)


@given(st.text("ab W\nі", max_size=200), st.integers(5, 300))
def test_wrapping_loses_nothing(text, width):
    lines = wrap(text, width / 12)
    assert "".join(lines) == text
    assert len(lines) > text.count("\n")


def test_a_row_is_as_tall_as_its_wrapped_text():
    # A digit of 9-point Arial is 6.7 pixels wide, so 500 of them take five lines of 782 pixels.
    assert 5 * 11.5 <= sheet_of(Paragraph("0123456789" * 50)).row_dimensions[3].height <= 7 * 12


def test_a_long_table_repeats_its_header_and_sums_across_pages():
    total = [Row(["Sum", 11175], "total"), Row(["Excel", Live("SUM({n_all})")], "detail")]
    columns = [Column("Name"), Column("Number", ".0f", key="n")]
    sheet = sheet_of(Table("", columns, [*(("row", n) for n in range(150)), *total]))
    breaks = [each.id for each in sheet.row_breaks.brk]
    assert {sheet.cell(row + 1, 1).value for row in breaks} == {"Name"}
    assert values(row_with(sheet, "Excel"))[1] == f"=SUM(B4:B{153 + len(breaks)})"


def test_what_is_not_a_number_is_a_dash_and_is_not_plotted():
    points = [(1, 0), (2, None), (3, float("nan"))]
    sheet = sheet_of(
        Table("", [Column("", ".2f")] * 3, [(float("nan"), float("inf"), None)]),
        LineChart("", ChartAxis(""), ChartAxis("", log=True), [ChartSeries("", points)]),
        BarChart("", []),
    )
    assert values(rows(sheet)[1]) == ["—"] * 3
    assert not sheet._charts


@pytest.mark.parametrize(
    ("value", "spec", "expected"),
    [
        (183.3412, ".5g", "0.00"),
        (260, ".5g", "0"),
        (0.0045221, ".5g", "0.0000000"),
        (1.1e-5, ".6g", "0.0E+00"),
        (1e-5, ".6g", "0E+00"),
        (99999.7, ".5g", r"#\ ##0"),
        (1234567.8, ".5g", r"#\ ###\ ##0"),
        (-12345.67, ".1f", r"#\ ##0.0"),
        (-0.004, ".1f", "0.0;0.0"),
        (3e15, ".1f", "0.000E+00"),
        (6.4e-6, PROBABILITY, "0.00E+00"),
        (0.99996, PERCENT, "0.0000%"),
    ],
)
def test_number_formats(value, spec, expected):
    assert number_format(value, spec) == expected
