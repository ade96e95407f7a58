"""The console, the workbook, Word and the JSON tell one result."""

import io
import json
import re

import pytest
from openpyxl import load_workbook

import resources
from core.assessment.results import Results
from core.project import storage
from core.project.project import review
from core.reports.content.report import build_report
from core.reports.content.scope import WHOLE, ReportScope
from core.reports.json_output import outcome_json
from core.reports.plain_text import report_text
from core.reports.workbook import workbook_bytes
from tests.support.doubts import changed, keys, new
from tests.support.projects import project_data
from tests.support.reports import all_text, table_rows, word_report
from tests.support.workbooks import beam, outcome_of, rows, run, text_of, values


class Told:
    """One outcome in each medium: all its text, and the rows of its tables."""

    def __init__(self, data, results=None, scope=WHOLE):
        project = review(data)
        results = run(project) if results is None else results
        outcome = outcome_of(project, results)
        self.json = json.loads(json.dumps(outcome_json(outcome)))
        console = report_text(build_report(outcome, ReportScope(scope.chosen, brief=True)))
        self.book = load_workbook(io.BytesIO(workbook_bytes(build_report(outcome, scope))), data_only=True)
        word = word_report(project, results, scope)
        # A workbook's subscripts are read back without their underscores.
        self.texts = [
            text.replace("_", "") for text in (console, "\n".join(map(text_of, self.book)), all_text(word))
        ]
        self.rows = [
            [re.split(r" {2,}", line.strip()) for line in console.splitlines()],
            [values(row) for sheet in self.book for row in rows(sheet)],
            table_rows(word),
        ]

    def says(self, sentence):
        return all(sentence.replace("_", "") in text for text in self.texts)

    def has_row(self, name, *figures):
        """Whether each medium has a row of that name with the figures in that order, to the digits shown."""

        def holds(row):
            cells = iter(row)
            return name in row and all(any(is_shown(figure, cell) for cell in cells) for figure in figures)

        return all(any(map(holds, medium)) for medium in self.rows)


def is_shown(figure, cell):
    if not isinstance(cell, str):
        return cell == pytest.approx(figure, rel=1e-12)
    if not (shown := re.fullmatch(r"-?\d+\.?(\d*)(?:e(-?\d+))?", cell.replace("\u00a0", ""))):
        return False
    return abs(float(shown[0]) - figure) <= 0.5001 * 10.0 ** (int(shown[2] or 0) - len(shown[1]))


def example(name):
    return storage.read_data(resources.EXAMPLES / f"{name}.hrisk")


@pytest.mark.parametrize("name", ["kyiv", "gerd", "penstock"])
def test_checks_loads_risks_and_conclusions_agree(name):
    told = Told(example(name))
    for structure, checked in zip(told.json["structures"], review(example(name)).ready, strict=True):
        labels = {mode.id: str(mode.label) for mode in checked.equations.modes}
        assert all(map(told.says, structure["conclusion"]))
        for check in structure["checks"]:
            label = labels[check["mode"]] + (f" ({check['section']})" if check["section"] else "")
            assert told.has_row(label, *filter(None, (check["k"], check["k_n"]))), label
        for table in structure["combinations"][0]["load_tables"]:
            assert told.has_row("Sum", *table["sums"].values())
        seen = [mode for mode in structure["modes"] if mode["annual"]["p"]]
        assert seen and all(told.has_row(labels[m["id"]], m["lifetime"]["p"], m["annual"]["p"]) for m in seen)
        assert told.has_row(structure["name"], structure["annual"]["p"], structure["allowable"])
        assert not told.has_row(structure["name"], 1.02 * structure["annual"]["p"], structure["allowable"])
    assert told.has_row(told.json["name"], told.json["scheme"]["annual"]["p"]) == (name == "kyiv")


def test_an_earth_dam_forecast_agrees():
    told = Told(example("earth_dams"))
    record = told.json["earth_dams"][0]
    assert all(map(told.says, record["conclusion"]))
    expected = record["trend"]["intensity"]["value"] * record["remaining"]
    assert f"about {expected:.2g} of the {record['remaining']} remaining dams" in record["conclusion"][0]
    assert told.has_row(
        "Intensity λ", record["forecast"]["intensity"]["forecast"], record["trend"]["intensity"]["value"]
    )


def test_doubts_and_what_was_not_checked_are_printed_and_stand_by_each_pass():
    data = changed(new("tunnel_lining"), sound_speed=1.3)
    (key,) = keys(data)
    told = Told(data)
    (structure,) = told.json["structures"]
    assert structure["k_ok"] and structure["not_checked"]
    assert (
        told.says(f"Open doubt: {structure['doubts'][0]['text']}") and key.replace("_", "") in told.texts[0]
    )
    assert all(map(told.says, structure["not_checked"]))
    for medium in told.rows:
        cells = [cell for row in medium for cell in row]
        assert "pass; open doubts: 1" in cells and "pass" not in cells

    told = Told(changed(data, {("accepted",): {key: "Cracked right through"}}))
    assert told.says("The engineer’s reason: “Cracked right through”.")
    assert not any("open doubts:" in text or "Open doubt:" in text for text in told.texts)


def test_only_the_chosen_structures_go_in_under_their_own_numbers():
    told = Told(project_data(beam("Alpha"), beam("Beta"), beam("Gamma")), scope=ReportScope({"2"}))
    assert told.says("2 Beta") and told.says("Structures in this total: 3.")
    assert not any(name in text for name in ("Alpha", "Gamma") for text in told.texts)


def test_a_confirmation_reaches_every_structure_and_step():
    data = {**example("kyiv"), "series": []}
    before = Told(data, Results())
    recalled = {each["key"] for structure in before.json["structures"] for each in structure["recalled"]}
    assert {"formula.spectrum", "lock_head.seismic_reduction"} <= recalled
    assert all(len(re.findall(r"\bunconfirmed\b", text)) > 18 for text in before.texts[1:])

    after = Told({**data, "confirmed": dict.fromkeys(recalled, "Code X, clause 4")}, Results())
    for text in after.texts[1:]:
        assert not re.search(r"\bunconfirmed\b", text) and text.count("confirmed: Code X, clause 4") > 18
    for was, now in zip(before.json["structures"], after.json["structures"], strict=True):
        assert (now["unconfirmed"], now["fingerprint"]) == ([], was["fingerprint"])
        assert {each["clause"] for each in now["recalled"]} == {"Code X, clause 4"}


def test_a_confirmation_holds_for_its_class_alone_and_needs_a_clause():
    structures = [beam(name, **{"class": name}) for name in ("CC1", "CC2-2")]
    data = project_data(
        *structures, confirmed={"CC1.gamma_n": "Table 1", "CC1.allowable": " ", "formula.gamma_c": "Table 2"}
    )
    left = [[each.key for each in one.unconfirmed] for one in outcome_of(review(data), Results()).structures]
    assert left == [["allowable"], ["gamma_n", "allowable"]]
    assert json.loads(storage.serialise(data))["version"] == 2
