"""Sizes into tables, and DXF files, in the window."""

import ezdxf
import pytest

from core.assessment.checks import check_structure
from core.dxf.reading import read_outlines
from core.project import storage
from tests.support.dxf_files import DAM, ROWS, drawn
from tests.support.forms import choose, part_of, retype, scheme, show
from ui import dialogs
from ui.editors.dxf_dialog import DxfDialog
from ui.places import Place
from ui.wizards.structure import StructureWizard


@pytest.fixture
def opened(new_window, tmp_path):
    def open_with(*kinds):
        storage.save_data(tmp_path / "a.hrisk", scheme(*kinds).data)
        window = new_window()
        window.files.open(tmp_path / "a.hrisk")
        window.workspace.go(Place("structures", 0), "inputs")
        return window

    return open_with


def factors(document):
    return [check.k for result in check_structure(document.project.structures[0]) for check in result.checks]


@pytest.mark.parametrize("kind", ["gravity_dam", "lock_head"])
def test_one_undoable_command_turns_sizes_into_tables(opened, kind):
    window = opened(kind)
    document, command = window.workspace.document, window.menus.actions["free_tables"]
    before, expected = document.data, factors(document)
    command.trigger()
    assert document.get(("structures", 0, "options", "geometry")) != "sizes"
    assert factors(document) == pytest.approx(expected)
    assert not command.isEnabled()
    document.undo.undo()
    assert document.data == before and command.isEnabled()


def test_the_open_drawing_is_saved_as_dxf(opened, user, tmp_path):
    window = opened("penstock", "formula")
    user.files.append(tmp_path / "pipe")
    window.menus.actions["save_dxf"].trigger()
    assert ezdxf.readfile(tmp_path / "pipe.dxf").modelspace().query("LWPOLYLINE")
    window.workspace.go(Place("structures", 1))
    assert not window.menus.actions["save_dxf"].isEnabled()


def test_the_dialog_takes_nothing_until_it_knows_the_units(qtbot, tmp_path):
    frame = [(-50, 0), (-50, 200), (200, 200), (200, 0)]
    dialog = show(
        qtbot, DxfDialog(read_outlines(drawn(tmp_path / "a.dxf", frame, DAM, units=0, scale=1000)), 100)
    )
    assert not dialog.take.isEnabled() and "does not say what its units are" in dialog.problem.text()
    choose(dialog.outline, dialog.outline.itemText(1))
    choose(dialog.unit, "millimetres")
    assert dialog.take.isEnabled() and dialog.corners == ROWS
    retype(dialog.base, "10,5")
    assert dialog.corners[1] == {"x": 0, "elevation": 40.5}
    retype(dialog.base, "low")
    assert not dialog.take.isEnabled()


def test_a_new_dam_follows_the_profile_that_it_takes(qtbot, user, tmp_path, monkeypatch):
    wizard = show(qtbot, StructureWizard(scheme(), "gravity_dam"))
    choose(wizard.show_field(("options", "geometry")), "by its corners")
    button = part_of(wizard.show_field(("tables", "profile"))).from_dxf
    (tmp_path / "bad.dxf").write_text("no drawing")
    user.files += [tmp_path / "bad.dxf", drawn(tmp_path / "a.dxf", DAM)]
    button.click()
    assert "bad.dxf: The file is damaged" in user.read[0]
    monkeypatch.setattr(dialogs, "run_wizard", lambda dialog: dialog.take.isEnabled())
    button.click()
    assert wizard.scope.get(("tables", "profile")) == ROWS
    assert wizard.scope.get(("tables", "zones", 0, "top")) == 104 and not wizard.scope.faults
