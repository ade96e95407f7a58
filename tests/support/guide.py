"""The walk of the user's guide. To renew its pictures and the README's, with LibreOffice installed:

xvfb-run -s "-screen 0 1366x768x24" python -m tests.support.guide
"""

import os
import subprocess
import tempfile
import time
from pathlib import Path

from PIL import Image, ImageOps
from PySide6.QtWidgets import QApplication

import resources
from core import i18n
from core.reports.export import write_report
from ui import settings
from ui.document import Document
from ui.editors.input_row import InputRow
from ui.places import Place
from ui.window import preferences
from ui.window.main_window import MainWindow
from ui.wizards.scheme import SchemeWizard
from ui.wizards.structure import StructureWizard


def pause(window, seconds=0.3):
    """Long enough for the runs to end, and for the pages to follow."""
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        QApplication.processEvents()
        time.sleep(0.003)
        if window.runs.queue.busy:
            end = time.monotonic() + seconds


def walk(window):
    """Yields the name of each picture, with the widget that it shows."""
    scheme = SchemeWizard(window)
    scheme.show()
    scheme.go_to(1)
    yield "site", scheme
    scheme.go_to(len(scheme.pages) - 1)
    scheme.accept()
    window.files.switch(Document(scheme.data))
    wizard = StructureWizard(window.files.document, "lock_head", window)
    wizard.show()
    wizard.show_field(("tables", "blocks"))
    yield "wizard", wizard
    wizard.go_to(len(wizard.pages) - 1)
    wizard.accept()
    space = window.workspace
    space.go(Place("structures", 0), "inputs")
    editor = space.page.content()
    editor.show_field(("inputs", "friction"))
    law = next(row for row in editor.findChildren(InputRow) if row.slot.name == "friction").open_law()
    yield "law", law
    law.reject()
    editor.show_field(("inputs", "seismic_reduction"))
    editor.preview.tabs.setCurrentWidget(editor.preview.loads)
    yield "loads", window
    window.runs.run_all()
    yield "results", window
    sizing = space.page.show_tab("sizing")
    pause(window)
    sizing.start.click()
    yield "sizing", window


def _keep(source, target):
    Image.open(source).convert("RGB").quantize(256, dither=Image.Dither.NONE).save(target, optimize=True)


def _shoot(window, widget, scratch, target):
    pause(window, 0.8)
    window.statusBar().clearMessage()
    widget.grab().save(str(scratch / "shot.png"))
    ImageOps.expand(Image.open(scratch / "shot.png").convert("RGB"), 1, "#b8c0cc").save(scratch / "shot.png")
    _keep(scratch / "shot.png", target)


def _shoot_report(outcome, scratch, target):
    write_report(scratch / "report.xlsx", outcome)
    profile = f"-env:UserInstallation={(scratch / 'office').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", "pdf", "report.xlsx"], cwd=scratch, check=True
    )
    subprocess.run(
        ["pdftoppm", "-png", "-singlefile", "-r", "110", "-H", "520", "report.pdf", "page"],
        cwd=scratch,
        check=True,
    )
    _keep(scratch / "page.png", target)


def main():
    scratch = Path(tempfile.mkdtemp())
    os.environ[settings.HOME_VARIABLE] = str(scratch)
    QApplication([])
    for language in reversed(i18n.LANGUAGES):
        os.environ["LANGUAGE"] = language
        window = MainWindow()
        preferences.apply(language, "light")
        window.showNormal()
        window.resize(1366, 700)
        for name, widget in walk(window):
            _shoot(window, widget, scratch, resources.HELP / language / f"{name}.png")
        _shoot_report(window.files.document.outcome, scratch, resources.HELP / language / "report.png")
        window.files.switch(None)
    window.files.open(resources.EXAMPLES / "dnipro.hrisk")
    window.runs.run_all()
    pause(window)
    window.workspace.go(Place("structures", 3), "results")
    _shoot(window, window, scratch, resources.ROOT.parent / "docs" / "window.png")
    window.files.switch(None)


if __name__ == "__main__":
    main()
