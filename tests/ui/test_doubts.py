"""A doubt stands at its field, and is mended or accepted there."""

import pytest
from PySide6.QtCore import Qt

from tests.support.doubts import at_site, changed, fault_case, new
from tests.support.projects import normal, sample
from ui.editors.input_row import InputRow
from ui.editors.remark_cards import RemarkCard
from ui.editors.remarks import Remarks
from ui.places import Place

AREA = ("structures", 0, "inputs", "steel_area")


@pytest.fixture
def editor(window, opened):
    def edit(data, place=Place("structures", 0)):  # noqa: B008
        opened(data)
        window.workspace.go(place, "inputs")
        page = window.workspace.page
        return page.content() if place.section == "structures" else page

    return edit


def cards(editor):
    return [card for card in editor.findChildren(RemarkCard) if card.isVisible()]


def follow_first_remark(editor):
    editor.preview.remarks.itemClicked.emit(editor.preview.remarks.item(0))


def test_a_slip_is_doubted_after_a_pause_and_corrected_in_one_undoable_click(window, editor, qtbot):
    form = editor(sample("tunnel"))
    document = form.scope.document
    field = form.reveal(AREA)
    field.selectAll()
    qtbot.keyClicks(field, "4926")
    assert not cards(form)
    qtbot.waitUntil(lambda: bool(cards(form)))
    (card,) = cards(form)
    qtbot.wait(20)
    row = next(row for row in form.findChildren(InputRow) if row.slot.name == "steel_area")
    assert 0 <= card.parentWidget().y() - row.geometry().bottom() < 20
    assert window.workspace.k_badge.text == "k: pass, with doubts"
    assert form.sections.currentItem().toolTip() == "has doubts"
    assert card.corrections[0].text() == "Use 49.26 cm²/m"
    card.corrections[0].click()
    assert document.get(AREA) == 49.26
    assert not cards(form)
    qtbot.waitUntil(lambda: window.workspace.k_badge.text == "k: pass")
    document.undo.undo()
    assert document.get(AREA) == 4926


def test_an_acceptance_takes_a_reason_and_lapses_with_the_value(window, editor, qtbot):
    form = editor(changed(sample("tunnel"), steel_area=500))
    document = form.scope.document
    follow_first_remark(form)
    (card,) = cards(form)
    card.accept_button.click()
    assert not card.confirm_button.isEnabled()
    qtbot.keyClicks(card.reason, "<b>Four rows</b>")
    card.confirm_button.click()
    assert document.get(("structures", 0, "accepted")) == {"unusual_value:steel_area": "<b>Four rows</b>"}
    assert window.workspace.k_badge.status == "pass" and not form.preview.remarks.isVisible()
    assert cards(form)[0].text.textFormat() == Qt.TextFormat.PlainText
    document.set(AREA, 510, "")
    assert window.workspace.k_badge.status == "doubted"
    document.undo.undo()
    cards(form)[0].reopen_button.click()
    assert window.workspace.k_badge.status == "doubted"


def test_a_doubt_of_the_site_is_settled_once_for_all_structures(editor):
    data = at_site(new("penstock"), upstream_level=normal(100, 0.4))
    data["structures"] += new("tunnel_lining")["structures"]
    form = editor(data, Place("site"))
    document = form.scope.document
    (card,) = cards(form)
    Remarks.of(form.scope).accept(card.remark.doubt, "It is the highest of the life.")
    assert not [doubt for each in document.outcome.structures for doubt in each.open_doubts]
    document.undo.undo()
    assert [len(each.open_doubts) for each in document.outcome.structures] == [1, 1]


def test_the_site_is_corrected_from_the_structure_that_uses_it(editor):
    form = editor(at_site(new("penstock"), upstream_level=normal(100, 0.4)))
    follow_first_remark(form)
    cards(form)[0].corrections[0].click()
    assert form.scope.document.get(("site", "inputs", "upstream_level", "basis")) == "annual_max"


def test_a_doubt_with_no_field_stands_in_the_first_section(editor):
    form = editor(fault_case("toe_tension"))
    follow_first_remark(form)
    assert form.sections.currentRow() == 0
    assert [card.remark.doubt.code for card in cards(form)] == ["nothing_random"]


def test_warnings_stand_at_their_input_and_beside_the_drawing(editor):
    form = editor(changed(sample("tunnel"), rock_resistance=normal(3000, 1500)))
    follow_first_remark(form)
    assert "physical limit" in cards(form)[0].text.text()
    texts = [str(each.message) for each in editor(fault_case("thin_dam")).preview.remarks.remarks]
    assert any(text.startswith("Basic: ") for text in texts)


def test_a_hand_written_acceptance_lapses_with_an_edit_in_the_window(window, editor):
    data = changed(sample("tunnel"), {("accepted", "unusual_value:steel_area"): "Four rows"}, steel_area=500)
    document = editor(data).scope.document
    assert window.workspace.k_badge.status == "pass" and not document.is_modified
    document.set(AREA, 5000, "")
    assert window.workspace.k_badge.status == "doubted"
