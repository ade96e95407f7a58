from pytest import approx

from core.assessment.checks import check_structure
from tests.support.forms import delete_row, show, type_in
from tests.support.massive import head
from tests.support.projects import project_data
from ui.document import Document
from ui.editors.structure_editor import StructureEditor


def sliding(document):
    return check_structure(document.project.structures[0])[0].checks[0]


def test_a_load_factor_is_typed_at_its_row_and_cleared(qtbot):
    document = Document(project_data(head()))
    table = show(qtbot, StructureEditor(document, 0)).show_field(("factors", "gamma_f"))
    type_in(table, 0, 1, "0.95")
    assert document.get(("structures", 0, "factors", "gamma_f")) == {"concrete": 0.95}
    assert sliding(document).resistance == approx(43000 * 0.5 + 4000)
    document.undo.undo()
    assert sliding(document).resistance == approx(27000)


def test_a_combination_takes_its_own_reliability_factor(qtbot):
    document = Document(project_data(head(more={"combinations": [{"name": "Maximum", "kind": "special"}]})))
    type_in(show(qtbot, StructureEditor(document, 0)).show_field(("combinations",)), 0, 2, "1.1")
    assert sliding(document).k_n == approx(0.9)


def test_a_load_factor_follows_its_row_through_a_new_name_and_goes_with_it(qtbot):
    factors = {"gamma_f": {"water_faces.Up.water": 1.1, "concrete": 0.95}}
    document = Document(project_data(head(more={"factors": factors})))
    table = show(qtbot, StructureEditor(document, 0)).show_field(("tables", "water_faces"))
    type_in(table, 0, 0, "Gate")
    assert sliding(document).load == approx(5500 - 800)
    delete_row(table, 0)
    assert document.get(("structures", 0, "factors", "gamma_f")) == {"concrete": 0.95}
