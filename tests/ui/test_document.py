import copy

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.window import MEAN, beams
from ui import places
from ui.document import Document
from ui.places import OVERVIEW, Place

_PATHS = st.sampled_from(
    [("name",), ("settings", "seed"), MEAN, ("structures", 1, "inputs", "F"), ("structures", 0)]
)
_EDITS = st.lists(
    st.tuples(_PATHS, st.none() | st.integers(0, 3) | st.text(max_size=2), st.booleans()), max_size=12
)


@given(_EDITS)
def test_any_edits_undo_to_the_start_and_redo_to_the_end(edits):
    start = beams(8, 9)
    untouched = copy.deepcopy(start)
    document = Document(start)
    for path, value, merge in edits:
        if value is None:
            document.remove(path, "edit")
        else:
            document.set(path, value, "edit", merge=merge)
    end = copy.deepcopy(document.data)
    document.undo.setIndex(0)
    assert document.data == untouched == start
    assert not document.is_modified
    document.undo.setIndex(document.undo.count())
    assert document.data == end


def test_typing_undoes_as_one_step_but_never_across_a_save(tmp_path):
    document = Document(beams(8))
    for value in (1, 12):
        document.set(MEAN, value, "type", merge=True)
    document.mark_saved(tmp_path / "a.hrisk", "")
    for value in (123, 1234):
        document.set(MEAN, value, "type", merge=True)
    document.undo.undo()
    assert document.get(MEAN) == 12
    assert not document.is_modified
    document.undo.undo()
    assert document.get(MEAN) == 8
    assert document.is_modified


def test_a_step_that_fails_changes_nothing():
    document = Document(beams(8))
    with pytest.raises(ZeroDivisionError), document.step("both"):
        document.set(MEAN, 1, "")
        document.set(("name",), 1 / 0, "")
    assert document.data == beams(8)
    assert document.undo.count() == 0


def test_a_page_follows_its_item_through_the_list():
    before = beams(7, 8, 9)
    a, b, c = before["structures"]

    def after(*items):
        return places.followed(Place("structures", 1), before, {**before, "structures": list(items)})

    assert after(b, a, c) == Place("structures", 0)
    assert after(b, c) == Place("structures", 0)
    assert after(a, {**b, "name": "edited"}, c) == Place("structures", 1)
    assert after(a) == Place("structures", 0)
    assert after() == OVERVIEW
