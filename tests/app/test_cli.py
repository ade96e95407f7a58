import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from app.cli import main
from core.project import storage
from core.project.examples import bundled
from tests.support.projects import PHI, SAMPLES, formula, normal, project_data, sample

PENSTOCK = SAMPLES / "penstock.hrisk"


@pytest.fixture
def hydrorisk(capsys):
    def call(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return call


@pytest.fixture
def run_json(hydrorisk):
    def call(*arguments):
        status, out, err = hydrorisk("run", *arguments, "--json")
        assert (status, err) == (0, "")
        return json.loads(out, parse_constant=pytest.fail)

    return call


@pytest.fixture
def saved(tmp_path):
    def save(data):
        storage.save_data(tmp_path / "p.hrisk", data)
        return tmp_path / "p.hrisk"

    return save


def test_the_json_keeps_its_contract(run_json):
    out = run_json(PENSTOCK, "--method", "mc", "--trials", "2e5", "--seed", 7, "--threads", 2)
    (result,) = out["structures"]
    fixed = {
        "id": "penstock",
        "method": "mc",
        "seed": 7,
        "trials": 200_000,
        "allowable": 5e-5,
        "verdict": "pass",
        "warnings": [],
    }
    assert result.items() >= fixed.items()
    assert result["seconds"] >= 0
    assert result["lifetime"]["low"] < 6.36e-4 * 1.2 and result["lifetime"]["high"] > 6.36e-4 / 1.2
    assert out["scheme"]["annual"] == result["annual"]
    rings = ("shell", "inner_steel", "outer_steel")
    assert [mode["id"] for mode in result["modes"]] == [
        f"{ring}_{season}" for season in ("summer", "winter") for ring in rings
    ]
    assert all(set(mode["lifetime"]) == {"p", "low", "high"} for mode in result["modes"])
    check = {
        "combination": "Basic",
        "mode": "shell_summer",
        "resistance": 260,
        "load": 183.34,
        "k": 1.418,
        "k_n": 1.25,
        "ok": True,
    }
    assert {key: result["checks"][0][key] for key in check} == pytest.approx(check, abs=0.005)


def test_form_has_no_interval_and_no_verdict(run_json):
    out = run_json(PENSTOCK, "--method", "form")
    (result,) = out["structures"]
    assert (result["annual"]["low"], result["annual"]["high"], result["verdict"]) == (None, None, "undecided")


def test_a_failing_structure_still_exits_with_0(run_json, saved):
    (result,) = run_json(saved(project_data(formula("x", "0", {"x": normal(-9, 1)}))))["structures"]
    assert (result["verdict"], result["checks"][0]["k"], result["checks"][0]["ok"]) == ("fail", None, False)


def test_one_structure_can_be_chosen(run_json, saved):
    path = saved(
        project_data(*(formula(f"{beta}", "x", {"x": normal(0, 1)}, id=f"s{beta}") for beta in (1, 2)))
    )
    out = run_json(path, "--structure", "s2")
    assert [each["lifetime"]["p"] for each in out["structures"]] == [pytest.approx(PHI(-2), rel=0.1)]
    assert out["scheme"]["complete"] is False


def test_studies_reach_the_json_and_the_table(hydrorisk, run_json, saved):
    path = saved(project_data(formula("R", "F", {"R": normal(10, 1), "F": 7})))
    studies = ("--size", "F", "--fragility", "F", "--at", "8,5", "10")
    (result,) = run_json(path, *studies)["structures"]
    assert result["sizing"][0]["for_k"] == pytest.approx(8)
    assert [point["lifetime"]["p"] for point in result["fragility"][0]["points"]] == pytest.approx(
        [PHI(-1.5), 0.5], rel=0.1
    )
    table = hydrorisk("run", path, *studies, "--influence", "--loads")[1]
    assert all(word in table for word in ("Sizing", "Fragility", "At failure", "100.0 %"))


def test_the_table_never_shows_a_probability_of_zero(hydrorisk, saved):
    out = hydrorisk("run", saved(project_data(formula("9", "x", {"x": normal(1, 1)}))), "--trials", 10_000)[1]
    assert "< 3.69e-6" in out


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        (["missing.hrisk"], "missing.hrisk: The file does not exist"),
        ([SAMPLES], "it is a folder"),
        ([PENSTOCK, "--structure", "penstok"], "Did you mean “penstock”"),
        ([PENSTOCK, "--size", "thickness"], "Did you mean “shell_thickness”"),
        ([PENSTOCK, "--size", "upstream_level", "--trials", 10], "input “upstream_level”: Only a number"),
        ([PENSTOCK, "--precision", "5"], "--precision: 5"),
        ([PENSTOCK, "--trials", "0"], "at least 1"),
        ([PENSTOCK, "--trials", "1.5"], "not a whole number"),
        ([PENSTOCK, "--trials", "100", "--method", "form"], "--trials is for the method mc"),
        ([PENSTOCK, "--report", PENSTOCK], "file of its own"),
        ([PENSTOCK, "--trials", 10, "--report", SAMPLES / "no" / "r.xlsx"], "its folder does not exist"),
    ],
)
def test_bad_arguments_exit_with_2(hydrorisk, arguments, told):
    status, _out, err = hydrorisk("run", *arguments)
    assert status == 2
    assert told in err


