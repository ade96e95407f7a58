import argparse
import json

import openpyxl
import pytest

from app import fit_command
from core.errors import InputError
from core.probability.laws import Law

TESTS = "sample;friction;cohesion\n" + "".join(
    f"{row};{a};{b}\n" for row, (a, b) in enumerate([(2, 9), (4, 7), (5, 5), (7, 5), (8, 4), (10, 0)], 1)
)


@pytest.fixture
def run(capsys):
    def run(*words):
        parser = argparse.ArgumentParser()
        fit_command.add_arguments(parser)
        assert fit_command.execute(parser.parse_args(map(str, words))) == 0
        printed = capsys.readouterr().out
        return json.loads(printed, parse_constant=pytest.fail) if "--json" in words else printed

    return run


@pytest.fixture
def shear(tmp_path):
    (tmp_path / "shear.csv").write_text(TESTS, encoding="utf-8")
    return tmp_path / "shear.csv"


def test_json_follows_the_contract(run, shear):
    found = run(shear, "--column", "friction", "--json")
    assert (found["n"], found["mean"], found["sd"]) == pytest.approx((6, 6, (42 / 5) ** 0.5))
    assert len({Law.read(fit["input"]).law for fit in found["fits"]}) == 10
    assert found["fits"][0]["aic"] == min(fit["aic"] for fit in found["fits"] if fit["aic"])


def test_one_law_as_text(run, shear):
    printed = run(shear, "--column", "2", "--law", "normal", "--method", "moments")
    assert '{"law": "normal", "mean": 6.0, "sd": 2.89828}' in printed
    assert "too short" in printed


def test_correlation(run, shear):
    assert run(shear, "--correlate", "cohesion", "--json")["pearson"] == pytest.approx(-42 / (42 * 46) ** 0.5)
    assert "-0.956" in run(shear, "--correlate", "cohesion")


def test_annual_minima_carry_their_basis(run, tmp_path):
    rows = [f"15.{month:02}.{2000 + year};{month - year}" for year in range(6) for month in range(1, 13)]
    (tmp_path / "t.csv").write_text("\n".join(["date;t", *rows[:-1]]), encoding="utf-8")
    found = run(tmp_path / "t.csv", "--annual", "min", "--law", "normal", "--json")
    assert (found["n"], found["mean"], found["fits"][0]["input"]["basis"]) == (5, -1, "annual_min")
    assert "incomplete" in run(tmp_path / "t.csv", "--annual", "min", "--law", "normal")


def test_a_sheet_is_found_by_its_column_or_named(run, tmp_path):
    book = openpyxl.Workbook()
    for title, first in (("Kyiv", 10), ("Kaniv", 20)):
        sheet = book.create_sheet(title)
        for cell in (f"{title} level", first, first + 4, first + 1, first + 3, first + 2):
            sheet.append([cell])
    book.save(path := tmp_path / "levels.xlsx")
    with pytest.raises(InputError, match=r"(?s)“Kyiv”, “Kaniv”.*--sheet"):
        run(path)
    assert run(path, "--sheet", "kaniv", "--law", "normal", "--json")["mean"] == 22
    assert run(path, "--column", "Kyiv level", "--law", "normal", "--json")["mean"] == 12


def test_laws_without_a_file(run):
    found = run("--law", "weibull", "--return-period", 500, "0,1", "--return-period", 5000, 0.2, "--json")
    law = Law.read(found["input"])
    assert (law.basis, law.exceeded(1 / 500)) == ("annual_max", pytest.approx(0.1, rel=1e-4))
    assert "below zero" in run("--law", "gumbel", "--quantile", 0.002, 0.1, "--quantile", 0.0002, 0.2)
    assert "mean 25.7" in run("--law", "normal", "--characteristic", 20, "--cv", 0.135)


def test_faults_name_the_file_and_the_option(run, shear):
    with pytest.raises(InputError, match=r"(?s)shear\.csv: Choose one.*--column"):
        run(shear)
    with pytest.raises(InputError, match="does not exist"):
        run(shear.with_name("none.csv"))
    with pytest.raises(InputError, match="Give one of"):
        run("--law", "normal", "--quantile", 0.1, 5)


