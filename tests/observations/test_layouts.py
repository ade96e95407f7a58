"""Records as people keep them. Each layout is built here from known values, which must come back."""

import calendar
import csv
import datetime as dt
import io
import json
import random
import statistics
from pathlib import Path

import pytest

from core.errors import InputError
from core.observations.reading import ReadingChoices, read_sample
from core.observations.tables.sources import read_file
from core.observations.tables.table import find_table, find_tables
from core.observations.tables.text import decode, read_text

SAMPLES = Path(__file__).parents[1] / "samples" / "series"
EXPECTED = json.loads((SAMPLES / "expected.json").read_text())
PEAKS = [748, 822, 398, 832, 701, 824, 631, 851, 912, 786, 615, 753, 678, 714, 930, 773, 560, 618]
YEARS = range(1961, 1979)
PAIRS = list(zip(YEARS, PEAKS, strict=True))
ROMAN = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"]
UKRAINIAN = ["Січ", "Лют", "Бер", "Квіт", "Трав", "Черв", "Лип", "Серп", "Вер", "Жовт", "Лист", "Груд"]


def text_of(rows, separator=";"):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def read(rows, column=None, separator=";", **choices):
    text = rows if isinstance(rows, str) else text_of(rows, separator)
    return read_sample(find_table(read_text(text)), column, ReadingChoices(**choices))


def values(rows, column=None, separator=";", **choices):
    return list(read(rows, column, separator, **choices).values.values())


def asked(rows, column=None, **choices):
    """The choice that would settle the refusal."""
    with pytest.raises(InputError) as caught:
        read(rows, column, **choices)
    return caught.value.faults[0].path[0]


def peaks(changes=(), header=("Year", "Flow")):
    changes = dict(changes)
    return [header, *((year, changes.get(at, peak)) for at, (year, peak) in enumerate(PAIRS))]


def without(*places):
    return [peak for at, peak in enumerate(PEAKS) if at not in places]


def read_expected(name, table):
    options = dict(zip(*[iter(EXPECTED[name]["options"])] * 2, strict=False))
    choices = ReadingChoices(annual=options.get("--annual"), station="Upper" if "stations" in name else None)
    found = list(read_sample(table, options.get("--column"), choices).values.values())
    return len(found), statistics.fmean(found)


@pytest.mark.parametrize("name", [name for name in EXPECTED if "n" in EXPECTED[name]])
def test_the_samples(name):
    count, mean = read_expected(name, find_tables(read_file(SAMPLES / name))[0])
    close = 0.01 if "uneven" in name else 1e-6
    assert (count, mean) == (EXPECTED[name]["n"], pytest.approx(EXPECTED[name]["mean"], rel=close))


@pytest.mark.parametrize(
    ("separator", "mark", "encoding"),
    [
        ("\t", ",", "utf-16"),
        ("\t", ".", "cp1251"),
        (";", ",", "cp866"),
        (";", ".", "utf-8"),
        (",", ",", "utf-8-sig"),
    ],
)
@pytest.mark.parametrize("name", EXPECTED)
def test_the_samples_in_any_encoding_separator_and_decimal_mark(name, separator, mark, encoding):
    grid, text = read_file(SAMPLES / name)[0], io.StringIO()
    numeric = str.maketrans(",.", mark * 2)
    rows = [[cell.translate(numeric) if cell[:1].isdigit() else cell for cell in row] for row in grid.rows]
    csv.writer(text, delimiter=separator).writerows(rows)
    content = text.getvalue().encode(
        "cp1252" if "²" in text.getvalue() and "cp" in encoding else encoding, "replace"
    )
    assert read_expected(name, find_table(read_text(decode(content)))) == read_expected(
        name, find_table(grid)
    )


@pytest.mark.parametrize("code", [-1, -9, -99, -99.9, -999, -9999, 9999, 9999.9, 99999, -8888, 32767, 1e20])
def test_a_repeated_code_for_no_data(code):
    assert values(peaks({2: code, 7: code})) == without(2, 7)


