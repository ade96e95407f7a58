import os
import signal
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from PySide6.QtCore import QCoreApplication, QLocale, Qt
from PySide6.QtWidgets import QApplication, QDialog, QInputDialog, QLabel

import resources
from app import gui
from core import i18n
from core.project.examples import bundled
from tests.support.forms import CTRL, scheme
from tests.support.projects import project_data
from tests.support.window import ENDLESS, MEAN, beam, beams, press, statuses
from ui import settings, theme
from ui.places import Place
from ui.window.export import ReportOrder
from ui.window.help import Manual


def names(window):
    return [entry.name for entry in window.workspace.tree.entries if entry.place and entry.place.is_item]


def cells(path):
    return [cell for row in openpyxl.load_workbook(path).worksheets[0].values for cell in row]


def visit_every_page(window, qtbot):
    tree = window.workspace.tree
    for row, entry in enumerate(tree.entries):
        if entry.place:
            tree.setCurrentItem(tree.topLevelItem(row))
            assert window.workspace.place == entry.place
            for index in range(window.workspace.page.count() if window.workspace.source else 0):
                window.workspace.page.setCurrentIndex(index)
            qtbot.wait(1)


def test_the_start_page_offers_examples_and_recent_files(window, opened):
    path = opened(beams(8)).path
    press(window, "close")
    tiles = window.centralWidget().tiles
    assert {each.path for each in bundled()} < set(tiles)
    tiles[path].click()
    assert window.files.document.path == path


@pytest.mark.parametrize("name", ["gerd", "earth_dams"])
def test_every_page_of_an_example_opens_and_changes_nothing(window, qtbot, name):
    window.centralWidget().tiles[resources.EXAMPLES / f"{name}.hrisk"].click()
    visit_every_page(window, qtbot)
    assert window.files.document.path is None
    assert not window.isWindowModified()


@pytest.mark.parametrize(
    "damage",
    [
        {"structures": [7, {"type": ["x"], "id": {}}, {**beam(), "inputs": []}], "name": 5},
        {"structures": "none", "site": [], "settings": 3, "series": [None], "earth_dams": [{"events": 1}]},
        {"format": "hydrorisk-cascade", "projects": [1, "", None], "temperature_correlation": "x"},
    ],
)
def test_a_damaged_project_opens_with_its_faults_listed(window, opened, qtbot, damage):
    opened({**project_data(), **damage})
    visit_every_page(window, qtbot)
    assert window.workspace.faults.isVisible()
    assert not window.isWindowModified()


def test_items_are_copied_renamed_moved_and_deleted_and_all_of_it_undoes(window, opened, monkeypatch, qtbot):
    document = opened(beams(8, 6))
    window.workspace.go(Place("structures", 0), "results")
    press(window, "duplicate")
    assert names(window) == ["a", "a (copy)", "b"]
    monkeypatch.setattr(QInputDialog, "getText", lambda *_arguments, **_named: (" Копія ", True))
    press(window, "rename")
    press(window, "down")
    assert names(window) == ["a", "b", "Копія"]
    assert window.workspace.title.text() == "Копія"
    assert not document.project.faults
    press(window, "delete")
    assert window.workspace.title.text() == "b"
    qtbot.waitUntil(lambda: window.workspace.page.content().k_card.badge.text == "fail")
    for _step in range(4):
        press(window, "undo")
    assert document.data == beams(8, 6)
    assert not window.menus.actions["undo"].isEnabled()
    for _step in range(3):
        press(window, "redo")
    assert names(window) == ["a", "b", "Копія"]


def test_the_editor_is_made_anew_when_its_structure_gets_another_id(window, opened):
    document = opened(project_data(beam(), beam()))
    window.workspace.go(Place("structures", 1), "inputs")
    page = window.workspace.page
    document.set(("structures", 1, "inputs", "F"), 4, "edit")
    assert window.workspace.page is page
    document.set(("structures", 1, "id"), "b", "edit")
    assert window.workspace.page is not page
    assert statuses(window) == [("pass", "not_run")] * 2


