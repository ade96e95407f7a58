import re

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core.project import templates
from core.structures.catalogue import TYPES
from tests.support.forms import (
    CTRL,
    Key,
    choose,
    choose_in,
    click,
    delete_row,
    part_of,
    paste,
    retype,
    scheme,
    show,
    type_in,
)
from tests.support.massive import head
from tests.support.projects import faults, formula, normal, project_data, sample
from ui.document import Document
from ui.editors.project_editor import ProjectEditor
from ui.editors.site_editor import SiteEditor
from ui.editors.structure_editor import StructureEditor

FIRST = ("structures", 0)


@pytest.fixture
def edit(qtbot):
    return lambda document: show(qtbot, StructureEditor(document, 0))


def own(document, *path):
    return document.get((*FIRST, *path))


def row_for(editor, name):
    return part_of(editor.show_field(("inputs", name)))


def checks(editor):
    editor.preview.refresh()
    return editor.preview.checks.rows()


@pytest.mark.parametrize("type_id", TYPES)
def test_every_input_has_a_field_and_looking_changes_nothing(edit, type_id):
    document = scheme(type_id)
    editor = edit(document)
    for variable in document.project.structures[0].variables.values():
        assert not variable.path or editor.reveal((*FIRST, *variable.path)).isVisible(), variable.name
    for row in range(editor.sections.count()):
        editor.sections.setCurrentRow(row)
    assert document.undo.count() == 0


def test_k_and_the_drawing_follow_the_typing(edit, qtbot):
    editor = edit(Document(sample("penstock")))
    preview, scene = editor.preview, editor.preview.drawing.scene()
    assert preview.checks.rows()[0][1:] == ["1.42", "1.25", "260", "183.34"]
    retype(editor.show_field(("inputs", "shell_strength", "design")), "183,34")
    qtbot.waitUntil(lambda: preview.checks.rows()[0][1] == "1.00")
    assert preview.badge.status == "fail"
    assert preview.drawing.scene() == scene
    choose(preview.combination, "Check flood")
    qtbot.waitUntil(lambda: preview.drawing.scene() != scene)
    assert "544.5" in row_for(editor, "upstream_level").override.text()


def test_the_load_table_follows_a_cell_being_typed(edit, qtbot):
    editor = edit(Document(project_data(head())))
    loads = editor.preview.loads
    editor.preview.tabs.setCurrentWidget(loads)
    type_in(editor.show_field(("tables", "blocks")), 0, 6, "13", end=None)
    weight = 25 * 20 * 10 * 13
    qtbot.waitUntil(lambda: re.sub(r"\s", "", loads.table.rows()[0][1]) == f"{weight:.1f}")


def test_bad_text_is_marked_and_kept_and_no_k_is_shown(edit):
    document = scheme("penstock")
    editor = edit(document)
    field = editor.show_field(("inputs", "shell_thickness"))
    retype(field, "2o")
    editor.preview.refresh()
    assert own(document, "inputs", "shell_thickness") == "2o"
    assert "“2o” is not a number" in part_of(field).fault.text() and field.is_marked()
    assert not editor.preview.checks.isVisible() and "k =" not in editor.preview.governing.text()

    editor.sections.setCurrentRow(0)
    problems = editor.preview.problems.list
    problems.setCurrentRow(0)
    QTest.keyClick(problems, Key.Key_Return)
    assert field.hasFocus()
    QTest.keyClick(field, Key.Key_Z, CTRL)
    assert (field.text(), field.is_marked(), faults(document.data)) == ("14", False, "")


@pytest.mark.parametrize(
    ("source", "after"), [("published", None), ("calibrated", None), ("design", "design")]
)
def test_an_edited_value_is_no_longer_published(edit, source, after):
    document = scheme("penstock")
    document.set((*FIRST, "sources", "shell_thickness"), source, "")
    retype(edit(document).show_field(("inputs", "shell_thickness")), "20")
    assert own(document, "sources", "shell_thickness") == after
    document.undo.undo()
    assert (own(document, "sources", "shell_thickness"), own(document, "inputs", "shell_thickness")) == (
        source,
        14,
    )


def test_a_fixed_input_made_random_gets_no_invented_spread(edit):
    document = scheme("penstock")
    editor = edit(document)
    choose(row_for(editor, "shell_thickness").kind, "Random")
    assert "sd" in faults(document.data)
    QTest.keyClicks(editor.focusWidget(), "0,5")
    assert own(document, "inputs", "shell_thickness") == normal(14, 0.5)