@pytest.mark.parametrize(
    ("code", "places"), [(999, (2, 7)), (999.9, (2, 7, 9)), (5555, (1, 5, 6)), (-5, (3,))]
)
def test_a_code_that_might_be_a_value_is_asked_about(code, places):
    rows = peaks(dict.fromkeys(places, code))
    assert asked(rows) == "no_data"
    assert values(rows, no_data=(code,)) == without(*places)
    assert values(rows, find_codes=False).count(code) == len(places)


def test_a_code_that_the_file_declares():
    assert values([["# missing values are marked 999"], *peaks({3: 999})]) == without(3)


def test_values_that_only_look_like_codes_are_kept():
    assert len(values(peaks({3: 999}))) == 18
    frosts = [-3, -1, 2, -1, 0, 4, -9, -1, -5, -2, -7, 1, -2, 3, -4, -6, -1, 0]
    assert values(peaks(enumerate(frosts), ("Year", "t"))) == frosts
    lows = [4.0, 0, 3.8, 2.3, 0, 3.1, 0, 3.0, 2.9, 0, 1.9, 3.1, 0, 5.0, 3.5, 0, 2.4, 3.6]
    assert values(peaks(enumerate(lows))) == lows


def test_clean_records_are_hardly_ever_questioned():
    generator, questioned = random.Random(1), 0
    for _ in range(150):
        scale, digits = generator.choice([(5, 1), (60, 0), (60, 1), (700, 0), (1800, 0)])
        drawn = [round(scale * generator.lognormvariate(0, 0.4), digits) for _ in range(40)]
        try:
            assert values([("Year", "x"), *enumerate(drawn, 1950)]) == drawn
        except InputError:
            questioned += 1
    assert questioned <= 1


@pytest.mark.parametrize(
    "cell",
    ["912*", "912**", "912^", "912_", "(912)", "[912]", "912?", "~912", "912e", "912 E", "e912", "912)", "912:", "912 Z", "912I", "912 Ш", "912л", "912¹", "912²⁾", "912(1)", "912 [a]", "912 est.", "912^*", "(912)*", "912 лід", '912"'],
)  # fmt: skip
def test_marks_on_a_value(cell):
    sample = read(peaks({8: cell}))
    assert list(sample.values.values()) == PEAKS
    assert "without their marks" in str(sample.notes[0])


@pytest.mark.parametrize(
    "cell", ["91O", "91I", "(1)", "9.1k", "912 m", ">912", "900-920", "10³", "912/915", "9 тис."]
)
def test_what_is_no_mark(cell):
    assert asked(peaks({8: cell})) == "skip_unreadable"


@pytest.mark.parametrize(
    "word", ["прсх", "ПРМЗ", "прсх.", "пересох", "перемерзла", "сухо", "нб", "Dry", "no flow", "frozen"]
)
def test_a_dry_river_has_a_flow_of_zero_and_no_level(word):
    assert values(peaks({0: word, 17: word})) == [0, *without(0, 17), 0]
    assert asked(peaks({5: word}, ("Рік", "Рівень, см"))) == "skip_unreadable"


@pytest.mark.parametrize(
    "word", ["M", "NA", "n.d.", "нема", "нет свед.", "відсутні", "---", "***", "no record"]
)
def test_words_for_no_data(word):
    assert values(peaks({4: word})) == without(4)


def test_a_footnote_digit_that_a_paste_has_lowered():
    assert values([*peaks({3: 8322, 9: 7862}), ["2 estimated from flood marks"]], separator="\t") == PEAKS