def test_undo_shows_the_page_that_it_changes(window, opened):
    opened(beams(8, 6)).set(MEAN, 9, "edit")
    window.workspace.go(Place("structures", 1), "results")
    press(window, "undo")
    assert window.workspace.place == Place("structures", 0)


def test_undo_from_a_field_shows_the_field_that_it_changes(window, opened, qtbot):
    document, space = opened(scheme("lock_head").data), window.workspace
    document.set(("structures", 0, "inputs", "backfill_porosity"), 0.4, "edit")
    space.go(Place("site"))
    qtbot.keyClick(space.page.show_field(("inputs", "normal_level")), Qt.Key.Key_Z, CTRL)
    assert space.place == Place("structures", 0)
    assert space.page.content().sections.currentItem().text() == "Backfill"


def test_the_tree_fits_its_names_and_follows_the_site(window, opened, qtbot):
    document, space = opened(scheme("lock_head").data), window.workspace
    narrow = space.tree.width()
    document.set(("structures", 0, "name"), "The lower head of the three-chamber lock", "edit")
    space.go(Place("site"))
    assert space.tree.width() > narrow
    document.remove(("site", "inputs", "acceleration"), "edit")
    qtbot.waitUntil(lambda: space.tree.entries[-1].risk == "faulty")


def test_the_delete_key_deletes_only_from_the_tree(window, opened, qtbot):
    opened(beams(8, 6))
    space = window.workspace
    space.go(Place("structures", 0), "results")
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    for widget, left in ((space.page.content().checks, ["a", "b"]), (space.tree, ["b"])):
        widget.setFocus()
        qtbot.keyClick(widget, Qt.Key.Key_Delete)
        assert names(window) == left


def test_a_click_on_a_fault_leads_to_its_field(window, opened, qtbot):
    opened(beams(8, 9)).set(("structures", 1, "inputs", "F"), "5x", "edit")
    window.activateWindow()
    faults = window.workspace.faults
    assert "“F”" in faults.item(0).text()
    qtbot.mouseClick(
        faults.viewport(), Qt.MouseButton.LeftButton, pos=faults.visualItemRect(faults.item(0)).center()
    )
    assert (window.workspace.place, window.workspace.page.tab) == (Place("structures", 1), "inputs")
    qtbot.waitUntil(lambda: window.workspace.page.isAncestorOf(QApplication.focusWidget()))


def test_a_name_is_never_taken_for_markup(window, opened, settle):
    name = "<img src=x><b>[*]&"
    opened(project_data(beam(name=name), beam("b", 9), name=name, description=name))
    press(window, "run_all")
    settle()
    showing = [label for label in window.findChildren(QLabel) if name in label.text()]
    assert len(showing) >= 3
    assert {label.textFormat() for label in showing} == {Qt.TextFormat.PlainText}
    assert "<img" not in window.workspace.tree.topLevelItem(4).toolTip(0)


def test_export_offers_to_run_first(window, opened, user, settle, tmp_path):
    opened(beams(8))
    user.answers, user.files = ["export", "run"], [tmp_path / "early", tmp_path / "late"]
    for _report in range(2):
        press(window, "export")
        settle()
    assert "not run" in " ".join(map(str, cells(tmp_path / "early.xlsx")))
    assert window.files.document.results.risks["a"].annual.p in [
        pytest.approx(cell) for cell in cells(tmp_path / "late.xlsx") if isinstance(cell, float)
    ]
    assert "late.xlsx" in window.workspace.banner.text.text()


def test_a_cancelled_run_writes_no_report(window, opened, user, settle, tmp_path):
    opened(beams(8, settings=ENDLESS))
    user.answers, user.files = ["run"], [tmp_path / "report.xlsx"]
    press(window, "export")
    press(window, "cancel")
    settle()
    assert not (tmp_path / "report.xlsx").exists()


def test_a_report_that_cannot_be_written_says_why(window, opened, user, settle, tmp_path):
    opened(beams(8))
    user.answers, user.files = ["export"], [tmp_path / "missing" / "report.xlsx"]
    press(window, "export")
    settle()
    assert "folder does not exist" in user.read[-1]


