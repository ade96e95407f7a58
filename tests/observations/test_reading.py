import datetime as dt
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError
from core.observations.reading import ReadingChoices, read_sample
from core.observations.tables import grid, sources
from core.observations.tables.table import find_table, find_tables
from core.observations.tables.text import read_text

YEARS = range(1990, 1996)
FLOWS = [1250.5, 980.0, 12040.25, 1100.75, 875.5, 2300.0]
NAME = "Витрата"


def table_text(separator=",", write=str, header=("Рік", NAME)):
    rows = [header, *((str(year), write(flow)) for year, flow in zip(YEARS, FLOWS, strict=True))]
    return "".join(separator.join(row) + "\n" for row in rows)


def comma(value):
    return f"{value:g}".replace(".", ",") if value < 1e4 else str(value).replace(".", ",")


def spaced(value):
    return f"{value:,.2f}".replace(",", "\u00a0").replace(".", ",")


def read(text, column=None, separator=None, **choices):
    return read_sample(find_table(read_text(text, separator)), column, ReadingChoices(**choices))


def values(text, **options):
    return list(read(text, **options).values.values())


def read_path(path, **choices):
    return read_sample(find_tables(sources.read_file(path))[0], None, ReadingChoices(**choices))


def notes(sample):
    return " ".join(map(str, sample.notes))


