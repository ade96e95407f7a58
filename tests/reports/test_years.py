"""The risk year by year in the JSON, the conclusion and the reports."""

import json

import pytest
from openpyxl import load_workbook

from app.cli import main
from core.project import storage
from tests.support.ageing import Case
from tests.support.projects import formula, normal, project_data


def run(tmp_path, capsys, data, *options):
    storage.save_data(tmp_path / "old.hrisk", data)
    assert main(["run", str(tmp_path / "old.hrisk"), "--precision", "0.15", *options]) == 0
    return capsys.readouterr().out


def test_the_json_lists_each_remaining_year(tmp_path, capsys):
    data = Case(strength=15, change=-0.004, age=40, count=2).project().data
    found = json.loads(run(tmp_path, capsys, data, "--basis", "year_by_year", "--json"))
    assert json.loads((tmp_path / "old.hrisk").read_text(encoding="utf-8"))["version"] == 2
    first = found["structures"][0]
    for each in (first, found["scheme"]):
        assert [year["year"] for year in each["by_year"]] == list(range(41, 101))
        assert set(each["by_year"][0]) == {"year", "annual", "cumulative"}
        assert each["lifetime"] == each["by_year"][-1]["cumulative"]
        assert each["annual"]["p"] == max(year["annual"]["p"] for year in each["by_year"])
        assert each["published"]["annual"]["p"] > 0
    passing = first["passes_allowable"]
    assert passing["earliest"] <= passing["year"] <= passing["latest"]
    assert f"passes the allowable value in year {passing['year']}, " in " ".join(first["conclusion"])
    assert (first["age"], first["verdict"]) == (40, "fail")


@pytest.mark.parametrize(
    ("case", "sentence"),
    [
        (Case(strength=14), "stays within the allowable value to the end"),
        (Case(), "above the allowable value already in the coming year."),
        (Case(strength=11.5), "already in the coming year, and comes within it after year"),
    ],
)
def test_the_conclusion_says_when_the_risk_is_too_high(tmp_path, capsys, case, sentence):
    assert sentence in " ".join(run(tmp_path, capsys, case.project().data, "--basis", "year_by_year").split())


def test_the_workbook_has_every_year_and_converts_nothing(tmp_path, capsys):
    data = Case(age=50, borne=7).project().data
    run(tmp_path, capsys, data, "--basis", "year_by_year", "--report", str(tmp_path / "out.xlsx"))
    values = [cell for sheet in load_workbook(tmp_path / "out.xlsx") for row in sheet.values for cell in row]
    assert set(range(51, 101)) <= set(values)
    assert "S = 7" in values
    assert not any("^(1/" in value for value in values if str(value).startswith("="))


def test_the_risk_is_told_with_and_without_the_uncertainty(tmp_path, capsys):
    data = project_data(formula("3", "x", {"x": normal(0, 1, sample_size=30)}))
    found = json.loads(run(tmp_path, capsys, data, "--json"))["structures"][0]
    assert found["lifetime"]["low"] > found["without_uncertainty"]["lifetime"]["high"]
    assert "Without it, the annual probability would be" in " ".join(found["conclusion"])


@pytest.mark.parametrize("basis", ["lifetime", "year_by_year"])
def test_an_exact_zero_keeps_a_bound_above_zero_for_scripts(tmp_path, capsys, basis):
    data = project_data(formula("2", "1", {}))
    found = json.loads(run(tmp_path, capsys, data, "--basis", basis, "--json"))["structures"][0]
    assert (found["trials"], found["annual"]["p"], found["verdict"]) == (0, 0, "undecided")
    assert 0 < found["annual"]["high"] < 1e-300