def test_a_random_input_made_fixed_takes_its_design_value_and_can_go_back(edit):
    document = scheme("penstock")
    document.set((*FIRST, "inputs", "shell_strength"), normal(300, 24, design=260), "")
    document.set((*FIRST, "correlations"), [["shell_strength", "shell_modulus", 0.3]], "")
    row = row_for(edit(document), "shell_strength")
    choose(row.kind, "Fixed")
    assert (own(document, "inputs", "shell_strength"), faults(document.data)) == (260, "")
    choose(row.kind, "Random")
    assert own(document, "inputs", "shell_strength") == normal(300, 24, design=260)


def test_an_input_leaves_the_site_and_returns(edit):
    document = scheme("penstock")
    row = row_for(edit(document), "winter_air")
    choose(row.kind, "Random")
    assert own(document, "inputs", "winter_air") == normal(-6, 3, basis="annual_min")
    choose(row.kind, "From the site")
    assert own(document, "inputs", "winter_air") == {"site": "min_temperature"}
    assert row.quantity.findText("Wind speed") < 0


def test_a_choice_hides_the_inputs_that_it_turns_off(edit):
    editor = edit(scheme("lock_head"))
    cohesion = row_for(editor, "cohesion")
    choose(editor.show_field(("options", "foundation")), "soil")
    assert not cohesion.isVisible()


def test_a_default_is_marked_until_confirmed(edit):
    document = scheme("gravity_dam")
    name = "body_drain_ratio"
    row = row_for(edit(document), name)
    assert "Unconfirmed" in row.confirmation.text()
    click(row.confirmation)
    assert not document.project.structures[0].variables[name].unconfirmed
    retype(row.number, "0,11")
    assert not row.confirmation.isVisible()


def test_a_confirmation_does_not_pass_to_another_class(edit):
    document = Document(project_data(formula("R", "F", {"R": 3, "F": 2}, **{"class": "iii"})))
    editor = edit(document)
    click(part_of(editor.show_field(("factors", "gamma_n"))).confirmation)
    assert not document.project.structures[0].criteria.gamma_n.unconfirmed
    choose(editor.show_field(("class",)), "CC1 (IV)")
    assert document.project.structures[0].criteria.gamma_n.unconfirmed


def test_code_factors_and_combinations_reach_the_check(edit):
    document = Document(project_data(formula("R", "F", {"R": 300, "F": 100})))
    editor = edit(document)
    retype(editor.show_field(("factors", "gamma_n")), "1,5")
    type_in(editor.show_field(("factors", "gamma_c")), 0, 1, "0,75")
    assert checks(editor)[0][1:3] == ["3.00", "2.00"]

    listed = editor.show_field(("combinations",))
    type_in(listed, 0, 0, "Ice")
    choose_in(listed, 0, 1, "special")
    values = editor.show_field(("combinations", 0, "values"))
    choose_in(values, 0, 0, "F")
    type_in(values, 0, 1, "200")
    type_in(editor.show_field(("combinations", 0, "gamma_c")), 0, 1, "0.9")
    assert checks(editor)[0][1:3] == ["1.50", "1.50"]


def test_a_combination_takes_a_value_from_the_site_or_its_own(edit):
    document = scheme("penstock")
    values = edit(document).show_field(("combinations", 1, "values"))
    type_in(values, 0, 1, "103")
    assert own(document, "combinations", 1, "values") == {"upstream_level": 103}
    choose_in(values, 0, 2, "Check flood level")
    assert own(document, "combinations", 1, "values") == {"upstream_level": {"site": "check_level"}}
    choose_in(values, 1, 0, "Upstream level, m")
    assert len(values.rows()) == 1 and not faults(document.data)


def test_the_standard_combinations_come_back_once(edit):
    document = scheme("tunnel_lining")
    standard = own(document, "combinations")
    listed = edit(document).show_field(("combinations",))
    delete_row(listed, 2)
    click(part_of(listed).standard_button)
    assert own(document, "combinations") == standard
    assert not part_of(listed).standard_button.isEnabled()


def test_a_correlation_is_entered_and_checked(edit):
    document = scheme("formula")
    table = edit(document).show_field(("correlations",))
    choose_in(table, 0, 0, "R")
    choose_in(table, 0, 1, "F")
    type_in(table, 0, 2, "1,5")
    assert (0, 2) in table.cells.faults
    type_in(table, 0, 2, "-0,4")
    assert (own(document, "correlations"), faults(document.data)) == ([["R", "F", -0.4]], "")


@pytest.fixture
def zoned():
    document = scheme("gravity_dam")
    name = "zones.Body.strength"
    document.set((*FIRST, "correlations"), [[name, "friction", 0.2]], "")
    document.set((*FIRST, "combinations", 0, "values", name), 9, "")
    document.set((*FIRST, "sources", name), "measured", "")
    return document