@pytest.mark.parametrize(
    "below",
    [
        [("Qср", 747), ("σ", 130), ("Cs/Cv", 2), ("n", 18)],
        [("Long-term norm", 747), ("Skewness", 0.3), ("Q100", 1100)],
        [("Среднее многолетнее", 747), ("1%", 1100), ("0,1 %", 1300)],
        [("1961-1978", 747)],
        [(100, 1100), (1000, 1300)],
        [("", sum(PEAKS)), ("", 130)],
        [("", round(statistics.mean(PEAKS), 1))],
        [(), ("", 1100)],
        [("P, %", "Q"), (1, 1100), (5, 980), (10, 920), (50, 740)],
        [("Max (1975)", 930), ("Паводок 1908 р.", 2000)],
        [("Cv=0,18",), ("Джерело: щорічник, 1980",)],
    ],
)
@pytest.mark.parametrize("header", [[("Year", "Flow")], []])
def test_statistics_under_the_record(header, below):
    sample = read([*header, *PAIRS, *below], "2")
    assert list(sample.values.values()) == PEAKS
    assert "Rows left out" in str(sample.notes[0])


@pytest.mark.parametrize(
    "rows",
    [
        [("Year", "Flow"), ("Mean", 747), ("Cv", 0.2), *PAIRS],
        [("Year", "Flow"), *PAIRS[:9], ("За десятиріччя", 750), *PAIRS[9:]],
        [("Year", "Flow"), (*PAIRS[0], "", "Mean", 747), (*PAIRS[1], "", "Cv", 0.2), *PAIRS[2:]],
        [("", "Flow"), *(("", peak) for peak in PEAKS), ("Норма", 747), ("Похибка", 30), ("Розмах", 500)],
        [("No", "Year", "Flow"), *((at, *pair) for at, pair in enumerate(PAIRS, 1)), ("Max", 1975, 930)],
        [("Flow",), *((peak,) for peak in PEAKS), ("Mean",), (747,), ("Spread",), (130,)],
        [("Flow",), *((peak,) for peak in PEAKS), (sum(PEAKS),)],
        [
            ("Year", "Flow"),
            ("", PEAKS[0]),
            *PAIRS[1:5],
            ("", PEAKS[5]),
            ("?", PEAKS[6]),
            *PAIRS[7:-1],
            ("", PEAKS[-1]),
        ],
        [("Year", "Flow"), ("about 1961", PEAKS[0]), *PAIRS[1:]],
        [("Year", "Flow"), *((f"{year} р.", peak) for year, peak in PAIRS)],
        [
            ("Water year", "Flow"),
            *((f"{year}/{year % 100 + 1}", peak) for year, peak in PAIRS),
            ("Mean", 747),
        ],
    ],
)
def test_statistics_elsewhere_and_odd_years(rows):
    assert values(rows) == PEAKS


AGENCIES = {
    "sections": "[STATION NUMBER]\n1\n[END]\n[AM Details]\nYear Type,Water Year,Oct\n[End]\n[AM Rejected]\n1968,1968\n[END]\n[AM Values]\n"
    + "".join(f"21 Feb {year}, {peak:9.3f}, {peak / 1000:7.3f}\n" for year, peak in PAIRS)
    + "[END]\n",
    "many comments": '# Station 12, "Upper: 5.5 km; 1950\n' * 500
    + "YYYY-MM-DD;Value\n"
    + "".join(f"{year}-04-01; {peak:9.3f}\n" for year, peak in PAIRS),
    "keys and values": "file,timestamp,2020-01-05\nstation,id,39001\nstation,area,9948.5\ndata,first,1961-04-01\n"
    + "".join(f"{year}-04-01,{peak}\n" for year, peak in PAIRS),
    "a commented header": "# year flow\n" + text_of(PAIRS, " "),
    "padded commas and decimal commas": "Year, Flow\n"
    + "".join(f"{year}, {peak},0\n" for year, peak in PAIRS),
    "flags between spaces": "Year Flow\n"
    + "".join(f"{year} {peak}{' E' * (year % 4 == 0)}\n" for year, peak in PAIRS),
    "stray zero bytes": "Year;Flow\n\0" + text_of(PAIRS).replace("832", "832\0\0"),
}


