import json
import threading

import pytest
from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QWizard

import resources
from core.probability.laws import Law
from core.project.templates import new_project
from ui.document import Document
from ui.observations.background import Latest
from ui.observations.correlation_dialog import CorrelationDialog
from ui.observations.earth_dam_page import EarthDamPage
from ui.observations.fit_dialog import FitDialog
from ui.observations.series_page import SeriesPage
from ui.wizards.earth_dam import EarthDamWizard

LEVELS = "Рік\tРівень\n2001\t10,5\n2002\t–\n2003\t12,5\n2004\t11\n2005\t14\n2006\t12\n"


@pytest.fixture
def empty():
    return Document(new_project("Test"))


@pytest.fixture
def example():
    return Document(json.loads((resources.EXAMPLES / "earth_dams.hrisk").read_text(encoding="utf-8")))


@pytest.fixture
def shown(qtbot):
    def show(widget):
        qtbot.addWidget(widget)
        widget.show()
        return widget

    return show


@pytest.fixture
def settle(qtbot):
    return lambda *workers: qtbot.waitUntil(lambda: not any(each.busy for each in workers), timeout=30_000)


@pytest.fixture
def pasted(qapp, empty, shown, settle):
    def open_with(text, basis="annual_max"):
        dialog = shown(FitDialog(empty, None, title="Level", unit="m", basis=basis))
        qapp.clipboard().setText(text)
        dialog.source_panel.paste_button.click()
        settle(dialog.source_panel, dialog.view)
        return dialog

    return open_with


def choose(field, value):
    field.show_value(value)
    field.activated.emit(field.currentIndex())


def pick_fit(view, law, method):
    view.fits.selectRow([(fit.law.law, fit.method) for fit in view.ranking.fits].index((law, method)))


def test_a_paste_becomes_a_law_and_a_saved_series(empty, pasted, settle):
    dialog = pasted(LEVELS)
    assert "Cells skipped: 1. Rows: 3." in dialog.source_panel.notes.text()
    pick_fit(dialog.view, "normal", "moments")
    settle(dialog.view)
    assert dialog.view.rare.rows()[0][:2] == ["1 %, exceeded", "15.185"]  # 12 + 2.3263·√1.875
    assert "too short" in dialog.view.warnings.text()
    dialog.use_button.click()
    assert dialog.law == {"law": "normal", "mean": 12, "sd": 1.36931, "basis": "annual_max"}
    assert dialog.source == "measured"
    dialog.save_series()
    dialog.save_series()
    (series,) = empty.project.series
    assert (series.name, series.unit, series.law) == ("Level", "m", "normal")
    assert (series.values, series.labels[:2]) == ((10.5, 12.5, 11, 14, 12), ("2001", "2003"))
    assert "Cells skipped: 1" in series.source


def test_a_doubtful_mark_is_asked_about(pasted, settle):
    dialog = pasted("17,600\t2001\n903\t2002\n3,660\t2003\n5,000\t2004\n7,200\t2005")
    assert "Choose the decimal mark" in dialog.view.message.text()
    assert dialog.source_panel.decimal.isVisible()
    assert not dialog.use_button.isEnabled()
    choose(dialog.source_panel.decimal, ".")
    settle(dialog.source_panel, dialog.view)
    assert dialog.view.ranking.record.values.tolist() == [903, 3660, 5000, 7200, 17600]


def test_reducing_to_minima_sets_the_basis(pasted, settle):
    rows = (f"15.{month:02}.{2000 + year}\t{month - year}" for year in range(5) for month in range(1, 13))
    dialog = pasted("\n".join(rows))
    assert dialog.view.ranking.record.values.tolist() == [8, 9, 10, 11, 12]  # maxima, as the input is one
    choose(dialog.source_panel.annual, "min")
    assert not dialog.use_button.isEnabled()  # the former fit must not outlive its values
    settle(dialog.source_panel, dialog.view)
    dialog.accept()
    assert (dialog.law["basis"], dialog.view.ranking.record.moments[0]) == ("annual_min", -1)


