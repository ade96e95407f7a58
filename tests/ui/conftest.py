import gc

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox

from core import i18n
from core.project import storage
from ui import settings, theme


@pytest.fixture(autouse=True)
def _private_home(qapp, tmp_path_factory, monkeypatch):
    """Each test has its own settings, log and recovery folder, and starts in the light theme."""
    monkeypatch.setenv(settings.HOME_VARIABLE, str(tmp_path_factory.mktemp("home")))
    settings.store().setValue("live_risk", "off")  # its own tests turn it on
    if theme.is_dark() or not qapp.styleSheet():
        theme.apply("light")
    # As in the program, garbage is collected on the window's thread alone.
    gc.disable()
    yield
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(1)
    gc.enable()


class User:
    """Answers the window's questions in order, through the real message boxes."""

    def __init__(self):
        self.answers, self.files, self.read = [], [], []

    def answer(self, box):
        assert box.textFormat() == Qt.TextFormat.PlainText
        self.read.append(box.text())
        if len(box.buttons()) > 1:
            wanted = self.answers.pop(0)
            named = {button.objectName(): button for button in box.buttons()}
            (box.escapeButton() if wanted == "cancel" else named[wanted]).click()

    def pick(self, *_arguments):
        return str(self.files.pop(0)), ""

    def pick_several(self, *_arguments):
        return [str(path) for path in self.files.pop(0)], ""


@pytest.fixture
def user(monkeypatch):
    user = User()
    monkeypatch.setattr(QMessageBox, "exec", lambda box: user.answer(box))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", user.pick)
    monkeypatch.setattr(QFileDialog, "getOpenFileName", user.pick)
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", user.pick_several)
    yield user
    assert not user.answers, "a question that was expected never came"


@pytest.fixture
def new_window(qtbot, user):
    from ui.window import preferences
    from ui.window.main_window import MainWindow

    windows = []

    def make():
        windows.append(MainWindow())
        windows[-1].showNormal()
        windows[-1].resize(1366, 700)
        return windows[-1]

    yield make
    for window in windows:
        window.files.switch(None)
        window.close()
        window.deleteLater()
    qtbot.wait(1)
    if i18n.language() != "en":
        preferences.apply("en", "light")


@pytest.fixture
def window(new_window):
    return new_window()


@pytest.fixture
def opened(window, tmp_path):
    """Writes project data to a file and opens it in the window. Returns the document."""

    def open_data(data, name="project.hrisk"):
        storage.save_data(tmp_path / name, data)
        assert window.files.open(tmp_path / name)
        return window.files.document

    return open_data


@pytest.fixture
def settle(window, qtbot):
    """Waits until the runs and the reports have ended, and the pages show it."""

    def wait():
        qtbot.waitUntil(lambda: not (window.runs.queue.busy or window.runs.exporter.busy), timeout=120_000)
        for _turn in range(3):
            qtbot.wait(12)

    return wait
