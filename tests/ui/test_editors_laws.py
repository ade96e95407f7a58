import pytest
from PySide6.QtTest import QTest

from core.probability.kinds import LAW_KINDS
from core.probability.laws import Law
from core.project import law_editing
from tests.support.forms import CTRL, Key, choose, click, part_of, paste, retype, scheme, select, show
from tests.support.projects import faults, normal
from ui.editors.law_dialog import LawDialog
from ui.editors.structure_editor import StructureEditor
from ui.observations.correlation_dialog import CorrelationDialog
from ui.observations.fit_dialog import FitDialog

PATH = ("structures", 0, "inputs", "shell_strength")


@pytest.fixture
def document():
    document = scheme("penstock")
    document.set(PATH, normal(300, 24, design=260), "")
    document.undo.clear()
    return document


@pytest.fixture
def editor(qtbot, document):
    return show(qtbot, StructureEditor(document, 0))


@pytest.fixture
def dialog(editor):
    click(part_of(editor.reveal(PATH)).law_button)
    return editor.findChild(LawDialog)


@pytest.mark.parametrize(
    ("law", "names"), [(law, names) for law, kind in LAW_KINDS.items() for names in kind.parameter_sets]
)
def test_another_law_keeps_the_mean_and_the_deviation(law, names):
    data = law_editing.converted(normal(300, 24, design=260, driver="steel"), law, names)
    mean, sd = Law.read(data).family.moments()
    assert (mean, sd) == (pytest.approx(300, abs=0.05), pytest.approx(24, rel=0.002))
    assert (data["law"], data["design"], data["driver"]) == (law, 260, "steel")


def test_every_law_is_drawn(dialog):
    for label in (kind.label for kind in LAW_KINDS.values()):
        choose(dialog.fields["law"], label)
        assert not dialog.fault.text() and len(dialog.view.plot.plotItem.items) == 2, label


def test_quantiles_for_a_year_and_for_the_service_life(dialog):
    retype(dialog.fields["mean"], "100")
    retype(dialog.fields["sd"], "10")
    assert dialog.view.quantiles.rows()[2] == ["1 %", "76.737", "123.26"]  # z = 2.3263
    choose(dialog.fields["basis"], "annual maximum")
    assert dialog.view.quantiles.rows()[0] == ["50 %", "100", "124.62"]  # Φ(2.462)^100 = 0.5
    choose(dialog.fields["basis"], "annual minimum")
    assert dialog.view.quantiles.rows()[0] == ["50 %", "100", "75.38"]


def test_the_edits_reach_the_project_as_one_step(dialog, document):
    choose(dialog.fields["law"], "Lognormal")
    choose(dialog.given_by, "mean, Cv")
    retype(dialog.fields["lower"], "200")
    retype(dialog.fields["design"], "")
    retype(dialog.fields["driver"], "one mill")
    assert document.undo.count() == 0
    QTest.keyClick(dialog.fields["driver"], Key.Key_Return)
    assert document.get(PATH) == {
        "law": "lognormal",
        "mean": 300,
        "cv": 0.08,
        "lower": 200,
        "driver": "one mill",
    }
    assert document.undo.count() == 1


def test_a_fault_is_marked_and_cancel_changes_nothing(dialog, document):
    field = dialog.fields["sd"]
    retype(field, "-1")
    assert "above 0" in field.fault and not dialog.view.plot.plotItem.items
    QTest.keyClick(field, Key.Key_Z, CTRL)
    assert (field.text(), field.fault) == ("24", "")
    retype(field, "30")
    QTest.keyClick(field, Key.Key_Escape)
    assert document.undo.count() == 0


def test_a_curve_is_pasted_in_per_cent(dialog, document):
    choose(dialog.fields["law"], "Exceedance curve")
    dialog.pairs.selectAll()
    QTest.keyClick(dialog.pairs, Key.Key_Delete)
    paste(dialog.pairs, 0, 0, "50%\t300\n1%\t290")
    assert "out of order" in dialog.pairs.cells.faults[1, 1]
    paste(dialog.pairs, 1, 1, "350,5")
    dialog.accept()
    assert document.get(PATH)["exceedance"] == [[0.5, 300], [0.01, 350.5]]


def test_a_fitted_law_comes_with_its_series_in_one_step(dialog, document, qtbot, qapp):
    click(dialog.fit_button)
    fit = dialog.findChild(FitDialog)
    qapp.clipboard().setText("\n".join(map(str, [281, 290, 294, 299, 300, 301, 306, 310, 319, 300])))
    fit.source_panel.paste()
    qtbot.waitUntil(fit.use_button.isEnabled, timeout=20_000)
    click(fit.use_button)
    dialog.accept()
    variable = document.project.structures[0].variables["shell_strength"]
    assert variable.law.family.moments()[0] == pytest.approx(300, abs=2)
    assert (variable.law.design, variable.source, len(document.project.series)) == (260, "measured", 1)
    assert document.undo.count() == 1


def test_a_coefficient_is_estimated_into_the_current_row(editor, document, qtbot, qapp):
    table = editor.show_field(("correlations",))
    paste(table, 0, 0, "Strength of the shell\tshell_modulus\t0")
    select(table, 0, 2)
    click(part_of(table).estimate_button)
    dialog = editor.findChild(CorrelationDialog)
    qapp.clipboard().setText("a\tb\n2\t9\n4\t7\n5\t5\n7\t5\n8\t4\n10\t0")
    dialog.source_panel.paste()
    qtbot.waitUntil(dialog.use_button.isEnabled, timeout=20_000)
    click(dialog.use_button)
    assert table.rows() == [["shell_strength", "shell_modulus", -0.956]]  # −42/√(42·46)
    assert not faults(document.data)


def test_a_design_rule_follows_the_law_and_shows_in_the_row(dialog, document, editor):
    choose(dialog.design_way, "the mean times a factor")
    assert dialog.fields["factor"].value() == pytest.approx(260 / 300)
    choose(dialog.design_way, "the share of values below it")
    retype(dialog.fields["fractile"], "5")
    dialog.accept()
    assert document.get(PATH)["design"] == {"fractile": 0.05}
    field = part_of(editor.reveal(PATH)).field_for((*PATH[2:], "design"))
    assert (field.text(), field.placeholderText()) == ("", "260.5")  # 300 − 1.645·24


def test_the_further_keys_are_typed_in_the_dialog(dialog, document):
    retype(dialog.fields["sample_size"], "30")
    retype(dialog.fields["change_per_year"], "-0,2")
    dialog.has_curve.click()
    assert "two rows" in dialog.fault.text()
    paste(dialog.curve, 0, 0, "0\t0\n100\t110")
    choose(dialog.fields["law"], "Kritsky–Menkel")
    dialog.accept()
    law = Law.read(document.get(PATH))
    assert (law.sample_size, law.change_per_year, law.family.moments()[0]) == (30, -0.002, pytest.approx(330))


@pytest.mark.parametrize(("basis", "extend"), [("once per service life", "both"), ("annual maximum", None)])
def test_a_new_table_goes_on_past_both_ends_unless_it_is_of_maxima(dialog, document, basis, extend):
    choose(dialog.fields["basis"], basis)
    choose(dialog.fields["law"], "Exceedance curve")
    assert dialog.extend.isChecked() == bool(extend)
    dialog.accept()
    assert document.get(PATH).get("extend") == extend