def test_a_file_that_cannot_be_read_clears_the_fit(pasted, settle, tmp_path):
    dialog = pasted(LEVELS)
    dialog.source_panel.open_file(tmp_path / "none.csv")
    settle(dialog.source_panel)
    assert dialog.view.message.text() == "The file does not exist."
    dialog.accept()
    assert dialog.isVisible()


def test_a_saved_series_is_updated_and_its_unit_checked(example, shown, settle):
    dialog = shown(FitDialog(example, None, title="Level", unit="m", basis="annual_max"))
    dialog.source_panel.saved_button.click()
    settle(dialog.view)
    assert "Nothing is converted" in dialog.caution.text()
    pick_fit(dialog.view, "gamma", "mle")
    dialog.accept()
    dialog.save_series()
    assert [(each.name, each.law) for each in example.project.series] == [("Spring flood peak", "gamma")]


def test_a_law_from_two_return_periods(empty, shown, qtbot):
    dialog = shown(FitDialog(empty, None, title="Acceleration", unit="g", basis="annual_max"))
    dialog.tabs.setCurrentWidget(dialog.quantiles)
    qtbot.keyClicks(dialog.quantiles.values[0], "0,1")
    qtbot.keyClicks(dialog.quantiles.values[1], "0.05")
    assert "must be the higher" in dialog.quantiles.fault.text()
    dialog.quantiles.values[1].clear()
    qtbot.keyClicks(dialog.quantiles.values[1], "0.2")
    dialog.use_button.click()
    assert Law.read(dialog.law).exceeded(1 / 5000) == pytest.approx(0.2, rel=1e-4)
    dialog.save_series()
    assert (dialog.source, empty.project.series) == (None, ())


def test_a_law_from_a_characteristic_value(empty, shown, qtbot):
    dialog = shown(FitDialog(empty, None, title="Strength", unit="MPa", basis="lifetime"))
    dialog.tabs.setCurrentWidget(dialog.characteristic)
    qtbot.keyClicks(dialog.characteristic.value, "20")
    qtbot.keyClicks(dialog.characteristic.cv, "0,1")
    dialog.use_button.click()
    assert dialog.law["mean"] == pytest.approx(20 / (1 - 0.1644854))


def test_correlation_of_pasted_columns(empty, shown, settle, qapp):
    dialog = shown(CorrelationDialog(empty, None))
    qapp.clipboard().setText("phi\tc\n2\t9\n4\t7\n5\t5\n7\t5\n8\t4\n10\t0")
    dialog.source_panel.paste()
    settle(dialog.source_panel)
    assert dialog.coefficient == -0.956  # −42/√(42·46)
    choose(dialog.source_panel.columns[1], "phi")
    assert not dialog.use_button.isEnabled()


def test_saved_series_are_paired_by_year(shown):
    first = {"id": "a", "values": [1, 2, 3, 4, 9, 7], "labels": list("123456")}
    second = {"id": "b", "values": [18, 8, 6, 4, 2], "labels": list("54321")}
    dialog = shown(CorrelationDialog(Document({**new_project(""), "series": [first, second]}), None))
    dialog.source_panel.saved_button.click()
    assert dialog.coefficient == 1


def test_the_series_page_edits_and_follows_undo(example, shown, settle):
    page = shown(SeriesPage(example, 0))
    settle(page.view)
    pick_fit(page.view, "gev", "mle")
    assert example.project.series[0].law == "gev"
    page.table.cells.put({(2, 1): "abc"})
    assert page.view.message.text() == "Row 3: “abc” is not a number."
    example.undo.undo()
    settle(page.view)
    assert page.view.fit.law.law == "gev"
    example.undo.undo()
    assert page.view.fit is page.view.ranking.fits[0]
    assert example.undo.count() == 2
    example.remove(("series", 0), "Delete")
    assert page.table.rows() == []


def test_an_empty_series_takes_an_import(shown, settle, qapp):
    document = Document({**new_project(""), "series": [{"id": "a", "values": []}]})
    page = shown(SeriesPage(document, 0))
    page.import_button.click()
    dialog = page.findChild(FitDialog)
    qapp.clipboard().setText(LEVELS)
    dialog.source_panel.paste()
    settle(dialog.source_panel, dialog.view)
    dialog.accept()
    assert page.table.rows()[1] == ["2003", 12.5]
    assert document.undo.count() == 1


