"""What the report says, read back as a reviewer sees it."""

import json
import os
import subprocess
import sys

import pytest
from openpyxl import load_workbook

from core import VERSION, i18n
from core.assessment.jobs import fragility_job, sizing_job
from core.assessment.results import Chance, Results
from core.errors import InputError
from core.project.cascade import review_cascade
from core.project.model import RunSettings
from core.project.project import review
from core.project.templates import new_cascade
from core.reports.workbook.sheet import live_note
from tests.support.projects import SAMPLES, project_data, sample
from tests.support.workbooks import (
    ROUGH,
    beam,
    lock_data,
    report,
    row_with,
    rows,
    run,
    text_of,
    values,
)

DASH = "—"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "report.xlsx"


def test_the_summary_has_both_checks_on_one_row(path):
    block = {"office": "Design office", "author": "The author", "checker": "The checker"}
    combinations = [
        {"name": "Usual", "kind": "basic"},
        {"name": "Rare", "kind": "special", "values": {"F": 200}},
    ]
    project = review(
        project_data(beam(combinations=combinations), title_block=block, description="An illustration.")
    )
    book = report(path, project, run(project, RunSettings(method="mc", trials=400_000)))

    summary = book.worksheets[0]
    assert summary.title == "Summary"
    row = values(row_with(summary, "Beam"))
    assert row[2:9] == pytest.approx(["CC2-1", 300 / 160, 1.2, 300 / 200, 1.08, 1.5 / 1.08, "pass"])
    lifetime, annual, low, high, allowable, verdict = row[9:15]
    assert lifetime == pytest.approx(2.555e-3, rel=0.1)  # Φ(−140/50)
    assert annual == pytest.approx(1 - (1 - lifetime) ** 0.01)
    assert low < annual < high
    assert (allowable, verdict) == (5e-4, "pass")
    assert values(row_with(summary, "Bending"))[1:3] == pytest.approx([1.875, 1.2])
    for text in (*block.values(), "An illustration.", f"HydroRisk {VERSION}", "meets both criteria"):
        assert text in text_of(summary)


def test_a_failure_is_shown_as_one(path):
    summary = report(path, review(project_data(beam(strength=170)))).worksheets[0]
    assert values(row_with(summary, "Beam")).count("fail") == 2
    assert "The structure meets neither criterion" in text_of(summary)


def test_a_near_miss_gets_the_digits_that_show_it(path):
    summary = report(path, review(project_data(beam(strength=191.9))), Results()).worksheets[0]
    k, k_n = row_with(summary, "Beam")[3:5]
    assert (k.number_format, k_n.number_format) == ("0.000", "0.000")  # 1.199 against 1.200


def _changed(results, **update):
    return results.adding("Beam", results.risks["Beam"].model_copy(update=update))


@pytest.mark.parametrize(
    ("spoil", "verdict", "has_figures"),
    [
        (lambda results: Results(), "not run", False),
        (lambda results: _changed(results, fingerprint="other"), "out of date", False),
        (lambda results: _changed(results, stop="cancelled"), "cancelled", False),
        (lambda results: _changed(results, annual=Chance(p=4e-4, low=3e-4, high=6e-4)), "undecided", True),
        (lambda results: _changed(results, annual=Chance(p=1e-6, low=None, high=None)), "undecided", True),
    ],
)
def test_only_a_current_and_decided_risk_passes(path, spoil, verdict, has_figures):
    project = review(project_data(beam()))
    summary, sheet = report(path, project, spoil(run(project))).worksheets[:2]
    row = values(row_with(summary, "Beam"))
    assert row[14] == verdict
    assert (row[10] != DASH) == has_figures
    for each in (summary, sheet):
        assert "The structure has no full verdict" in text_of(each)


def test_no_failure_seen_is_an_upper_bound(path):
    summary = report(path, review(project_data(beam(strength=900)))).worksheets[0]
    lifetime, annual = row_with(summary, "Beam")[9:11]
    assert lifetime.value == pytest.approx(1 - 0.025 ** (1 / 20_000))
    assert annual.value > 0
    assert lifetime.number_format.startswith('"< "')
    assert annual.number_format.startswith('"< "')


def test_a_rough_estimate_with_no_lower_bound_is_an_upper_bound_too(path):
    project = review(project_data(beam()))
    results = _changed(run(project), annual=Chance(p=1e-50, low=0, high=7e-8))
    annual = row_with(report(path, project, results).worksheets[0], "Beam")[10]
    assert (annual.value, annual.number_format) == (7e-8, '"< "0.00E+00')


def test_observations_get_their_sheets_and_links(path):
    name = "Ponds of the upper basin, from the yearly inspections"
    book = report(
        path, review(project_data(earth_dams=[{"id": "a", "name": name, "dams": 10, "events": [1, 2, 3]}]))
    )
    (link,) = (row[0] for row in rows(book.worksheets[0]) if row[0].hyperlink)
    assert link.hyperlink.location == f"'{book.sheetnames[1]}'!A1"
    assert book.worksheets[1]["A1"].value == link.value == f"1 {name}"