def workbook(path, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251"])
def test_encodings(tmp_path, encoding):
    path = tmp_path / "flows.csv"
    path.write_bytes(table_text(";", spaced).replace("\n", "\r\n").encode(encoding))
    sample = read_path(path)
    assert (sample.name, list(sample.values.values())) == (NAME, FLOWS)


def test_western_code_page(tmp_path):
    path = tmp_path / "flows.csv"
    path.write_bytes(table_text(header=("year", "Débit")).encode("cp1252"))
    assert read_path(path).name == "Débit"


FORMS = {
    "commas": table_text(),
    "commas and spaces": table_text(", "),
    "semicolons": table_text(";"),
    "tabs": table_text("\t"),
    "spaces": table_text(" "),
    "spaces and decimal commas": table_text(" ", comma),
    "aligned with spaces in thousands": table_text("    ", lambda v: spaced(v).replace("\u00a0", " ")),
    "decimal commas": table_text(";", comma),
    "quoted decimal commas": table_text(",", lambda v: f'"{comma(v)}"'),
    "spaces in thousands": table_text("\t", spaced),
    "commas in thousands": table_text("\t", lambda v: f"{v:,.2f}"),
    "points in thousands": table_text(";", lambda v: spaced(v).replace("\u00a0", ".")),
    "declared separator": "sep=;\n" + table_text(";", comma),
    "titles": "Пост 80986, р. Десна\nStation;Chernihiv\n\n" + table_text(";", comma),
    "a date among the titles": "Flows\n01.03.2024\n" + table_text(";"),
    "a number among the titles": "Gauge;80986\n" + table_text(";"),
    "empty rows": table_text(";").replace("\n", "\n;\n\n"),
    "empty first column": "".join(f";{line}\n" for line in table_text(";").splitlines()),
    "numbered columns": table_text(";").replace("\n", "\n1;2\n", 1),
    "total and footnote": table_text(";") + "Разом;18547\nSource: a yearbook\n",
    "a mean with its years": table_text(";") + "Mean 1990-1995;3091\n",
    "repeated header": table_text(";").replace("1993", f"Рік;{NAME}\n1993"),
    "text in Excel": table_text(";", lambda v: f"'{v}"),
    "one column with decimal commas": "\n".join([NAME, *map(comma, FLOWS)]),
    "one column with spaces": "\n".join([NAME, *(spaced(v).replace("\u00a0", " ") for v in FLOWS)]),
    "along a row": "\t".join([NAME, *map(comma, FLOWS)]),
    "old Mac line ends": table_text().replace("\n", "\r"),
}


@pytest.mark.parametrize("text", FORMS.values(), ids=FORMS)
def test_each_form_reads_as_the_clean_file(text):
    sample = read(text)
    assert (sample.name, list(sample.values.values()), sample.skipped) == (NAME, FLOWS, [])


def test_units_under_the_header_join_the_name():
    text = table_text(";").replace("\n", "\n;м³/с\n", 1)
    assert read(text, column=NAME.lower()).name == f"{NAME}, м³/с"


def test_workbook_with_a_title_and_numbers_stored_as_text(tmp_path):
    cells = [1250.5, "980", "12 040,25", 1100.75, "875.5", 2300]
    rows = [["Річні максимуми"], [], ["Рік", NAME], *zip(YEARS, cells, strict=True), [1996, "#N/A"]]
    sample = read_path(workbook(tmp_path / "flows.xlsx", rows))
    assert (list(sample.values.values()), sample.skipped) == (FLOWS, [10])
    assert sample.labels == [str(year) for year in YEARS]


@pytest.mark.parametrize("gap", ["-", "–", "—", "", "н/д", "NaN", "-9999"])
def test_missing_years_are_counted(gap):
    sample = read(table_text(";").replace("1250.5", gap).replace("875.5", gap))
    assert (list(sample.values.values()), sample.skipped) == ([980, 12040.25, 1100.75, 2300], [2, 6])
    assert "Cells skipped: 2. Rows: 2, 6." in notes(sample)


@pytest.mark.parametrize(("good", "row"), [("1250.5", 2), ("1100.75", 5), ("2300.0", 7)])
@pytest.mark.parametrize("bad", ["12O", "<5", "#DIV/0!", "ice", "1e99"])
def test_an_unreadable_cell_names_its_row(good, row, bad):
    text = table_text(";").replace(good, bad)
    with pytest.raises(InputError, match=f"Row {row}, column “{NAME}”: “{bad}”"):
        read(text)
    assert read(text, skip_unreadable=True).skipped == [row]


def test_a_damaged_first_value_is_not_taken_for_the_header():
    with pytest.raises(InputError, match="Row 2"):
        read("flow\nabout 120\n130\n150\n110\n90\n140")


def test_a_number_that_excel_turned_into_a_date(tmp_path):
    rows = [["level"], [12.4], [13.6], [dt.datetime(2024, 5, 12)], [14.9], [13.3]]
    with pytest.raises(InputError, match=r"Row 4.*is a date"):
        read_path(workbook(tmp_path / "levels.xlsx", rows))


def test_a_mark_that_may_part_thousands_is_never_guessed():
    text = "year\tflow\n1990\t17,600\n1991\t903\n1992\t3,660\n"
    with pytest.raises(InputError, match=r"Row 2.*decimal mark") as caught:
        read(text)
    assert caught.value.faults[0].path == ("decimal",)
    assert values(text, decimal=".") == [17600, 903, 3660]
    assert values(text, decimal=",") == [17.6, 903, 3.66]
    assert values(text + "1993\t12.5") == [17600, 903, 3660, 12.5]
    assert values(text + "1993\t12,5") == [17.6, 903, 3.66, 12.5]


@pytest.mark.parametrize(
    ("text", "column", "expected"),
    [
        ("1990,125\n1991,130\n1992,98\n", None, [125, 130, 98]),
        ("1 250\n2 310\n3 120\n", None, [250, 310, 120]),
        ("1 250\n4 310\n2 120\n", None, [1250, 4310, 2120]),
        ("phi,c\n31,200\n35,180\n29,240\n", "c", [200, 180, 240]),
        ("Level, m\n31,2\n35,18\n29,24\n", None, [31.2, 35.18, 29.24]),
        ("Level,m\n31,2\n35,05\n29,24\n", None, [31.2, 35.05, 29.24]),
        ("−12,5\n−8\n−10,25\n", None, [-12.5, -8, -10.25]),
        ("year;Q\n1990/91;5\n1991/92;7\n1992/93;6\n", None, [5, 7, 6]),
    ],
)
def test_one_column_or_two(text, column, expected):
    assert values(text, column=column) == expected


def test_the_separator_can_be_stated():
    assert values("31,2\n35,1\n29,4\n", column="2", separator="comma") == [2, 1, 4]


def test_bare_decimal_commas_among_comma_separators_are_refused():
    with pytest.raises(InputError, match="Row 2 has 3 cells"):
        read(table_text(",", comma))


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("year;a;b\n1990;1;5\n1991;7;4\n1992;2;2", None, "Choose one of the columns: “a”, “b”"),
        (table_text(header=("year", "flow")), "flwo", "Did you mean “flow”"),
        ("year\n1990\n1991\n1992\n1993", None, "no column of values"),
        ("", None, "No numbers"),
        ("year;flow\n", None, "No numbers"),
        ('a;b\n1;"2\n' + "3;4\n" * 9, "b", "Row 2: a quotation mark"),
    ],
)
def test_tables_that_need_the_user(text, column, cause):
    with pytest.raises(InputError, match=cause):
        read(text, column)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"\xd0\xcf\x11\xe0abc", "damaged"),
        (b"PK\x03\x04abc", "damaged"),
        (b"\x89PNG\x01\x02\x03", "not a table"),
    ],
)
def test_files_that_are_no_table(tmp_path, content, cause):
    (tmp_path / "x").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        sources.read_file(tmp_path / "x")


