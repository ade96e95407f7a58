"""The history in the editor, and the risk year by year in the results."""

from tests.support.forms import retype, scheme, show, type_in
from tests.support.projects import faults, formula, normal, project_data
from tests.support.window import press
from ui.editors.history import AgeRow, BasisNote, BorneLoads
from ui.editors.references import with_inputs
from ui.editors.structure_editor import StructureEditor
from ui.places import Place

HISTORY = ("structures", 0, "history")


def test_an_age_and_a_borne_flood_are_entered_and_the_basis_follows(qtbot):
    document = scheme("lock_head")
    before, editor = document.data, show(qtbot, StructureEditor(document, 0))
    age = editor.show_field(("history", "age"))
    note, loads = editor.findChild(BasisNote), editor.findChild(BorneLoads)
    assert not note.isVisible()
    retype(age, "50")
    headings = [column.help for column in loads.table.cells.columns]
    pool = headings.index("Upstream level")
    assert "Peak ground acceleration" in headings and not any("riction" in each for each in headings)
    type_in(loads.table, 0, 0, "Flood of 1970")
    type_in(loads.table, 0, pool, "101,2")
    survived = [{"name": "Flood of 1970", "values": {"upstream_level": 101.2}}]
    assert document.get(HISTORY) == {"age": 50, "survived": survived} and not faults(document.data)
    assert loads.hints()[0, headings.index("Peak ground acceleration")] == "0"
    assert note.isVisible()
    note.switch.click()
    assert document.get(("settings", "basis")) == "year_by_year" and not note.isVisible()
    retype(age, "120")
    assert "below the service life" in editor.findChild(AgeRow).fault.text()
    document.undo.setIndex(0)
    assert document.data == before


def test_a_borne_load_follows_a_renamed_input():
    history = {"survived": [{"name": "Flood", "values": {"S": 8, "W": 1}}]}
    renamed = with_inputs({"history": history}, {"S": "Q", "W": None})
    assert renamed["history"]["survived"][0]["values"] == {"Q": 8}


def test_the_results_show_the_years(window, opened, settle):
    inputs = {"R": normal(13, 1.5, change_per_year=-0.003), "S": normal(5, 1, basis="annual_max")}
    items = [formula("R", "S", inputs, name, history={"age": 30}) for name in "ab"]
    opened(project_data(*items, settings={"basis": "year_by_year", "precision": 0.3}))
    press(window, "run_all")
    settle()
    window.workspace.go(Place("structures", 0), "results")
    settle()
    page = window.workspace.page.content()
    assert page.years.isVisible()
    assert page.life_card.note.text().startswith("Years 31 to 100")
    assert "passes the allowable value in year" in page.conclusion.text()
    assert [row[0] for row in page.risks.tables[1].rows()][:2] == ["31", "40"]