def test_a_structure_with_errors_is_listed_and_the_total_says_so(path):
    broken = beam("Broken", inputs={"R": "many", "F": 1})
    summary = report(path, review(project_data(broken, beam(), 7, beam("Gate")))).worksheets[0]
    assert values(row_with(summary, "Broken")).count("not assessed") == 2
    assert values(row_with(summary, "Beam"))[0] == "2"
    for text in ("(assessed structures only)", "structure “Broken”, input “R”", "Structures: 4.", "#3"):
        assert text in text_of(summary)


def test_an_empty_project_gets_its_title_block(path):
    book = report(path, review(project_data()))
    assert [sheet.title for sheet in book if sheet.sheet_state == "visible"] == ["Summary"]
    assert "Checker" in text_of(book.active)


def test_a_cascade_is_one_table(path, tmp_path):
    for name in ("Upper", "Lower"):
        data = project_data(beam(), beam("Gate"), name=name)
        (tmp_path / f"{name}.hrisk").write_text(json.dumps(data), encoding="utf-8")
    listed = {**new_cascade("River"), "projects": ["Upper.hrisk", "Gone.hrisk", "Lower.hrisk"]}
    cascade = review_cascade(listed, tmp_path)
    book = report(path, cascade, run(cascade, RunSettings(method="mc", trials=200_000)))

    summary = book.worksheets[0]
    assert book.sheetnames[1:5] == ["1.1 Beam", "1.2 Gate", "3.1 Beam", "3.2 Gate"]
    assert "not assessed" in values(row_with(summary, "2"))
    totals = {row[0].value: row[1].value for row in rows(summary) if len(row) == 8}
    assert totals["Upper"] == pytest.approx(1 - (1 - 2.555e-3) ** 2, rel=0.25)
    assert totals["River (assessed structures only)"] == pytest.approx(1 - (1 - 2.555e-3) ** 4, rel=0.25)
    assert row_with(summary, "3.2")[0].hyperlink.location == "'3.2 Gate'!A1"


def test_the_penstock_sheet_has_its_stresses_drawing_and_charts(path):
    project = review(sample("penstock"))
    report(path, project, run(project, RunSettings(precision=0.3)))
    sheet = load_workbook(path, data_only=True).worksheets[1]
    assert values(row_with(sheet, "Shell, summer"))[1:5] == pytest.approx(
        [260, 183.34, "MPa", 1.418], abs=0.005
    )
    assert "k = R/F = 260/183.34 = 1.42 ≥ kn = 1.25·1/1 = 1.25" in text_of(sheet)
    assert (len(sheet._images), len(sheet._charts)) == (1, 2)
    scale = sheet._charts[0].y_axis.scaling
    assert scale.logBase == 10
    assert scale.min < 6.4e-6 < 5e-5 < scale.max


def test_an_input_shows_its_law_source_and_note(path):
    structure = beam(sources={"R": "assumed"}, notes={"R": "From the mill sheets."}, units={"R": "kN"})
    book = report(path, review(project_data({**structure, "description": "Span of 6 m."})))
    sheet, method = book.worksheets[1], book["Method and assumptions"]
    assert values(row_with(sheet, "kN")) == ["R", "R", "kN", 300, "Normal: mean 300; sd 30", "assumed"]
    assert values(row_with(sheet, "Normal: mean 160; sd 40"))[-1] == "not stated"
    assert "From the mill sheets." in text_of(sheet)
    assert "Span of 6 m." in text_of(sheet)
    assert "Assumed inputs\nInputs\n1 Beam\nR\n" in text_of(method)


def test_a_lock_head_shows_the_site_and_sums_its_loads(path):
    sheet = report(path, review(lock_data()), Results()).worksheets[1]
    for text in (
        "Tailwater against the pool",
        "from the site",
        "default, unconfirmed",
        "Correlations",
    ):
        assert text in text_of(sheet)
    total = row_with(sheet, "Sum")[1]
    first = row_with(sheet, "Own weight")[0].row
    forces = [sheet.cell(row, total.column).value for row in range(first, total.row)]
    assert total.value == pytest.approx(sum(force for force in forces if isinstance(force, int | float)))


def test_the_method_sheet_repeats_the_run(path):
    project = review(sample("tunnel"))
    results = run(project, RunSettings(method="mc", trials=5000, seed=77))
    method = report(path, project, results)["Method and assumptions"]
    (risk,) = results.risks.values()
    assert values(row_with(method, risk.fingerprint))[1:] == [
        "Monte Carlo",
        77,
        DASH,
        5000,
        risk.fingerprint,
        VERSION,
    ]
    assert values(row_with(method, "Seismic pressure"))[-1] == "unconfirmed [2]"
    assert values(row_with(method, "Working conditions factor γc"))[-1] == 1
    assert "Service life. Laws of annual extremes" in text_of(method)


