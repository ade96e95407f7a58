"""From an empty window, through each wizard, to a saved project, a run and a report."""

import openpyxl
import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QWizard

from core.project import storage
from core.project.project import load_project
from core.structures.catalogue import TYPES
from tests.support.forms import choose
from tests.support.window import press, statuses


def through_wizard(button, fill=lambda wizard: None):
    """Click `button`, and then Next on each page of the wizard that it opens, and Finish."""
    seen = []

    def drive():
        wizard = QApplication.activeModalWidget()
        try:
            while True:
                seen.append(wizard.currentId())
                fill(wizard)
                last = wizard.nextId() < 0
                wizard.button(
                    QWizard.WizardButton.FinishButton if last else QWizard.WizardButton.NextButton
                ).click()
                if last or wizard.currentId() == seen[-1]:
                    break
            assert not wizard.isVisible(), f"the wizard stopped at page {seen[-1]}"
        finally:
            if wizard.isVisible():
                wizard.reject()

    QTimer.singleShot(0, drive)
    button.click()
    assert len(seen) > 1


@pytest.fixture
def scheme(window, qtbot):
    def name_it(wizard):
        if wizard.currentId() == 0:
            field = wizard.show_field(("name",))
            field.selectAll()
            qtbot.keyClicks(field, "Test scheme")
            choose(wizard.show_field(("structures", 0, "type")), "None for now")

    through_wizard(window.centralWidget().tiles["new"], name_it)
    assert window.isWindowModified()
    return window.workspace


def cells(path):
    return [cell for sheet in openpyxl.load_workbook(path) for row in sheet.values for cell in row]


@pytest.mark.parametrize("kind", TYPES)
def test_a_structure_goes_from_its_wizard_to_the_report(window, scheme, user, settle, tmp_path, kind):
    through_wizard(scheme.page.tiles[kind])
    assert scheme.page.tab == "inputs"
    press(window, "run")
    settle()
    assert scheme.page.tab == "results"
    assert statuses(window)[0][1] in ("pass", "fail", "undecided")

    user.files = [tmp_path / "scheme.hrisk", tmp_path / "report.xlsx"]
    press(window, "save")
    press(window, "export")
    settle()
    project = load_project(tmp_path / "scheme.hrisk")
    assert (project.name, project.ready[0].type.id) == ("Test scheme", kind)
    annual = storage.read_data(tmp_path / "scheme.hrisk")["results"]["risks"][kind]["annual"]
    numbers = [cell for cell in cells(tmp_path / "report.xlsx") if isinstance(cell, float)]
    assert pytest.approx(annual["high"], rel=1e-9, abs=0) in numbers
    assert not window.isWindowModified()


def test_an_earth_dam_record_goes_from_its_wizard_to_the_report(
    window, scheme, user, settle, qtbot, tmp_path
):
    def fill(wizard):
        if wizard.currentId() == 0:
            qtbot.keyClicks(wizard.stock.fields["dams"], "100")
        elif wizard.currentId() == 1:
            QApplication.clipboard().setText("2\n3\n5\n6\n8")
            wizard.events.paste()

    through_wizard(scheme.page.tiles["earth_dams"], fill)
    assert scheme.place.section == "earth_dams"
    user.files = [tmp_path / "scheme.hrisk", tmp_path / "report.xlsx"]
    press(window, "save")
    press(window, "export")
    settle()
    assert load_project(tmp_path / "scheme.hrisk").earth_dams[0].events == (2, 3, 5, 6, 8)
    assert pytest.approx(0.08) in cells(tmp_path / "report.xlsx")  # 8 of 100 dams in the last year
