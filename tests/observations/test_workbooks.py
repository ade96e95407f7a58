"""Workbooks of each format, and small files that ask for a great deal."""

import datetime as dt
import io
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from core.errors import InputError
from core.observations.reading import ReadingChoices, read_sample
from core.observations.tables.sources import read_file
from core.observations.tables.table import choose_table, find_tables
from core.observations.tables.text import read_text
from tests.support.outsized import ods, ods_row, xlsb, xlsx, xlsx_rows

PEAKS = [748, 822, 398, 832, 701, 824, 631, 851, 912, 781]
ROWS = [["Year", "Peak"], *([year, peak] for year, peak in enumerate(PEAKS, 1961))]
CELLS = "".join(map(ods_row, ROWS))


@pytest.fixture
def read(tmp_path):
    def read(content, **choices):
        (tmp_path / "book").write_bytes(content)
        table = choose_table(find_tables(read_file(tmp_path / "book")), None, None)
        return list(read_sample(table, None, ReadingChoices(**choices)).values.values())

    return read


def written(fill):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "dd.mm.yyyy"}) as book:
        fill(book)
    return content.getvalue()


def peaks_sheet(book):
    sheet = book.add_worksheet()
    for at, row in enumerate(ROWS):
        sheet.write_row(at, 0, row)
    return sheet


@pytest.mark.parametrize(
    "content",
    [(Path(__file__).parents[1] / "samples" / "floods.xls").read_bytes(), ods(CELLS), xlsb(ROWS)],
    ids=["xls", "ods", "xlsb"],
)
def test_other_formats(read, content):
    assert read(content) == PEAKS


def test_a_raised_digit_is_a_footnote(read):
    def fill(book):
        peaks_sheet(book).write_rich_string(3, 1, "398", book.add_format({"font_script": 1, "bold": 1}), "2")

    assert read(written(fill)) == PEAKS


def test_a_digit_that_may_have_been_raised_is_not_read_as_part_of_the_number(read):
    lowered = ods(CELLS.replace(ods_row(ROWS[3]), ods_row([1963, "3982"])))
    with pytest.raises(InputError, match=r"Row 4.*may be a footnote"):
        read(lowered)


def test_an_error_value_is_not_a_gap(read):
    with pytest.raises(InputError, match=r"Row 3.*#DIV/0!"):
        read(written(lambda book: peaks_sheet(book).write_formula(2, 1, "=1/0", None, "#DIV/0!")))


def test_formatted_cells_far_away_and_on_many_sheets_hide_nothing(read):
    def fill(book):
        bold = book.add_format({"bold": 1})
        for sheet in (peaks_sheet(book), *(book.add_worksheet() for _ in range(40))):
            sheet.write_blank(1, 16_383, None, bold)

    assert read(written(fill)) == PEAKS
    last = '<row r="1048576"><c r="XFD1048576" s="0"/></row>'
    assert read(xlsx(xlsx_rows(ROWS) + last, *[last] * 100)) == PEAKS
    assert read(ods(CELLS + ods_row([""], columns=16_384, rows=1_000_000))) == PEAKS


def test_a_sheet_for_each_year(read):
    def fill(book):
        for year, peak in ROWS[1:]:
            sheet = book.add_worksheet(str(year))
            for month in range(1, 13):
                sheet.write_row(month, 0, [dt.date(year, month, 1), peak - abs(month - 4)])

    assert read(written(fill), annual="max") == PEAKS


@pytest.mark.parametrize(
    "content",
    [
        xlsx(xlsx_rows(ROWS) + '<row r="2000000000"><c r="B2000000000"><v>1</v></c></row>'),
        xlsx(xlsx_rows(ROWS) + '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'),
        xlsx(*[""] * 301),
        ods(ods_row([1], columns=90, rows=1_000_000)),
        xlsb(ROWS, far=(1_048_575, 16_383)),
    ],
    ids=["row 2e9", "last cell", "sheets", "repeats in ods", "last cell in xlsb"],
)
def test_outsized_workbooks_are_refused_with_the_limit(read, content):
    with pytest.raises(InputError, match="limit"):
        read(content)


def test_what_only_looks_like_a_workbook(read):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as target:
        target.writestr("word/document.xml", "<a/>")
    for content, cause in ((archive.getvalue(), "no workbook"), (b"<html><table>", "web page")):
        with pytest.raises(InputError, match=cause):
            read(content)


@pytest.mark.parametrize("text", ["1;" * 600 + "1", "\n" * 1_200_000 + "1", "1" * 1_100_000], ids=range(3))
def test_outsized_pastes(text):
    with pytest.raises(InputError, match="limit"):
        read_text(text)