@pytest.fixture
def floods(tmp_path):
    peaks = [310, 250, 420, 380, 290, 510, 335, 270, 460, 300, 365, 405]
    rows = "".join(f"{1990 + at};{peak}\n" for at, peak in enumerate(peaks))
    (tmp_path / "floods.csv").write_text(f"year;level\n{rows}", encoding="utf-8")
    return tmp_path / "floods.csv"


def test_years_are_annual_unless_the_basis_is_given(run, floods):
    found = run(floods, "--law", "gumbel", "--json")
    assert found["fits"][0]["input"]["basis"] == "annual_max" and "--basis" in found["warnings"][0]
    assert "basis" not in run(floods, "--law", "gumbel", "--basis", "lifetime", "--json")["fits"][0]["input"]
    assert (
        run(floods, "--law", "gumbel", "--basis", "annual_min", "--json")["fits"][0]["input"]["law"]
        == "gumbel_min"
    )


def test_the_options_of_floods(run, floods):
    words = ["--law", "kritsky_menkel", "--skew-ratio", "2,5", "--guarantee", "--uncertain"]
    words += ["--curve", 0, 50, "--curve", 1000, 60]
    found = run(floods, *words, "--method", "moments", "--json")
    law = Law.read(found["fits"][0]["input"])
    assert (law.skew_ratio, law.sample_size, law.mean) == (2.5, 12, pytest.approx(357.917))
    assert law.exceeded(1e-4) == pytest.approx(50 + found["guarantee"]["value"] / 100)
    printed = run(floods, *words, "--method", "moments")
    assert "0.01 %, corrected" in printed and f"{law.exceeded(1e-2):.2f}" in printed


def test_stated_discharges_take_a_rating_table_and_no_option_of_a_series(run):
    words = ["--law", "gumbel", "--return-period", 100, 2000, "--return-period", 1000, 3000]
    law = Law.read(run(*words, "--curve", 0, 50, "--curve", 1000, 51, "--json")["input"])
    assert law.exceeded(1e-3) == pytest.approx(53)
    with pytest.raises(InputError, match="only --curve"):
        run(*words, "--uncertain")


def test_historical_floods(run, floods):
    words = [floods, "--law", "gumbel", "--historical", 900, 1000]
    found = run(*words, "--historical-years", 40, "--threshold", 800, "--json")
    assert [fit["method"] for fit in found["fits"]] == ["mle"] and found["fits"][0]["input"]["sd"] > 120
    with pytest.raises(InputError, match=r"(?s)how many years.*--historical-years"):
        run(*words)
    with pytest.raises(InputError, match="Only maximum likelihood"):
        run(*words, "--historical-years", 40, "--method", "moments")
    with pytest.raises(InputError, match="no Cs/Cv"):
        run(floods, "--law", "gumbel", "--skew-ratio", 2)


@pytest.mark.parametrize(
    ("heading", "write"),
    [
        ("year;level\n", "{}.0".format),
        ("", "{}.0".format),
        ("рік;рівень\n", "{},00".format),
        ("year;level\n", lambda year: f"{year:_}".replace("_", " ")),
        # Excel counts 1 January 1990 as day 32874, so these are days in April.
        ("date;level\n", lambda year: 32874 + 100 + 365 * (year - 1990)),
    ],
)
def test_years_in_the_format_of_a_plain_number_still_make_a_series_annual(run, tmp_path, heading, write):
    levels = dict(enumerate([51, 54, 52, 57, 50, 53, 55, 52], 1990))
    path = tmp_path / "levels.csv"
    path.write_text(heading + "".join(f"{write(year)};{level}\n" for year, level in levels.items()), "utf-8")
    found = run(path, "--law", "gumbel", "--method", "moments", "--json")
    assert (found["n"], found["mean"], found["fits"][0]["input"]["basis"]) == (8, 53, "annual_max")