def test_a_renamed_row_keeps_what_refers_to_it(edit, zoned):
    before = zoned.data
    type_in(edit(zoned).show_field(("tables", "zones")), 0, 0, "Core")
    name = "zones.Core.strength"
    assert own(zoned, "correlations") == [[name, "friction", 0.2]]
    assert (own(zoned, "combinations", 0, "values", name), own(zoned, "sources", name)) == (9, "measured")
    assert not faults(zoned.data)
    zoned.undo.undo()
    assert zoned.data is before


def test_a_deleted_row_takes_its_references_along(edit, zoned):
    table = edit(zoned).show_field(("tables", "zones"))
    paste(table, 1, 0, "Body\t74\t103,5\t24\t12")
    assert [row[0] for row in table.rows()] == ["Body", "Body 2"]
    delete_row(table, 0)
    assert not faults(zoned.data) and not own(zoned, "correlations")


def test_a_cell_is_made_random(edit):
    document = scheme("lock_head")
    editor = edit(document)
    table = editor.show_field(("tables", "own_loads"))
    paste(table, 0, 0, "Ice\t0\t900\t0\t100")
    editor.show_field(("tables", "own_loads", 0, "horizontal"))
    detail = part_of(table).detail
    choose(detail.kind, "Random")
    retype(detail.parameters[1], "150")
    QTest.keyClicks(table, "5")
    assert document.project.structures[0].variables["own_loads.Ice.horizontal"].law.dump() == normal(900, 150)


def test_own_formulas_are_written_and_renamed(edit):
    document = scheme("formula")
    editor = edit(document)
    inputs = editor.show_field(("inputs", "R"))
    paste(inputs, 2, 0, "e\t2\tm")
    definitions = editor.show_field(("define",))
    type_in(definitions, 0, 1, "e*F*1e0 + exp(0)")
    type_in(definitions, 0, 0, "total load")
    modes = editor.show_field(("modes",))
    type_in(modes, 0, 2, "total_load")
    assert checks(editor)[0][3:] == ["300", "321"]

    document.set((*FIRST, "factors", "gamma_c", "Strength"), 1.1, "")
    type_in(modes, 0, 0, "Bending")
    type_in(editor.show_field(("inputs", "e")), 2, 0, "arm")
    assert own(document, "define") == {"total_load": "arm*F*1e0 + exp(0)"}
    assert (own(document, "units"), own(document, "factors", "gamma_c")) == ({"arm": "m"}, {"Bending": 1.1})
    assert not faults(document.data)


@pytest.mark.parametrize(
    ("answer", "kept"), [("0", "min(1.5*F; 200)"), ("1", "min(1; 5*F; 200)"), ("cancel", "min(1,5*F,200)")]
)
def test_a_formula_with_two_readings_is_asked_about_once_it_is_typed(edit, user, qtbot, answer, kept):
    document = scheme("formula")
    modes = edit(document).show_field(("modes",))
    cell = type_in(modes, 0, 2, "min(1,5*F,200)", end=None)
    qtbot.wait(5)
    assert not user.read
    user.answers = [answer]
    QTest.keyClick(cell, Key.Key_Return)
    qtbot.waitUntil(lambda: bool(user.read))
    type_in(modes, 0, 1, "2*R")
    qtbot.wait(5)
    assert own(document, "modes", "Strength") == {"resistance": "2*R", "load": kept}


def test_inputs_pasted_in_another_order_do_not_swap_in_the_formulas(edit):
    editor = edit(scheme("formula"))
    paste(editor.show_field(("inputs", "R")), 0, 0, "F\t100\nR\t400")
    assert checks(editor)[0][1] == "4.00"


def test_the_page_of_a_deleted_structure_cannot_touch_the_next_one(edit):
    document = scheme("penstock", "penstock")
    editor = edit(document)
    field = editor.show_field(("inputs", "shell_thickness"))
    document.remove(FIRST, "")
    left = document.data
    field.edited.emit(99)
    editor.preview.refresh()
    assert document.data is left and not editor.isEnabled()
    document.undo.undo()
    assert editor.isEnabled() and field.text() == "14"


def test_a_name_being_typed_does_not_outlive_its_structure(edit):
    document = Document(project_data(head(), head(more={"id": "second"})))
    type_in(edit(document).show_field(("tables", "blocks")), 0, 0, "Pier", end=None)
    second = document.get(("structures", 1))
    document.remove(FIRST, "")
    assert document.get(("structures",)) == [second]


def test_a_destroyed_page_stops_listening(qapp):
    document = scheme("formula")
    editor = StructureEditor(document, 0)
    editor.show()
    editor.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert document.receivers("2changed()") == 0