@pytest.mark.parametrize("text", AGENCIES.values(), ids=AGENCIES)
def test_files_of_agencies(text):
    assert values(decode(text.encode()), "2") == PEAKS


def test_columns_lined_up_with_spaces_may_have_empty_cells():
    rows = [f"{year} {'' if year % 5 == 0 else peak / 100:>7} {peak:6}" for year, peak in PAIRS]
    assert values("\n".join(["Year   Stage   Flow", *rows]), "Flow") == PEAKS


@pytest.mark.parametrize("separator", ["\t", ",", " "])
@pytest.mark.parametrize(
    ("header", "row"),
    [
        (("Year", "Stage", "Peak"), lambda at, year, peak: (f'"{3 * at}"', year, at / 4, peak)),
        (("Stage", "Peak"), lambda at, year, peak: (year, at / 4, peak)),
        (("Peak",), lambda at, year, peak: (at, peak)),
    ],
)
def test_row_names_without_a_heading(header, row, separator):
    rows = [header, *(row(at, *pair) for at, pair in enumerate(PAIRS, 1))]
    assert values(rows, "Peak", separator) == PEAKS


def test_a_header_that_is_one_short_at_either_end():
    assert values([("Year", "Peak"), *((*pair, pair[1] / 7) for pair in PAIRS)], "Peak") == PEAKS
    rows = [("a", "b"), *((at, peak / 7, peak) for at, peak in enumerate(PEAKS, 1))]
    assert asked(rows, "b") == "column"
    assert values(rows, "3") == PEAKS


def side_by_side(header, height, spacer=(), numbered=False):
    cells = [(at, *pair) if numbered else pair for at, pair in enumerate(PAIRS, 1)]
    return [
        header,
        *([cell for each in cells[at::height] for cell in (*each, *spacer)] for at in range(height)),
    ]


@pytest.mark.parametrize(
    "rows",
    [
        side_by_side(("Рік", "Q") * 3, 7),
        side_by_side(("Year", "Q", "") * 2, 9, [""]),
        side_by_side(("Year", "Q", "Year.1", "Q.1", "Year.2", "Q.2"), 8),
        side_by_side(("№", "Рік", "Q") * 2, 10, numbered=True),
        side_by_side((), 8),
        [*side_by_side(("Year", "Q") * 2, 10)[:-1], (*PAIRS[9], "Норма", 747), ("Cv", 0.2)],
        [("Таблиця 3",), ("Рік", *YEARS, "Середнє"), ("Q", *PEAKS, 747)],
        [("Year", *YEARS[:10]), ("Q", *PEAKS[:10]), (), ("Year", *YEARS[10:]), ("Q", *PEAKS[10:])],
    ],
)
@pytest.mark.parametrize("separator", [";", ","])
def test_one_record_in_several_blocks(rows, separator):
    sample = read(rows, separator=separator)
    assert (list(sample.values.values()), sample.labels) == (PEAKS, list(map(str, YEARS)))


def test_two_records_side_by_side_are_not_joined():
    rows = [("Year", "Q", "Year", "Q"), *((year, peak, year + 2, peak + 5) for year, peak in PAIRS)]
    assert asked(rows, "Q") == "column"
    second = read(rows, "4")
    assert (list(second.values.values()), second.labels[0]) == ([peak + 5 for peak in PEAKS], "1963")


def two(row, interleaved=False):
    rows = [row(station, year, peak + 1000 * station) for station in (0, 1) for year, peak in PAIRS]
    return [each for pair in zip(rows[:18], rows[18:], strict=True) for each in pair] if interleaved else rows