def test_bad_input_names_the_file_the_structure_the_input_and_the_cause(hydrorisk, saved):
    data = sample("tunnel")
    data["structures"][0]["inputs"]["overbreak"]["sd"] = -1
    status, out, err = hydrorisk("run", saved(data), "--json")
    assert (status, out) == (2, "")
    assert "p.hrisk: structure “tunnel5”, input “overbreak”, sd: The deviation must be above 0" in err
    status, out, err = hydrorisk("run", saved(project_data(formula("log(c)", "0", {"c": normal(2, 1)}))))
    assert (status, out) == (2, "")
    assert "p.hrisk: structure “s”, input “c”: The mode “mode” gives no number" in err


def test_a_run_with_a_report_imports_no_qt_and_leaves_the_file_alone(tmp_path):
    path = Path(shutil.copy(PENSTOCK, tmp_path / "водовід.hrisk"))
    script = "import sys; from app.cli import main; sys.exit(main() or 'PySide6' in sys.modules)"
    arguments = ["run", path, "--trials", "1e4", "--lang", "uk", "--report", tmp_path / "звіт.xlsx"]
    done = subprocess.run(
        [sys.executable, "-c", script, *arguments],
        cwd=SAMPLES.parent.parent,
        env={**os.environ, "PYTHONIOENCODING": "cp1252"},
        capture_output=True,
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert "Щорічна імовірність" in done.stdout.decode()
    assert path.read_bytes() == PENSTOCK.read_bytes()
    assert openpyxl.load_workbook(tmp_path / "звіт.xlsx").sheetnames[0] == "Зведення"


def test_examples_are_written_but_never_over_the_users_changes(hydrorisk, tmp_path):
    folder = tmp_path / "new" / "examples"
    assert hydrorisk("examples", folder)[0] == 0
    (folder / "tunnel.hrisk").write_text("mine")
    assert "tunnel.hrisk: kept" in hydrorisk("examples", folder)[1]
    assert (folder / "tunnel.hrisk").read_text() == "mine"
    assert len(list(folder.iterdir())) == len(bundled())


@pytest.mark.parametrize("example", bundled(), ids=lambda example: example.path.stem)
def test_every_example_runs_to_its_precision(run_json, example):
    out = run_json(example.path, "--precision", "0.3")
    assert out["structures"] or out["earth_dams"]
    assert all(each["stop"] == "precision" and each["k_ok"] for each in out["structures"])


@pytest.mark.parametrize(
    ("others", "mean"),
    [(["--cv", "0.1"], 4600), (["--cv", "0,1"], 4.6), (["--cv", "1e-1", "--decimal", "point"], 4600)],
)
def test_a_comma_in_an_option_is_what_the_other_numbers_show(hydrorisk, others, mean):
    _status, out, _err = hydrorisk("fit", "--law", "normal", "--characteristic", "4,600", *others, "--json")
    assert json.loads(out)["input"]["mean"] == pytest.approx(mean / (1 - 1.64485 * 0.1), rel=1e-4)


def test_a_comma_in_an_option_with_two_readings_is_refused(hydrorisk, run_json):
    status, _out, err = hydrorisk("run", PENSTOCK, "--fragility", "upstream_level", "--at", "4,600")
    assert status == 2 and "Write 4.600 or 4600" in err
    assert run_json(PENSTOCK, "--trials", "4,600")["structures"][0]["trials"] == 4600
