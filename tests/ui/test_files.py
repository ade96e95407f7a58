"""Nothing is lost: not by closing, a failed save, a colleague, a killed process or a bug."""

import errno
import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import resources
from app import gui, logs
from core import VERSION
from core.project import storage
from core.project.cascade import load_file
from core.project.templates import new_cascade
from tests.support.window import MEAN, beams, press, statuses
from ui import settings
from ui.places import Place
from ui.saving import recovery

ROOT = Path(__file__).parents[2]


def mean_in(path):
    return storage.read_data(path)["structures"][0]["inputs"]["R"]["mean"]


def copies():
    return list((settings.data_folder() / "recovery").glob("*.json"))


@pytest.mark.parametrize(
    ("answer", "closed", "on_disk"), [("cancel", False, 8), ("discard", True, 8), ("save", True, 9)]
)
def test_closing_asks_about_unsaved_changes(window, opened, user, answer, closed, on_disk):
    document = opened(beams(8))
    document.set(MEAN, 9, "edit")
    assert window.isWindowModified()
    assert window.files.autosave.flush() and copies()
    user.answers = [answer]
    assert window.close() == closed
    assert mean_in(document.path) == on_disk
    assert bool(copies()) != closed


@pytest.mark.parametrize("command", ["new", "new_cascade", "open", "close"])
def test_every_way_to_leave_a_project_asks_first(window, opened, user, command):
    document = opened(beams(8))
    document.set(MEAN, 9, "edit")
    user.answers, user.files = ["cancel"], [resources.EXAMPLES / "penstock.hrisk"]
    press(window, command)
    assert window.files.document is document


def test_nothing_is_asked_once_the_edits_are_undone(window, opened, user):
    opened(beams(8)).set(MEAN, 9, "edit")
    press(window, "undo")
    assert window.close()
    assert not user.read


def test_half_finished_work_is_saved_and_opens_again(window, opened):
    document = opened(beams(8))
    document.set(MEAN, "1,2,", "edit")
    press(window, "save")
    assert window.files.open(document.path)
    assert window.files.document.get(MEAN) == "1,2,"
    assert statuses(window) == [("", "faulty")]


@pytest.mark.parametrize(
    ("step", "code", "cause"),
    [("fsync", errno.ENOSPC, "disk is full"), ("replace", errno.EROFS, "protected")],
)
def test_a_failed_save_leaves_the_old_file_and_keeps_the_window_open(
    window, opened, user, monkeypatch, step, code, cause
):
    document = opened(beams(8))
    before = document.path.read_bytes()
    document.set(MEAN, 9, "edit")

    def fail(*_arguments):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, step, fail)
    user.answers = ["save", "cancel"]
    assert not window.close()
    assert cause in user.read[-1]
    assert document.path.read_bytes() == before
    assert list(document.path.parent.iterdir()) == [document.path]
    assert window.isWindowModified()


@pytest.mark.parametrize(("answer", "theirs"), [("cancel", 7), ("copy", 7), ("overwrite", 9)])
def test_a_colleagues_change_is_not_overwritten_silently(window, opened, user, tmp_path, answer, theirs):
    document = opened(beams(8))
    path, stamp = document.path, document.path.stat()
    document.set(MEAN, 9, "edit")
    storage.save_data(path, beams(7))
    os.utime(path, ns=(stamp.st_atime_ns, stamp.st_mtime_ns))  # the same size and time
    user.answers, user.files = [answer], [tmp_path / "mine"]
    press(window, "save")
    assert mean_in(path) == theirs
    assert document.is_modified == (answer == "cancel")
    if answer == "copy":
        assert mean_in(tmp_path / "mine.hrisk") == 9


def test_a_colleagues_version_is_offered_on_coming_back(window, opened):
    storage.save_data(opened(beams(8)).path, beams(7))
    window.look_at_disk()
    window.workspace.banner.button.click()
    assert window.files.document.get(MEAN) == 7


def test_a_suffix_that_we_add_never_replaces_a_file_unasked(window, opened, user, tmp_path):
    opened(beams(8))
    storage.save_data(tmp_path / "other.hrisk", beams(7))
    user.answers, user.files = ["cancel"], [tmp_path / "other"]
    press(window, "save_as")
    assert mean_in(tmp_path / "other.hrisk") == 7


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"{", "JSON"), (b'{"format": "hydrorisk-project", "version": 99}', "newer"), (None, "not exist")],
)
def test_a_file_that_cannot_be_opened_leaves_the_project_in_place(
    window, opened, user, tmp_path, content, cause
):
    document, bad = opened(beams(8)), tmp_path / "bad.hrisk"
    if content:
        bad.write_bytes(content)
    assert not window.files.open(bad)
    assert cause in user.read[-1] and "bad.hrisk" in user.read[-1]
    assert window.files.document is document


