"""The walk of the user's guide. To renew its pictures and the README's, with LibreOffice installed:

xvfb-run -s "-screen 0 1366x768x24" python -m tests.support.guide
"""

import os
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps
from PySide6.QtWidgets import QApplication

import resources
from core import i18n
from core.project import templates
from core.reports.export import write_report
from ui import settings
from ui.document import Document
from ui.editors.input_row import InputRow
from ui.observations.background import Latest
from ui.places import Place
from ui.saving import disk
from ui.window import preferences
from ui.window.main_window import MainWindow
from ui.wizards.scheme import SchemeWizard

FIRST = Place("structures", 0)


def pause(window, seconds=0.3):
    """Long enough for the runs, estimates and fits to end, and for the pages to follow."""
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        QApplication.processEvents()
        time.sleep(0.003)
        if window.runs.queue.busy or any(work.busy for work in window.findChildren(Latest)):
            end = time.monotonic() + seconds


def _enter(form, *path_and_value):
    *path, value = path_and_value
    form.show_field(tuple(path)).edited.emit(value)


def walk(window):
    """The first page. Yields the name of each picture, with the widget that it shows."""
    wizard = SchemeWizard(window)
    wizard.show()
    for name, level in (("normal_level", 103), ("check_level", 104.1)):
        _enter(wizard, "inputs", name, level)
    for row, level in enumerate((91.5, 96)):
        _enter(wizard, "tables", "tailwater", row, "tailwater", level)
    yield "site", wizard
    _enter(wizard, "options", "foundation", "soil")
    for name, size in (("length", 26), ("base_elevation", 81.5), ("top_elevation", 105.5)):
        _enter(wizard, "inputs", name, size)
    yield "wizard", wizard
    wizard.go_to(len(wizard.pages) - 1)
    wizard.accept()
    window.files.switch(Document(wizard.data), FIRST)
    editor = window.workspace.page.content()
    _enter(editor, "inputs", "concrete_unit_weight", "mean", 2.4)
    yield "doubt", window
    window.files.document.undo.undo()
    editor.show_field(("inputs", "friction"))
    law = next(row for row in editor.findChildren(InputRow) if row.slot.name == "friction").open_law()
    yield "law", law
    law.reject()
    editor.preview.tabs.setCurrentWidget(editor.preview.loads)
    yield "loads", window
    window.runs.run_all()
    yield "results", window


def questions(window):
    """The pictures of the short pages."""
    data = {**templates.new_project(i18n._("New hydroscheme")), "site": templates.new_zoned_site()}
    data["structures"] = [templates.new_structure("gravity_dam", data, Document(data).project.site)]
    window.files.switch(Document(data), FIRST)
    sizing = window.workspace.page.show_tab("sizing")
    pause(window)
    sizing.start.click()
    yield "sizing", window
    window.menus.actions["make_variant"].trigger()
    _enter(window.workspace.page.show_tab("inputs"), "inputs", "downstream_slope", 0.65)
    comparison = window.workspace.page.show_tab("variants")
    pause(window)
    comparison.run.click()
    yield "variants", window
    floods = np.random.default_rng(1).gamma(5, 600, 60).round(-1).tolist()
    series = {"id": "floods", "name": i18n._("Floods"), "basis": "annual_max", "values": floods}
    series["labels"] = [str(year) for year in range(1961, 2021)]
    window.files.switch(Document({**data, "series": [series]}), Place("series", 0))
    yield "flood", window
    window.files.switch(disk.load(resources.EXAMPLES / "old_head.hrisk"), FIRST)
    window.runs.run()
    yield "years", window


def _keep(source, target):
    Image.open(source).convert("RGB").quantize(256, dither=Image.Dither.NONE).save(target, optimize=True)


def _shoot(window, widget, scratch, target):
    pause(window, 0.8)
    window.statusBar().clearMessage()
    widget.grab().save(str(scratch / "shot.png"))
    ImageOps.expand(Image.open(scratch / "shot.png").convert("RGB"), 1, "#b8c0cc").save(scratch / "shot.png")
    _keep(scratch / "shot.png", target)


def _shoot_report(outcome, scratch, target):
    """Three of its pages, side by side."""
    write_report(scratch / "report.docx", outcome)
    profile = f"-env:UserInstallation={(scratch / 'office').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", "pdf", "report.docx"], cwd=scratch, check=True
    )
    pages = []
    for page in ("1", "3", "5"):
        command = ["pdftoppm", "-png", "-singlefile", "-r", "52", "-f", page, "report.pdf", f"page{page}"]
        subprocess.run(command, cwd=scratch, check=True)
        pages.append(np.array(ImageOps.expand(Image.open(scratch / f"page{page}.png"), 1, "#b8c0cc")))
    Image.fromarray(np.hstack(pages)).save(scratch / "pages.png")
    _keep(scratch / "pages.png", target)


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
        for name, widget in questions(window):
            _shoot(window, widget, scratch, resources.HELP / language / f"{name}.png")
        window.files.switch(None)
    window.files.switch(disk.load(resources.EXAMPLES / "gerd.hrisk"), FIRST)
    _shoot(window, window, scratch, resources.ROOT.parent / "docs" / "window.png")
    window.files.switch(None)


if __name__ == "__main__":
    main()