@pytest.mark.parametrize(
    ("rows", "station"),
    [
        ([("Пост", "Рік", "Q"), *two(lambda s, y, q: (["Київ", "Канів"][s], y, q))], "київ"),
        ([("site_no", "Year", "Q"), *two(lambda s, y, q: (f"0{80986 + s}", y, q), True)], "80986"),
        ([("Year", "Q", "Where"), *two(lambda s, y, q: (y, q, "AB"[s]), True)], "A"),
        ([("k", "Year", "Q"), *two(lambda s, y, q: (41 + s, y, q))], "41"),
        ([("Name", "Date", "Q"), *two(lambda s, y, q: ("AB"[s], f"{y}-04-1{s}", q))], "A"),
        ([("Name", "Year", "Q"), *two(lambda s, y, q: ("AB"[s] * (y == 1961), y, q))], "A"),
        ([("Year", "Q"), *two(lambda s, y, q: (y, q))], "1"),
        ([("Year", "Q"), *two(lambda s, y, q: (y, q), True)], "1"),
        (
            [
                ("Upper",),
                ("Year", "Q"),
                *PAIRS,
                ("Lower",),
                ("Year", "Q"),
                *((y - 3, 2 * q) for y, q in PAIRS),
            ],
            "Upper",
        ),
    ],
)
def test_several_stations_in_one_table(rows, station):
    assert asked(rows, "Q") == "station"
    assert values(rows, "Q", station=station) == PEAKS
    assert len(values(rows, "Q", station="all")) == 36


def test_a_gauge_that_was_moved_is_joined_on_request():
    rows = [("Station", "Year", "Q"), *(("AB"[year > 1970], year, q) for year, q in PAIRS)]
    assert asked(rows) == "station"
    assert values(rows, station="all") == PEAKS


def test_levels_of_about_2000_are_not_years():
    rows = [("t", "x"), *((day, 1900 + at * 7 % 90) for at, day in enumerate(DAYS))]
    assert values(rows, annual="max") == [1989] * 5


def test_twelve_months_with_no_header():
    rows = [(year, *(peak - month for month in range(12))) for year, peak in PAIRS]
    assert values(rows, annual="max") == PEAKS


@pytest.mark.parametrize("first_month", [4, 7, 9, 10, 11])
def test_one_peak_for_each_water_year(first_month):
    def day(at, year):
        return dt.date(year - 1, first_month, 20) if at % 3 == 1 else dt.date(year, first_month - 1, 5)

    rows = [("Date", "Peak"), *((day(at, year), peak) for at, (year, peak) in enumerate(PAIRS))]
    assert read(rows, annual="max").values == dict(PAIRS)
    assert len(values(rows, annual="max", first_month=1)) == 12
    assert asked([*rows, (day(0, 1978) + dt.timedelta(1), 100)], annual="max") == "first_month"


def flow(day):
    """Each day has its own value, so that a cell under the wrong date shows."""
    return (day.year - 1990) * 1000 + day.month * 40 + day.day + 0.5


DAYS = [dt.date(1991, 1, 1) + dt.timedelta(offset) for offset in range(365 * 5 + 1)]
MEANS = {year: statistics.fmean(flow(day) for day in DAYS if day.year == year) for year in range(1991, 1996)}


def cell(year, month, day, absent=""):
    return flow(dt.date(year, month, day)) if day <= calendar.monthrange(year, month)[1] else absent


def days_down(title, months=ROMAN, absent="", below=(), corner="Число"):
    for year in MEANS:
        yield from title(year)
        yield (corner, *months)
        yield from (
            (day, *(cell(year, month, day, absent) for month in range(1, 13))) for day in range(1, 32)
        )
        yield from below


