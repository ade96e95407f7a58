import gc

import pytest
from PySide6.QtCore import QEvent

from ui import settings, theme


@pytest.fixture(autouse=True)
def _private_home(qapp, tmp_path_factory, monkeypatch):
    """Each test has its own settings, log and recovery folder, and starts in the light theme."""
    monkeypatch.setenv(settings.HOME_VARIABLE, str(tmp_path_factory.mktemp("home")))
    if theme.is_dark() or not qapp.styleSheet():
        theme.apply("light")
    # As in the program, garbage is collected on the window's thread alone.
    gc.disable()
    yield
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(1)
    gc.enable()
