from tests.support.window import MEAN, beams, press
from ui.places import Place


def listed(window):
    entries = window.workspace.tree.entries
    return [(each.name, each.nested) for each in entries if each.place and each.place.section == "structures"]


def counted(document):
    return [each.structure.id for each in document.outcome.joint.members]


def test_a_variant_is_made_compared_adopted_and_undone(window, opened, settle):
    document = opened(beams(8, 9))
    window.workspace.go(Place("structures", 0), "variants")
    assert not window.menus.actions["adopt_variant"].isEnabled()
    window.workspace.page.content().make.click()
    assert listed(window) == [("a", False), ("a, variant 2", True), ("b", False)]
    document.set(("structures", 1, *MEAN[2:]), 10.0, "Edit")
    page = window.workspace.page.show_tab("variants")
    page.run.click()
    settle()
    assert [row[2] for row in page.verdicts.rows()] == ["1.28", "1.60"]  # 8/5 and 10/5, over 1.25
    assert [row[0] for row in page.differences.tables[0].rows()] == ["R"]
    assert counted(document) == ["a", "b"]
    before = document.data
    page.adopt.click()
    assert listed(window) == [("a, variant 2", False), ("a", True), ("b", False)]
    assert (counted(document), window.workspace.place.index) == (["a_2", "b"], 0)
    assert all(each.current_risk for each in document.outcome.structures[:2])
    press(window, "undo")
    assert document.data == before


def test_renaming_copying_and_deleting_keep_the_links(window, opened, monkeypatch):
    document = opened(beams(8))
    window.workspace.go(Place("structures", 0))
    press(window, "make_variant")
    press(window, "duplicate")
    window.workspace.go(Place("structures", 0))
    monkeypatch.setattr("ui.dialogs.ask_name", lambda *_arguments: "Dam")
    press(window, "rename")
    press(window, "duplicate")
    assert [nested for _name, nested in listed(window)] == [False, True, True, False]
    window.workspace.go(Place("structures", 0))
    press(window, "delete")
    assert [nested for _name, nested in listed(window)] == [False, True, False]
    assert "now counts in the totals" in window.workspace.banner.text.text()
    assert not document.project.faults