def test_size_limits(tmp_path, monkeypatch):
    monkeypatch.setattr(grid, "MAX_ROWS", 5)
    with pytest.raises(InputError, match="limit of 5 rows"):
        read(table_text())
    monkeypatch.setattr(sources, "MAX_UNPACKED_MB", 1)
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", " " * 2_000_000)
    with pytest.raises(InputError, match="Unpacked"):
        sources.read_file(tmp_path / "big.xlsx")


def test_suspicious_values_are_pointed_out():
    assert "far from the rest. Rows: 4" in notes(read("h\n10.2\n10.5\n104\n10.1\n10.6\n10.3"))
    assert "not totals. Rows: 8" in notes(read(table_text() + ",2750"))
    assert "more than once: 1991" in notes(read(table_text().replace("1992", "1991")))


@given(st.text('0123456789,.;\t -"\n\nea/', max_size=80), st.sampled_from([None, "max"]))
def test_any_text_is_read_or_refused_in_words(text, annual):
    try:
        sample = read(text, "1", annual=annual)
    except InputError as error:
        assert str(error)
    else:
        assert all(abs(value) <= 1e30 for value in sample.values.values())


def daily(form, start=dt.date(2019, 1, 1), end=dt.date(2021, 3, 1)):
    """Each day's value is its year's last two digits plus its month."""
    days = (start + dt.timedelta(offset) for offset in range((end - start).days))
    return "date;level\n" + "".join(f"{day.strftime(form)};{day.year % 100 + day.month}\n" for day in days)


@pytest.mark.parametrize(
    "form",
    ["%Y-%m-%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%Y%m%d", "%d-%b-%Y", "%Y-%m-%d 08:00"],
)
def test_daily_values_reduce_to_years(form):
    sample = read(daily(form), annual="max")
    assert sample.values == {2019: 31, 2020: 32}
    assert "left out: 2021" in notes(sample)


def test_minima_amplitudes_and_incomplete_years():
    text = daily("%d.%m.%Y")
    assert read(text, annual="min").values == {2019: 20, 2020: 21}
    sample = read(text, annual="amplitude", keep_incomplete=True)
    assert sample.values == {2019: 11, 2020: 11, 2021: 1}
    assert [year.coverage for year in sample.years] == [1, 1, 59 / 365]
    assert "kept: 2021" in notes(sample)
    assert "reduce them to years" in notes(read(text))


def test_a_water_year_is_named_after_its_end():
    assert read(daily("%d.%m.%Y"), annual="max", first_month=10).values == {2020: 31}


MONTHS = [(year, month, year - 2000 + month) for year in (2001, 2002) for month in range(1, 13)][:-1]


@pytest.mark.parametrize(
    "text",
    [
        "month;t\n" + "\n".join(f"{m:02}.{y};{v}" for y, m, v in MONTHS),
        "when;t\n" + "\n".join(f"{y}-{m:02};{v}" for y, m, v in MONTHS),
        "Рік;Місяць;t\n" + "\n".join(f"{y};{m};{v}" for y, m, v in MONTHS),
        "Рік;I;II;III;IV;V;VI;VII;VIII;IX;X;XI;XII\n2001;2;3;4;5;6;7;8;9;10;11;12;13\n2002;3;4;5;6;7;8;9;10;11;12;13;-",
        "Year;1;2;3;4;5;6;7;8;9;10;11;12\n2001;2;3;4;5;6;7;8;9;10;11;12;13\n2002;3;4;5;6;7;8;9;10;11;12;13;-",
    ],
)
def test_monthly_values_need_all_twelve_months(text):
    sample = read(text, annual="min")
    assert sample.values == {2001: 2}
    assert [year.coverage for year in sample.years] == [1, 11 / 12]


def test_dates_of_a_workbook(tmp_path):
    rows = [["when", "t"], *([dt.datetime(y, m, 1), v] for y, m, v in MONTHS)]
    assert read_path(workbook(tmp_path / "t.xlsx", rows), annual="max").values == {2001: 13}


def test_the_order_of_day_and_month_is_never_guessed():
    text = "date;t\n" + "\n".join(f"{m:02}/01/{y};{v}" for y, m, v in MONTHS)
    with pytest.raises(InputError, match=r"Row 3.*Choose the order"):
        read(text, annual="max")
    assert read(text, annual="max", date_order="mdy").values == {2001: 13}


def test_bad_or_absent_dates():
    with pytest.raises(InputError, match=r"Row 60: “30\.02\.2019” is not a date"):
        read(daily("%d.%m.%Y").replace("28.02.2019", "30.02.2019"), annual="max")
    with pytest.raises(InputError, match="needs a column of dates"):
        read("flow\n5\n7\n6\n", annual="max")