DECADES = [
    ("Декада",),
    *((at, *[9e4] * 12) for at in (1, 2, 3)),
    ("Середн.", *[9e4] * 12),
    ("Найб.", *[9e4] * 12),
]
DAILY = {
    "named months": days_down(lambda year: [(f"Station 2050, year {year}",)], calendar.month_abbr[1:], "-"),
    "numbered months": days_down(lambda year: [(year,)], range(1, 13), -999),
    "Cyrillic numerals": days_down(lambda year: [(f"{year} г.",)], [each.replace("I", "І").replace("X", "Х") for each in ROMAN]),
    "decades under it": days_down(lambda year: [(f"{year} р.",), ("Пост 1954, F = 2100 км²",)], UKRAINIAN, below=DECADES),
    "a column of years": [("Year", "Day", *ROMAN)]
    + [(year, day, *(cell(year, month, day) for month in range(1, 13))) for year in MEANS for day in range(1, 32)],
    "months down": [
        row
        for year in MEANS
        for row in [(f"Рік {year}",), ("Місяць", *range(1, 32))]
        + [(ROMAN[month - 1], *(cell(year, month, day) for day in range(1, 32))) for month in range(1, 13)]
        + [("Сер.", *[9e4] * 31)]
    ],
    "year and month down": [("Year", "Month", *(f"d{day}" for day in range(1, 32)), "Mean")]
    + [(year, month, *(cell(year, month, day, "NA") for day in range(1, 32)), 9e4) for year in MEANS for month in range(1, 13)],
    "years across": [("Дата", *MEANS)]
    + [(f"{day:%d.%m}", *(cell(year, day.month, day.day) for year in MEANS)) for day in DAYS if day.year == 1992],
    "day, month, year": [(day.day, day.month, day.year, flow(day)) for day in DAYS],
    "short headings": [("YR", "MO", "DY", "Q"), *((day.year, day.month, day.day, flow(day)) for day in DAYS)],
    "a gauge's number first": [(80986, day.year, day.month, day.day, flow(day)) for day in DAYS],
    "days of the year": [(day.year, f"{day:%j}", flow(day)) for day in DAYS],
    "hours": [(day.year, day.month, day.day, hour, flow(day)) for day in DAYS for hour in (8, 20)],
    "midnight as 24:00": [("Date", "Q"), *((f"{day:%d%b%Y} 24:00", flow(day)) for day in DAYS)],
}  # fmt: skip
DAILY = {name: list(rows) for name, rows in DAILY.items()}


@pytest.mark.parametrize("separator", [";", " "])
@pytest.mark.parametrize("rows", DAILY.values(), ids=DAILY)
def test_daily_values_in_any_layout(rows, separator):
    assert read(rows, separator=separator, annual="mean").values == pytest.approx(MEANS)


def test_a_table_of_days_needs_its_year():
    with pytest.raises(InputError, match=r"Row 2: the year .* is not clear"):
        read(list(days_down(lambda year: [])), annual="max")


@pytest.mark.parametrize("first", [4, 10, 11])
def test_tables_by_water_years(first):
    months = [*range(first, 13), *range(1, first)]
    names, years = [ROMAN[month - 1] for month in months], range(1992, 1998)
    highest = {year: flow(dt.date(year, first, 1) - dt.timedelta(1)) for year in years}
    rows = []
    for year in years:
        rows += [(f"{year - 1}/{year % 100}",), ("Day", *names)]
        rows += [
            (day, *(cell(year - (month >= first), month, day) for month in months)) for day in range(1, 32)
        ]
    assert read(rows, annual="max").values == highest
    monthly = [
        ("Year", *names, "Year"),
        *((year, *(year - 1990 + month / 2 for month in months), 7.7) for year in years),
    ]
    for table in (monthly, list(zip(*monthly, strict=True))):
        for stated in (None, first):
            assert read(table, annual="max", first_month=stated).values == {
                year: year - 1984 for year in years
            }


@pytest.mark.parametrize(("routine", "in_flood"), [(24, 1), (12, 3), (120, 24), (240, 6)])
def test_the_annual_mean_weighs_each_reading_by_its_time(routine, in_flood):
    """A base flow of 20, and a triangle 200 high and 40 days long."""
    rows, hour = [("time", "flow")], 0
    while hour < 365 * 24:
        rows.append(
            (dt.datetime(2001, 1, 1) + dt.timedelta(hours=hour), 20 + max(200 - abs(hour / 24 - 100) * 10, 0))
        )
        hour += in_flood if 80 <= hour / 24 < 120 else routine
    assert values(rows, annual="mean") == [pytest.approx(20 + 4000 / 365, rel=0.01)]
