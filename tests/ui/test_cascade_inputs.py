from core.project import storage
from core.project.templates import new_cascade
from tests.support.forms import choose, scheme
from ui.places import Place


def test_a_structure_in_a_cascade_shows_its_scheme_and_inputs_and_opens_its_project(window, opened, tmp_path):
    storage.save_data(
        tmp_path / "weir.hrisk", {**scheme("formula", "tunnel_lining").data, "name": "Lower weir"}
    )
    opened({**new_cascade("River"), "projects": ["weir.hrisk"]})
    space = window.workspace
    space.go(Place("structures", 1, "weir.hrisk"), "inputs")
    page = space.page.content()
    assert space.subtitle.text().startswith("Lower weir · Tunnel lining")
    assert any("Inner radius" in row and "3" in row for table in page.tables.tables for row in table.rows())
    choose(page.combination, "Basic")
    scene = page.drawing.scene()
    choose(page.combination, "Check flood")
    assert page.drawing.isVisible() and page.drawing.scene() != scene
    space.open_project.click()
    assert window.files.document.path == tmp_path / "weir.hrisk"
    assert window.workspace.place == Place("structures", 1) and window.workspace.open_project.isHidden()