def test_warnings_reach_every_sheet(path):
    book = report(
        path,
        review(project_data(beam(modes={"Bending": {"resistance": "sqrt(F - R)", "load": "F"}}))),
        Results(),
    )
    assert "Warnings: 1." in text_of(book.worksheets[0])
    for sheet in book.worksheets[:3]:
        assert "gives no number" in text_of(sheet)


def test_studies_are_shown_until_the_inputs_change(path):
    project = review(project_data(beam()))
    (structure,) = project.ready
    results = run(
        project, jobs=[fragility_job(structure, "F", ROUGH, [300, 330]), sizing_job(structure, "R", ROUGH)]
    )

    sheet = report(path, project, results).worksheets[1]
    assert values(row_with(sheet, 330))[1] == pytest.approx(0.8413, abs=0.01)  # Φ(1)
    now, for_k, for_risk = values(rows(sheet)[rows(sheet).index(row_with(sheet, "Now")) + 1])[1:4]
    assert (now, for_k) == pytest.approx((300, 1.2 * 160))
    assert for_risk == pytest.approx(160 + 50 * 1.657, abs=2)  # Φ(−1.657) = 1 − (1 − 5e-4)^100

    stale = report(path, review(project_data(beam(strength=310))), results).worksheets[1]
    assert text_of(stale).count("The inputs have changed") == 4
    assert not stale._charts


def test_every_sheet_prints_on_a4_one_page_wide(path):
    for sheet in report(path, review(sample("penstock"))).worksheets[:3]:
        setup = sheet.page_setup
        assert (setup.paperSize, setup.fitToWidth, setup.fitToHeight) == (
            9,
            None,
            0,
        )  # one page wide is the default
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert sheet.print_title_rows
        assert sheet.oddFooter.right.text.strip() == "Page &P of &N"


def test_a_file_open_in_excel_stays_whole(path, monkeypatch):
    def locked(source, target):
        raise PermissionError(13, "used by another process")

    path.write_bytes(b"the signed report")
    monkeypatch.setattr(os, "replace", locked)
    with pytest.raises(InputError, match="open in another program, such as Excel"):
        report(path, review(project_data(beam())), Results())
    assert path.read_bytes() == b"the signed report"
    assert list(path.parent.iterdir()) == [path]


def test_the_command_line_draws_without_qt(path):
    script = "import sys; sys.modules['PySide6'] = None; from app.cli import main; sys.exit(main())"
    arguments = ["run", SAMPLES / "tunnel.hrisk", "--trials", "1000", "--report", path]
    subprocess.run(
        [sys.executable, "-c", script, *arguments],
        check=True,
        capture_output=True,
        cwd=SAMPLES.parents[1],
        timeout=120,
    )
    assert len(load_workbook(path).worksheets[1]._images) == 1


@pytest.mark.parametrize("language", i18n.LANGUAGES)
def test_the_summary_prints_at_nine_points_and_explains_the_blue_cells(path, language):
    with i18n.using(language):
        summary = report(path, review(project_data(beam("A long name " * 9), beam(strength=170)))).worksheets[
            0
        ]
        assert live_note().text in text_of(summary)
    pixels = sum(7 * each.width * (each.max - each.min + 1) for each in summary.column_dimensions.values())
    # LibreOffice sets columns 6 % wider than Excel's screen does.
    scale = (11.69 - summary.page_margins.left - summary.page_margins.right) * 96 / (1.06 * pixels)
    assert scale * min(cell.font.size for row in rows(summary) for cell in row) >= 9


def test_no_heading_of_the_total_breaks_within_a_word(path):
    with i18n.using("uk"):
        summary = report(path, review(project_data(beam("A"), beam("B")))).worksheets[0]
    pixels = {
        at: 7 * each.width
        for each in summary.column_dimensions.values()
        for at in range(each.min, each.max + 1)
    }
    ends = {(each.min_row, each.min_col): each.max_col for each in summary.merged_cells.ranges}
    for heading in ("Імовірність за строк служби", "Щорічна імовірність"):
        (cell,) = [cell for row in rows(summary) for cell in row if cell.value == heading]
        last = ends.get((cell.row, cell.column), cell.column)
        # Eleven bold Cyrillic letters of Arial take about 6 times their size.
        assert sum(pixels[at] for at in range(cell.column, last + 1)) > 6 * cell.font.size * 96 / 72


def test_a_number_of_a_structure_has_a_cell_of_its_own(path):
    sheet = report(path, review(lock_data())).worksheets[1]
    merged = [sheet.cell(each.min_row, each.min_col).value for each in sheet.merged_cells.ranges]
    numbers = [cell for row in rows(sheet) for cell in row if cell.data_type == "n"]
    assert len(numbers) > 300 and not any(isinstance(value, int | float) for value in merged)


def test_a_scheme_of_one_structure_shows_no_total(path):
    assert "At least one" not in text_of(report(path, review(project_data(beam()))).worksheets[0])
