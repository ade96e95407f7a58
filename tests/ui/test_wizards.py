import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWizard

from core.structures.catalogue import TYPES
from tests.support.forms import Key, choose, click, retype, scheme, show, type_in
from tests.support.projects import faults, valid
from ui.wizards.scheme import SchemeWizard
from ui.wizards.structure import StructureWizard

Button = QWizard.WizardButton


def finish(wizard):
    while wizard.nextId() >= 0:
        click(wizard.button(Button.NextButton))
    click(wizard.button(Button.FinishButton))
    assert wizard.result() == QWizard.DialogCode.Accepted


def test_the_site_follows_the_normal_level(qtbot):
    wizard = show(qtbot, SchemeWizard())
    QTest.keyClicks(wizard.focusWidget(), "Lower weir")
    choose(wizard.show_field(("default_class",)), "CC3 (I)")
    retype(wizard.show_field(("inputs", "normal_level")), "16,2")
    finish(wizard)
    project = valid(wizard.data)
    assert (project.name, project.spec.default_class) == ("Lower weir", "CC3")
    law = project.site.variables["upstream_level"].law
    assert (law.exceedance, law.design) == (((0.01, 16.2), (0.0001, 17.7)), 16.2)
    assert project.site.tables["tailwater"] == (
        {"pool": 16.2, "tailwater": 4.2},
        {"pool": 17.7, "tailwater": 7.2},
    )
    assert [project.site.variables[name].source for name in ("normal_level", "check_level")] == [
        None,
        "assumed",
    ]


def test_levels_that_were_typed_stay(qtbot):
    wizard = show(qtbot, SchemeWizard())
    retype(wizard.show_field(("inputs", "check_level")), "17.5")
    assert not wizard.button(Button.NextButton).isEnabled()
    type_in(wizard.show_field(("tables", "tailwater")), 0, 1, "1")
    retype(wizard.show_field(("inputs", "normal_level")), "16.2")
    site = valid(wizard.data).site
    assert site.variables["upstream_level"].law.exceedance == ((0.01, 16.2), (0.0001, 17.5))
    assert site.tables["tailwater"][0] == {"pool": 16.2, "tailwater": 1}


def test_a_hydroscheme_needs_a_name(qtbot):
    wizard = show(qtbot, SchemeWizard())
    retype(wizard.show_field(("name",)), "")
    assert not wizard.button(Button.NextButton).isEnabled()


@pytest.mark.parametrize("level", [16, 640])
@pytest.mark.parametrize("type_id", TYPES)
def test_the_defaults_pass_on_any_site(qtbot, type_id, level):
    document = scheme(type_id, level=level)
    wizard = show(qtbot, StructureWizard(document, type_id))
    click(wizard.button(Button.CustomButton1))
    assert {row[-1] for row in wizard.summary.table.rows()} == {"pass"}
    assert document.undo.count() == 0
    finish(wizard)
    assert [item.id for item in valid(document.data).structures] == [type_id, f"{type_id}_2"]
    assert document.undo.count() == 1


def test_a_page_with_a_fault_holds_the_user_back(qtbot):
    wizard = show(qtbot, StructureWizard(scheme(), "penstock"))
    field, scene = wizard.show_field(("inputs", "outer_radius")), wizard.preview.drawing.scene()
    retype(field, "2")
    click(wizard.button(Button.CustomButton1))
    assert field.isVisible() and "above the inner" in field.fault
    assert not wizard.button(Button.NextButton).isEnabled()
    retype(field, "5")
    assert wizard.button(Button.NextButton).isEnabled()
    qtbot.waitUntil(lambda: wizard.preview.drawing.scene() != scene)


def test_the_last_page_shows_k_for_what_was_typed(qtbot):
    wizard = show(qtbot, StructureWizard(scheme(), "formula"))
    type_in(wizard.show_field(("modes",)), 0, 2, "2*F")
    click(wizard.button(Button.CustomButton1))
    assert wizard.summary.table.rows() == [["Basic", "Strength", "0.94", "1.20", "fail"]]  # 300/320


def test_a_page_that_does_not_apply_is_passed_over(qtbot):
    wizard = show(qtbot, StructureWizard(scheme(), "lock_head"))
    choose(wizard.show_field(("options", "backfill")), "none")
    click(wizard.button(Button.NextButton))
    assert wizard.currentPage().heading == "Earthquake"


def test_escape_keeps_the_typing_and_cancel_adds_nothing(qtbot):
    document = scheme()
    wizard = show(qtbot, StructureWizard(document, "tunnel_lining"))
    field = wizard.show_field(("name",))
    retype(field, "Tunnel 5")
    QTest.keyClick(field, Key.Key_Escape)
    click(wizard.button(Button.CancelButton))
    assert document.undo.count() == 0


def test_a_project_without_a_site_gets_a_whole_structure(qtbot):
    document = scheme()
    document.remove(("site",), "")
    finish(show(qtbot, StructureWizard(document, "gravity_dam")))
    assert len(document.project.ready) == 1 and not faults(document.data)
