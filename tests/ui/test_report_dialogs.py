import docx
from PySide6.QtCore import Qt

from tests.support.doubts import new
from tests.support.reports import paragraphs
from tests.support.window import beams, press
from ui.editors.project_editor import ProjectEditor
from ui.places import Place
from ui.window.report_dialog import ReportDialog


def test_the_report_button_writes_a_word_file(window, opened, user, settle, tmp_path):
    opened(beams(8))
    user.answers, user.files = ["run"], [tmp_path / "note"]
    press(window, "export_word")
    settle()
    assert "The structure meets both criteria" in " ".join(paragraphs(docx.Document(tmp_path / "note.docx")))


def test_structures_appendix_and_language_are_chosen(window, opened, user, settle, tmp_path, monkeypatch):
    def choose(dialog):
        dialog.every.click()
        assert not dialog.export.isEnabled()
        dialog.chapters.item(1).setCheckState(Qt.CheckState.Checked)
        dialog.appendix.click()
        dialog.language.show_value("uk")
        return dialog.export.isEnabled()

    monkeypatch.setattr(ReportDialog, "exec", choose)
    opened(beams(8, 9, 10))
    user.answers, user.files = ["export"], [tmp_path / "note.docx"]
    press(window, "export_chosen")
    settle()
    titles = paragraphs(docx.Document(tmp_path / "note.docx"), "Heading 1")
    assert titles == ["Висновок", "Зведення", "Метод", "2 b", "Список джерел"]


def test_a_typed_clause_confirms_a_formula_for_the_project(window, opened, settle, qtbot):
    document = opened(new("tunnel_lining"))
    window.workspace.go(Place("settings"))
    settle()
    field = window.findChild(ProjectEditor).show_field(("confirmed", "formula.tunnel_seismic_pressure"))
    qtbot.keyClicks(field, "Code X, 4")
    (structure,) = document.project.structures
    assert "Code X, 4" in map(structure.clause_of, structure.formulas)
    field.selectAll()
    qtbot.keyClick(field, Qt.Key.Key_Delete)
    assert "confirmed" not in document.data
