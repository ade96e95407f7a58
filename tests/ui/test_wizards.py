import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWizard

from core.structures.catalogue import TYPES
from tests.support.forms import Key, choose, click, part_of, paste, retype, scheme, show, type_in
from tests.support.projects import faults, valid
from ui.editors.folds import Fold
from ui.editors.size_row import SizeRow
from ui.wizards.scheme import SchemeWizard
from ui.wizards.structure import StructureWizard

Button = QWizard.WizardButton


def finish(wizard):
    while wizard.nextId() >= 0:
        click(wizard.button(Button.NextButton))
    click(wizard.button(Button.FinishButton))
    assert wizard.result() == QWizard.DialogCode.Accepted


def to_the_check(wizard):
    wizard.go_to(len(wizard.pages) - 1)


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
        {"pool": 17.7, "tailwater": 5.2},
    )
    assert [project.site.variables[name].source for name in ("normal_level", "check_level")] == [
        None,
        "assumed",
    ]


def test_levels_that_were_typed_stay(qtbot):
    wizard = show(qtbot, SchemeWizard())
    retype(wizard.show_field(("inputs", "check_level")), "17.5")
    assert not wizard.button(Button.NextButton).isEnabled()
    assert "above the normal level" in wizard.show_field(("inputs", "check_level")).fault
    retype(wizard.show_field(("tables", "tailwater", 0, "tailwater")), "1")
    retype(wizard.show_field(("inputs", "normal_level")), "16.2")
    site = valid(wizard.data).site
    assert site.variables["upstream_level"].law.exceedance == ((0.01, 16.2), (0.0001, 17.5))
    assert site.tables["tailwater"] == ({"pool": 16.2, "tailwater": 1}, {"pool": 17.5, "tailwater": 2})


def test_a_hydroscheme_needs_a_name(qtbot):
    wizard = show(qtbot, SchemeWizard())
    retype(wizard.show_field(("name",)), "")
    assert not wizard.button(Button.NextButton).isEnabled()


@pytest.mark.parametrize("level", [16, 640])
@pytest.mark.parametrize("type_id", TYPES)
def test_the_defaults_pass_on_any_site(qtbot, type_id, level):
    document = scheme(type_id, level=level)
    wizard = show(qtbot, StructureWizard(document, type_id))
    to_the_check(wizard)
    assert {row[-1] for row in wizard.structure.summary.table.rows()} == {"pass"}
    assert document.undo.count() == 0
    finish(wizard)
    assert [item.id for item in valid(document.data).structures] == [type_id, f"{type_id}_2"]
    assert document.undo.count() == 1


def test_a_page_with_a_fault_holds_the_user_back(qtbot):
    wizard = show(qtbot, StructureWizard(scheme(), "penstock"))
    field, scene = wizard.show_field(("inputs", "outer_radius")), wizard.structure.preview.drawing.scene()
    retype(field, "2")
    to_the_check(wizard)
    assert field.isVisible() and "above the inner" in field.fault
    assert not wizard.button(Button.NextButton).isEnabled()
    retype(field, "5")
    assert wizard.button(Button.NextButton).isEnabled()
    qtbot.waitUntil(lambda: wizard.structure.preview.drawing.scene() != scene)


def test_the_last_page_shows_k_for_what_was_typed(qtbot):
    wizard = show(qtbot, StructureWizard(scheme(), "formula"))
    type_in(wizard.show_field(("modes",)), 0, 2, "2*F")
    to_the_check(wizard)
    assert wizard.structure.summary.table.rows() == [["Basic", "Strength", "0.94", "1.20", "fail"]]  # 300/320


def test_a_group_that_does_not_apply_is_hidden(qtbot):
    wizard = show(qtbot, StructureWizard(scheme(), "lock_head"))
    wizard.go_to(1)
    fold = next(fold for fold in wizard.findChildren(Fold) if fold.section.title == "Temperatures")
    assert fold.isVisible() and not fold.parts
    choose(wizard.show_field(("options", "backfill")), "none")
    assert not fold.isVisible()


@pytest.mark.parametrize("type_id", TYPES)
def test_a_project_with_its_first_structure_takes_five_pages(qtbot, type_id):
    wizard = show(qtbot, SchemeWizard())
    choose(wizard.show_field(("structures", 0, "type")), TYPES[type_id].label)
    choose(wizard.show_field(("default_class",)), "CC3 (I)")
    retype(wizard.show_field(("inputs", "normal_level")), "640")
    wizard.go_to(2)
    assert sum(row.isVisible() for row in wizard.findChildren(SizeRow)) <= 9
    finish(wizard)
    (structure,) = valid(wizard.data).structures
    assert len(wizard.pages) == 5 and structure.spec.consequence_class == "CC3"
    assert structure.spec.inputs == scheme(type_id, level=640).project.structures[0].spec.inputs