def test_the_earth_dam_page_marks_the_cell_at_fault(example, shown):
    page = shown(EarthDamPage(example, 0))
    page.events.cells.put({(1, 1): 500})
    assert list(page.events.cells.faults) == [(1, 1)]
    page.reveal(example.project.faults[0].path)
    assert page.events.currentIndex().row() == 1
    assert "Row 2: There are more events than dams" in page.events.faults.text()
    assert page.history.rows() == []
    example.undo.undo()
    assert page.history.rows()[0][:4] == ["2017", "420", "3", "0.007143"]
    example.set(("earth_dams",), [], "Delete")
    assert page.events.rows() == []


def test_years_pasted_with_counts_must_be_even(example, shown, qapp):
    page = shown(EarthDamPage(example, 0))
    qapp.clipboard().setText("2000\t1\n2001\t2\n2003\t4")
    page.events.paste()
    assert "evenly rising" in page.events.faults.text()
    assert example.undo.count() == 0
    qapp.clipboard().setText("Year\tEvents\n2000\t1\n2002\t0\n2004\t4")
    page.events.paste()
    record = example.project.earth_dams[0]
    assert (record.first_year, record.interval, record.events) == (2000, 2, (1, 0, 4))


def test_an_indicator_keeps_its_bands_when_rows_move(example, shown):
    page = shown(EarthDamPage(example, 0))
    editor = page.indicators
    assert editor.bands.table.rows()[2][:3] == ["0.86", "0.88", "15.7 %"]
    editor.table.setCurrentIndex(editor.table.cells.index(1, 0))
    editor.readings.cells.put({(0, 0): 11})
    editor.table.cells.arrange([1, 0])
    settlement, compaction = example.project.earth_dams[0].indicators
    assert (settlement.values[0], len(compaction.bands)) == (11, 7)


@pytest.mark.parametrize("junk", [None, 5, "x", [], [[1, 2, 3]], [{"a": 1}], {"a": 1}, 10**400])
def test_pages_open_on_a_damaged_file(shown, junk):
    keys = ("dams", "first_year", "interval", "events", "bands", "indicators")
    data = {
        **new_project(""),
        "earth_dams": [{"id": "a", **dict.fromkeys(keys, junk)}],
        "series": [{"id": "a", **dict.fromkeys(("values", "labels", "basis"), junk)}],
    }
    document = Document(data)
    assert shown(EarthDamPage(document, 0)).history.rows() == []
    assert shown(SeriesPage(document, 0)).view.fit is None


def test_the_wizard_checks_each_page_and_adds_one_step(empty, shown, qtbot, qapp):
    wizard = shown(EarthDamWizard(empty, None))
    onward = wizard.button(QWizard.WizardButton.NextButton)
    assert not onward.isEnabled()
    qtbot.keyClicks(wizard.stock.fields["dams"], "100")
    onward.click()
    for count in "23":
        qtbot.keyClicks(wizard.events, count)
        qtbot.keyClick(wizard.events.viewport().focusWidget(), Qt.Key.Key_Return)
    assert "Too few intervals: 2" in wizard.events.faults.text()
    assert not onward.isEnabled()
    qapp.clipboard().setText("5\n6\n8")
    wizard.events.paste()
    assert wizard.forecast.table.rows()[2][1] == "0.1131"  # 0.08·√2
    onward.click()
    assert empty.undo.count() == 0
    wizard.button(QWizard.WizardButton.FinishButton).click()
    assert (empty.project.earth_dams[0].events, empty.undo.count()) == ((2, 3, 5, 6, 8), 1)


def test_only_the_latest_work_is_reported_and_it_runs_off_the_window_thread(settle):
    owner, release, results = QObject(), threading.Event(), []
    latest = Latest(owner)
    latest.done.connect(results.append)
    latest.start(lambda _cancelled: release.wait(10))
    latest.start(lambda _cancelled: threading.current_thread())
    release.set()
    settle(latest)
    assert len(results) == 1
    assert results[0] not in (True, threading.main_thread())
