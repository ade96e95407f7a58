"""Materials and starting values in the editor."""

from tests.support.forms import choose, retype, scheme, show
from tests.support.projects import faults, normal
from ui import dialogs
from ui.editors.material_row import MaterialRow
from ui.editors.structure_editor import StructureEditor

FIRST = ("structures", 0)


def list_before(editor, path, kind):
    editor.show_field(path)
    return next(
        row for row in editor.findChildren(MaterialRow) if row.place.use.kind == kind and row.isVisible()
    )


def test_choosing_soil_brings_its_friction_and_category_in_one_step(qtbot):
    document = scheme("lock_head")
    before, editor = document.data, show(qtbot, StructureEditor(document, 0))
    choose(editor.show_field(("options", "foundation")), "soil")
    assert document.get((*FIRST, "options", "soil_category")) == "II"
    soil = list_before(editor, ("inputs", "friction"), "soil")
    assert soil.choice.currentText() == "Coarse or medium sand" and not faults(document.data)
    choose(soil.choice, "Clay")
    assert document.get((*FIRST, "inputs", "friction", "mean")) == 0.31
    assert document.project.ready[0].variables["friction"].unconfirmed
    soil.confirmation.click()
    assert not document.project.ready[0].variables["friction"].unconfirmed
    document.undo.setIndex(0)
    assert document.undo.count() == 3 and document.data == before


def test_concrete_is_given_by_its_strength(qtbot):
    document = scheme("tunnel_lining")
    row = list_before(show(qtbot, StructureEditor(document, 0)), ("inputs", "steel_strength"), "concrete")
    choose(row.choice, "Another, by its f_ck")
    retype(row.f_ck, "27")
    assert document.get((*FIRST, "inputs", "concrete_tensile_strength", "mean")) == 2.7  # 0.3·27^⅔
    retype(row.f_ck, "270")
    assert "from 5 to 60 MPa" in row.fault.text()


def test_an_own_material_is_offered_in_another_project(qtbot, monkeypatch):
    first, second, law = scheme("tunnel_lining"), scheme("penstock"), normal(600, 30, design=510)
    first.set((*FIRST, "inputs", "steel_strength"), law, "")
    row = list_before(show(qtbot, StructureEditor(first, 0)), ("inputs", "steel_strength"), "bars")
    assert row.choice.currentIndex() < 0
    monkeypatch.setattr(dialogs, "ask_name", lambda *_arguments: "<b>A600</b>")
    row.keep_as_own()
    assert row.choice.currentText() == "<b>A600</b>" and row.confirmation.isHidden()
    row = list_before(show(qtbot, StructureEditor(second, 0)), ("inputs", "shell_strength"), "bars")
    choose(row.choice, "<b>A600</b>")
    assert second.get((*FIRST, "inputs", "outer_steel_strength")) == law