def test_the_first_structure_can_wait_and_come_back_by_undo(qtbot):
    wizard = show(qtbot, SchemeWizard())
    choose(wizard.show_field(("structures", 0, "type")), "None for now")
    assert len(wizard.pages) == 2 and wizard.data["structures"] == []
    wizard.scratch.undo.undo()
    finish(wizard)
    assert len(valid(wizard.data).ready) == 1


def test_earthquakes_are_entered_as_on_the_map_and_can_become_a_law(qtbot):
    wizard = show(qtbot, SchemeWizard())
    table = wizard.show_field(("tables", "zoning_intensity"))
    type_in(table, 0, 1, "8")
    assert part_of(table).outcome.text().startswith("Design acceleration 0.2 g. Once in 5000 years: 0.4 g.")
    assert wizard.scope.get(("sources", "zoning_intensity")) is None
    choose(wizard.currentPage().view.reveal(("way", "acceleration")), "a law of acceleration")
    site = valid(wizard.data).site
    assert site.spec.inputs["design_acceleration"] == 0.2 and "zoning_intensity" not in site.spec.tables
    assert site.variables["acceleration"].law.exceeded(1 / 500) == pytest.approx(0.2, rel=2e-3)


def test_a_wizard_asks_before_it_drops_the_typing(qtbot, user):
    document = scheme()
    wizard = show(qtbot, StructureWizard(document, "tunnel_lining"))
    field = wizard.show_field(("name",))
    retype(field, "Tunnel 5")
    user.answers = ["cancel", "stay", "discard"]
    QTest.keyClick(field, Key.Key_Escape)
    click(wizard.button(Button.CancelButton))
    assert wizard.isVisible() and field.text() == "Tunnel 5"
    click(wizard.button(Button.CancelButton))
    assert not wizard.isVisible() and document.undo.count() == 0


def test_an_untouched_wizard_closes_at_once(qtbot, user):
    wizard = show(qtbot, SchemeWizard())
    click(wizard.button(Button.CancelButton))
    assert not wizard.isVisible() and not user.read


def test_tab_goes_from_number_to_number(qtbot):
    wizard = show(qtbot, StructureWizard(scheme(), "lock_head"))
    width = wizard.show_field(("inputs", "width"))
    QTest.keyClick(wizard.show_field(("inputs", "length")), Key.Key_Tab)
    assert width.hasFocus()


def cells(wizard, table, *keys):
    return [tuple(row[key] for key in keys) for row in wizard.scope.get(("tables", table))]


def test_the_lesser_sizes_follow_the_main_ones_until_they_are_typed(qtbot):
    """The floor starts at a fifth of the height, and the fill a metre under the top."""
    wizard = show(qtbot, StructureWizard(scheme(), "lock_head"))
    retype(wizard.show_field(("inputs", "fill_level")), "100")
    for name, text in (("base_elevation", ""), ("base_elevation", "74,5"), ("top_elevation", "104,5")):
        retype(wizard.show_field(("inputs", name)), text)
    assert not wizard.scope.faults
    assert [wizard.scope.get(("inputs", name)) for name in ("floor_thickness", "fill_level")] == [6, 100]
    assert [wizard.scope.get(("sources", name)) for name in ("floor_thickness", "fill_level")] == [
        "assumed",
        None,
    ]


def test_tables_start_as_the_sizes_were(qtbot):
    wizard = show(qtbot, StructureWizard(scheme(), "lock_head"))
    retype(wizard.show_field(("inputs", "length")), "41")
    choose(wizard.show_field(("options", "geometry")), "by tables of blocks and faces")
    assert not wizard.scope.faults and cells(wizard, "blocks", "length")[0] == (41,)


def test_a_pasted_profile_replaces_the_starting_one_and_the_rest_follows(qtbot):
    """Twice as high and as wide as the starting corners."""
    wizard = show(qtbot, StructureWizard(scheme(), "gravity_dam"))
    choose(wizard.show_field(("options", "geometry")), "by its corners")
    table = wizard.show_field(("tables", "profile"))
    paste(table, 0, 0, "0\t45\r\n0\t104\r\n8\t104\r\n45\t45\r\n")
    assert len(table.rows()) == 4
    assert wizard.scope.get(("sources", "profile")) is None
    paste(table, 0, 0, "0\t45\r\n1\t104\r\n")  # the engineer's own rows stay, as in Excel
    assert len(table.rows()) == 4


def test_a_fault_in_a_table_names_its_row(qtbot):
    wizard = show(qtbot, StructureWizard(scheme(), "lock_head"))
    choose(wizard.show_field(("options", "geometry")), "by tables of blocks and faces")
    type_in(wizard.show_field(("tables", "blocks")), 2, 2, "long")
    wizard.structure.preview.refresh()
    assert wizard.structure.preview.problems.list.item(0).text().startswith("Concrete blocks: Row 3: ")


def test_a_project_without_a_site_gets_a_whole_structure(qtbot):
    document = scheme()
    document.remove(("site",), "")
    finish(show(qtbot, StructureWizard(document, "gravity_dam")))
    assert len(document.project.ready) == 1 and not faults(document.data)