def test_closing_waits_for_a_report_in_the_other_language(window, opened, user, tmp_path, monkeypatch):
    opened(beams(8))
    monkeypatch.setattr(
        "core.reports.export.write_report", lambda path, *_rest: path.write_text(i18n.language(), "utf-8")
    )
    user.answers, user.files = ["export"], [tmp_path / "report.xlsx"]
    window.runs.export(ReportOrder(".xlsx", "uk"))
    assert window.close()
    assert (tmp_path / "report.xlsx").read_text("utf-8") == "uk"
    assert i18n.language() == "en"


def test_language_and_theme_change_without_losing_work(window, new_window, opened, qtbot):
    document = opened(beams(8))
    document.set(MEAN, 9, "edit")
    window.workspace.go(Place("structures", 0), "results")
    press(window, "theme_dark")
    press(window, "language_uk")
    qtbot.waitUntil(lambda: i18n.language() == "uk", timeout=30_000)
    qtbot.waitUntil(lambda: "k = 1,80" in window.workspace.page.content().k_card.figure.text())
    assert QCoreApplication.translate("QPlatformTheme", "Cancel") == "Скасувати"
    assert QLocale().decimalPoint() == ","
    assert QApplication.palette().window().color().lightness() < 64
    press(window, "undo")
    assert document.get(MEAN) == 8
    assert statuses(window) == [("pass", "not_run")]
    assert new_window().preferred == {"language": "uk", "theme": "dark"}


def test_a_change_of_theme_waits_for_an_open_dialog(window, opened, qtbot):
    opened(beams(8))
    space, dialog = window.workspace, QDialog(window.workspace)
    dialog.open()
    window.prefer("theme", "dark")
    qtbot.wait(20)
    assert window.workspace is space and dialog.isVisible()
    dialog.reject()
    qtbot.waitUntil(theme.is_dark, timeout=30_000)


@pytest.mark.parametrize("mode", ["light", "dark"])
def test_text_colours_have_the_contrast_that_wcag_asks(mode):
    def luminance(name):
        channels = theme.colour(name).getRgbF()[:3]
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05

    theme.apply(mode)
    for text in ("text", "muted", "accent", "pass", "fail", "warning"):
        for ground in ("window", "base"):
            darker, lighter = sorted((luminance(text), luminance(ground)))
            assert lighter / darker >= 4.5, (text, ground)


def test_f1_opens_the_guide(window, qtbot):
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    qtbot.keyClick(window, Qt.Key.Key_F1)
    manual = window.findChild(Manual)
    assert manual.isVisible() and "lock head" in manual.toPlainText().lower()


def test_an_unknown_example_is_refused(capsys):
    with pytest.raises(SystemExit) as refusal:
        gui.main(["--example", "nothing"])
    assert refusal.value.code == 2
    assert "penstock" in capsys.readouterr().err


_RUN_AND_EDIT = """
import sys
from app import gui
from ui.window.file_commands import FileCommands

begin = FileCommands.begin

def and_then(files, path):
    begin(files, path)
    files.document.set(("settings",), {"method": "mc", "trials": 10**12}, "edit")
    files.parent().runs.run_all()
    print(files.document.name, flush=True)

FileCommands.begin = and_then
sys.exit(gui.main(["--example", "penstock"]))
"""


@pytest.mark.skipif(os.name == "nt", reason="Windows ends a process without a signal")
def test_the_program_ends_cleanly_in_mid_run_when_told_to_and_keeps_the_work():
    command = [sys.executable, "-c", _RUN_AND_EDIT]
    with subprocess.Popen(
        command, cwd=Path(__file__).parents[2], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        try:
            assert b"Sayano" in process.stdout.readline()
            process.send_signal(signal.SIGTERM)
            assert process.communicate(timeout=60)[1] == b""
        finally:
            process.kill()
    assert process.returncode == 0
    assert len(list(settings.data_folder().glob("recovery/*.json"))) == 1
    assert "Traceback" not in (settings.data_folder() / "hydrorisk.log").read_text("utf-8")
