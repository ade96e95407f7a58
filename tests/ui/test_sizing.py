"""From a failing dam to a passing one in three clicks."""

from tests.support.doubts import changed, new
from tests.support.forms import click
from tests.support.window import statuses
from ui.places import Place

SLOPE = ("structures", 0, "inputs", "downstream_slope")


def test_a_failing_dam_is_sized_to_pass_and_the_step_is_undone(window, opened, settle):
    data = changed(new("gravity_dam"), downstream_slope=0.35)
    document = opened({**data, "settings": {"precision": 0.15}})
    window.workspace.go(Place("structures", 0), "inputs")
    assert statuses(window) == [("fail", "not_run")]

    page = window.workspace.page.show_tab("sizing")
    click(page.start)
    settle()
    assert "m³/m (+" in page.answer.note.text()
    click(page.apply)
    settle()
    assert statuses(window) == [("pass", "pass")]
    assert document.get(SLOPE) > 0.35 and document.undo.count() == 1
    assert 1 <= document.outcome.structures[0].governing().reserve < 1.2

    document.undo.undo()
    assert document.data == {**data, "settings": {"precision": 0.15}, "version": document.data["version"]}