def test_results_are_saved_and_go_out_of_date_with_their_inputs(window, opened, settle):
    path = opened(beams(8, 9, settings={"seed": 42})).path
    press(window, "run_all")
    settle()
    assert window.isWindowModified()
    press(window, "save")
    saved = storage.read_data(path)["results"]["risks"]["a"]
    assert (saved["seed"], saved["version"]) == (42, VERSION)

    assert window.files.open(path)
    document = window.files.document
    document.set(("structures", 0, "name"), "A name plays no part", "edit")
    assert statuses(window) == [("pass", "pass")] * 2
    document.set(MEAN, 8.5, "edit")
    assert statuses(window) == [("pass", "stale"), ("pass", "pass")]
    press(window, "undo")
    assert statuses(window) == [("pass", "pass")] * 2

    document.remove(("structures", 0), "delete")
    press(window, "save")
    assert list(storage.read_data(path)["results"]["risks"]) == ["b"]


def test_an_example_is_never_saved_in_place(window, user, tmp_path):
    example = resources.EXAMPLES / "penstock.hrisk"
    before = example.read_bytes()
    window.files.open(example)
    window.files.document.set(("name",), "Mine", "edit")
    user.answers, user.files = ["copy"], [example, tmp_path / "mine.hrisk"]
    press(window, "save")
    assert example.read_bytes() == before
    assert load_file(tmp_path / "mine.hrisk").name == "Mine"


def test_an_example_cascade_is_saved_with_its_projects(window, user, tmp_path):
    window.files.open(resources.EXAMPLES / "dnieper_cascade.hrisk")
    entries = window.files.document.items("projects")
    (tmp_path / entries[0]).write_bytes(b"the user's own file")
    user.files = [tmp_path / "river.hrisk"]
    press(window, "save")
    assert (tmp_path / entries[0]).read_bytes() == b"the user's own file"
    saved = load_file(tmp_path / "river.hrisk")
    assert len(saved.members) == len(entries)
    assert not any("/" in entry for entry in saved.members)


def test_a_cascade_saved_elsewhere_keeps_its_projects_and_results(window, opened, user, settle, tmp_path):
    storage.save_data(tmp_path / "one.hrisk", beams(8))
    opened({**new_cascade("River"), "projects": ["one.hrisk"]})
    press(window, "run_all")
    settle()
    (tmp_path / "sub").mkdir()
    user.files = [tmp_path / "sub" / "river.hrisk"]
    press(window, "save_as")
    assert not window.isWindowModified()
    assert window.files.open(tmp_path / "sub" / "river.hrisk")
    assert window.files.document.items("projects") == ["../one.hrisk"]
    assert statuses(window) == [("pass", "pass")]


def test_a_cascade_saved_elsewhere_keeps_its_undo(window, opened, user, tmp_path):
    for name in ("one", "two"):
        storage.save_data(tmp_path / f"{name}.hrisk", beams(8))
    document = opened({**new_cascade("River"), "projects": ["one.hrisk", "two.hrisk"]})
    document.remove(("projects", 0), "Remove")
    (tmp_path / "sub").mkdir()
    user.files = [tmp_path / "sub" / "river.hrisk"]
    press(window, "save_as")
    press(window, "undo")
    assert document.items("projects") == ["../one.hrisk", "../two.hrisk"] and not document.subject.faults
    assert window.isWindowModified()
    press(window, "redo")
    assert document.items("projects") == ["../two.hrisk"] and not window.isWindowModified()


_DOOMED = """
import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from ui.saving import disk, recovery

app = QApplication([])
recovery.DELAY_MS = 10
document, autosave = disk.load(Path(sys.argv[1])), recovery.Autosave()
autosave.watch(document)
document.set(("structures", 0, "inputs", "R", "mean"), 9, "edit")
app.exec()
"""


