"""LibreOffice recalculates the workbooks, and each live formula must equal the value that it repeats."""

import shutil
import subprocess

import pytest
from openpyxl import load_workbook

import resources
from core.project.cascade import load_file
from core.project.model import RunSettings
from core.project.project import review
from core.reports.export import write_report
from tests.support.projects import project_data
from tests.support.workbooks import ROUGH, beam, lock_data, outcome_of, rows, run

SOFFICE = shutil.which("soffice")
pytestmark = pytest.mark.skipif(SOFFICE is None, reason="LibreOffice is not installed")

ODD = project_data(
    beam("=1+2"),
    beam("Never fails", strength=520),
    beam("Always fails", strength=-500),
    beam("No load", inputs={"R": 1, "F": 0}),
    beam("Own life", service_life=37.5, factors={"gamma_n": 1.4, "gamma_c": {"Bending": 0.8}}),
)


def cases():
    for name in ("gerd", "earth_dams"):
        yield name, load_file(resources.EXAMPLES / f"{name}.hrisk"), RunSettings(method="mc", trials=2000)
    yield "lock", review(lock_data()), ROUGH
    yield "odd", review(ODD), ROUGH
    yield (
        "by year",
        review({**ODD, "settings": {"basis": "year_by_year"}}),
        ROUGH.model_copy(update={"basis": "year_by_year", "trials": 2000}),
    )
    yield "form", review(ODD), RunSettings(method="form")
    yield (
        "year",
        review({**ODD, "settings": {"basis": "single_year"}}),
        ROUGH.model_copy(update={"basis": "single_year"}),
    )


def test_live_formulas_equal_the_values(tmp_path):
    written = []
    for name, subject, settings in cases():
        written.append(tmp_path / f"{name}.xlsx")
        write_report(written[-1], outcome_of(subject, run(subject, settings)))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [
        SOFFICE,
        profile,
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        tmp_path / "done",
        *written,
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=600)

    kinds = set()
    for path in written:
        ours = load_workbook(path, read_only=True)
        theirs = load_workbook(tmp_path / "done" / path.name, read_only=True, data_only=True)
        assert theirs.sheetnames == ours.sheetnames
        for title in ours.sheetnames:
            results = {cell.coordinate: cell for row in rows(theirs[title]) for cell in row}
            assert not [place for place, cell in results.items() if cell.data_type == "e"], (path.name, title)
            table = rows(ours[title])
            for above, row in zip([[], *table], table, strict=False):
                for left, cell in zip([None, *row], row, strict=False):
                    if cell.data_type != "f":
                        continue
                    is_sum = cell.value.startswith("=SUM(")
                    value = next(c for c in above if c.column == cell.column).value if is_sum else left.value
                    expected = pytest.approx(value, rel=1e-6, abs=1e-6 if is_sum else 0)
                    assert results[cell.coordinate].value == expected, (path.name, title, cell.coordinate)
                    kinds.add(
                        "sum"
                        if is_sum
                        else "annual"
                        if "^" in cell.value
                        else "k_n"
                        if "*" in cell.value
                        else "k"
                    )
        ours.close()
        theirs.close()
    assert kinds == {"sum", "annual", "k_n", "k"}