@pytest.mark.parametrize("junk", [None, "x", [[{}]], {"law": []}, {"site": [1]}], ids=str)
def test_damaged_data_is_shown_and_left_alone(edit, junk):
    document = scheme("gravity_dam")
    editor = edit(document)
    places = [
        ("inputs", "friction"),
        ("tables", "zones", 0, "strength"),
        ("tables", "profile"),
        ("class",),
        ("sources",),
    ]
    places += [
        ("correlations", 0),
        ("combinations", 0, "values"),
        ("factors", "gamma_c"),
        ("options",),
        ("inputs",),
    ]
    for path in places:
        document.set((*FIRST, *path), junk, "")
        editor.show_field(path)
        editor.preview.refresh()
        assert editor.preview.badge.status == "faulty" and editor.preview.problems.list.count(), path
        assert document.undo.index() == 1
        document.undo.undo()


def test_misspelt_keys_can_be_removed(edit):
    document = scheme("gravity_dam")
    whole = document.data
    document.set((*FIRST, "inputs", "frction"), 1, "")
    document.set((*FIRST, "tables", "zones", 0, "colour"), "red", "")
    click(edit(document).preview.problems.remove_button)
    assert document.data == whole


def test_tab_goes_from_the_sections_down_the_form(edit):
    editor = edit(scheme("penstock"))
    editor.sections.setCurrentRow(0)
    editor.sections.setFocus()
    names = []
    for _stop in range(5):
        QTest.keyClick(QApplication.focusWidget(), Key.Key_Tab)
        names.append(QApplication.focusWidget().accessibleName())
    assert names == ["Name", "Consequence class", "Service life", "Description", "Combination"]


def test_the_law_of_the_pool_follows_its_levels_until_it_is_the_engineers_own(qtbot):
    document = scheme()
    editor = show(qtbot, SiteEditor(document))
    field, curve = (
        editor.show_field(("inputs", "check_level")),
        ("site", "inputs", "upstream_level", "exceedance"),
    )
    retype(field, "")
    retype(field, "102")
    assert document.get(curve) == [[0.01, 100], [0.0001, 102]] and not faults(document.data)
    document.set((*curve, 0, 0), 0.05, "")
    retype(field, "103")
    assert document.get(curve) == [[0.05, 100], [0.0001, 102]]


def test_a_new_law_of_the_pool_starts_at_the_levels_of_the_site(qtbot):
    document = scheme(level=16)
    document.remove(("site", "inputs", "upstream_level"), "")
    choose(row_for(show(qtbot, SiteEditor(document)), "upstream_level").kind, "Random")
    assert document.project.site.variables["upstream_level"].law.exceedance == ((0.01, 16), (0.0001, 17.5))


def test_seismic_sources_take_the_place_of_the_law(qtbot):
    document = scheme("tunnel_lining")
    law = document.get(("site", "inputs", "acceleration"))
    editor = show(qtbot, SiteEditor(document))
    editor.show_field(("inputs", "acceleration"))
    either = editor.views[editor.sections.currentRow()].parts[0].field
    choose(either, "seismic sources")
    document.set((*FIRST, "combinations", 0, "values", "site.seismic_sources.Source.intensity"), 7, "")
    type_in(editor.show_field(("tables", "seismic_sources")), 0, 0, "Vrancea")
    assert own(document, "combinations", 0, "values", "site.seismic_sources.Vrancea.intensity") == 7
    assert not faults(document.data)
    choose(either, "a law of acceleration")
    assert document.get(("site", "inputs", "acceleration")) == law and not faults(document.data)


def test_a_site_is_built_from_nothing_and_a_quantity_is_left_out(qtbot):
    document = Document(templates.new_project("Test"))
    editor = show(qtbot, SiteEditor(document))
    rows = [row_for(editor, name) for name in ("min_temperature", "temperature_amplitude")]
    for row in rows:
        choose(row.kind, "Random")
    document.set(("site", "correlations"), [["min_temperature", "temperature_amplitude", -0.5]], "")
    choose(rows[0].kind, "Not given")
    assert list(document.get(("site", "inputs"))) == ["temperature_amplitude"] and not faults(document.data)


@pytest.mark.parametrize("new", [templates.new_project, templates.new_cascade])
def test_the_settings_of_a_project_or_a_cascade(qtbot, new):
    document = Document(new("Test"))
    editor = show(qtbot, ProjectEditor(document))
    retype(editor.reveal(("title_block", "office")), "Dams department")
    assert (editor.reveal(("default_class",)) is None) == document.is_cascade
    choose(editor.reveal(("settings", "method")), "Plain Monte Carlo")
    retype(editor.reveal(("settings", "trials")), "1e7")
    seed = editor.reveal(("settings", "seed"))
    retype(seed, "1,5")
    assert "not a whole number" in seed.fault
    retype(seed, "12")
    spec = (document.read_cascade() if document.is_cascade else document.project).spec
    assert spec.settings.dump() == {"method": "mc", "trials": 10**7, "seed": 12}
    assert spec.title_block.office == "Dams department"