def test_work_is_recovered_after_the_process_is_killed(window, user, qtbot, tmp_path):
    path = tmp_path / "project.hrisk"
    storage.save_data(path, beams(8))
    with subprocess.Popen([sys.executable, "-c", _DOOMED, str(path)], cwd=ROOT) as process:
        try:
            qtbot.waitUntil(lambda: bool(copies()), timeout=60_000)
            window.files.begin(None)
            assert not user.read  # its owner is alive
        finally:
            process.kill()
    user.answers = ["cancel", "recover"]
    window.files.begin(None)
    assert window.files.document is None
    window.files.begin(path)
    assert window.files.document.get(MEAN) == 9
    assert window.isWindowModified()
    assert mean_in(path) == 8
    assert len(copies()) == 1  # the new owner's
    press(window, "save")
    assert mean_in(path) == 9
    qtbot.waitUntil(lambda: not copies())


def test_recovered_work_does_not_overwrite_a_later_change(window, new_window, opened, user):
    path = opened(beams(8)).path
    window.files.document.set(MEAN, 9, "edit")
    window.files.autosave.close(keep=True)
    storage.save_data(path, beams(7))
    user.answers = ["recover", "cancel"]
    second = new_window()
    second.files.begin(None)
    press(second, "save")
    assert mean_in(path) == 7


def test_a_damaged_recovery_copy_is_passed_over(window, user):
    (settings.data_folder() / "recovery").mkdir()
    for name, content in (("a", b"{"), ("b", b"[]"), ("c", b'{"data": {}}')):
        (settings.data_folder() / "recovery" / f"{name}.json").write_bytes(content)
    window.files.begin(None)
    assert not user.read and window.files.document is None


def test_the_user_is_told_when_autosave_cannot_write(window, opened, qtbot, monkeypatch):
    monkeypatch.setattr(recovery, "DELAY_MS", 1)
    (settings.data_folder() / "recovery").write_bytes(b"a file in the folder's place")
    opened(beams(8)).set(MEAN, 9, "edit")
    qtbot.waitUntil(lambda: "Autosave" in window.workspace.banner.text.text())


@pytest.mark.parametrize("where", ["window", "run", "thread"])
def test_an_unexpected_error_is_shown_and_logged(window, opened, qtbot, monkeypatch, where):
    def fail(*_arguments):
        raise RuntimeError("помилка 17")

    document = opened(beams(8))
    document.set(MEAN, 9, "edit")
    reporter = logs.ErrorReporter()
    try:
        if where == "window":
            monkeypatch.setattr(window.workspace, "_build", fail)
            window.workspace.go(Place("site"))
        elif where == "run":
            monkeypatch.setattr("core.assessment.jobs.assess_risk", fail)
            press(window, "run_all")
        else:
            threading.Thread(target=fail).start()
        qtbot.waitUntil(lambda: reporter.box is not None and not window.runs.queue.busy, timeout=30_000)
        assert reporter.box.isVisible() and "помилка 17" in reporter.box.detailedText()
        reporter.box.close()
    finally:
        reporter.close()
    assert "RuntimeError: помилка 17" in logs.log_path().read_text(encoding="utf-8")
    press(window, "save")
    assert mean_in(document.path) == 9


def test_the_previous_saved_version_can_be_opened_and_is_offered_for_a_damaged_file(window, opened, user):
    document = opened(beams(8))
    assert not window.files.has_previous
    document.set(MEAN, 9, "edit")
    assert window.files.save() and window.files.save()
    user.answers = ["previous"]
    window.files.open_previous()
    assert (window.files.document.get(MEAN), mean_in(document.path)) == (8, 9)
    assert window.files.save() and mean_in(document.path) == 8

    document.path.write_bytes(b"")
    user.answers = ["previous"]
    assert window.files.open(document.path)
    assert "empty" in user.read[-1] and window.files.document.get(MEAN) == 9


def test_the_crash_log_leaves_running_threads_alone(monkeypatch):
    """Windows calls the handler for handled exceptions too, while a run goes on."""
    asked = {}
    monkeypatch.setattr(
        logs.faulthandler, "enable", lambda file, all_threads=True: asked.update(file=file, all=all_threads)
    )
    logs.log_crashes()
    asked["file"].close()
    assert asked["all"] is False


def test_the_switch_interval_survives_rounding_to_milliseconds():
    before = sys.getswitchinterval()
    try:
        sys.setswitchinterval(gui.SWITCH_INTERVAL)
        assert int(sys.getswitchinterval() * 1e6) // 1000 >= 1  # as CPython does on Windows
    finally:
        sys.setswitchinterval(before)
