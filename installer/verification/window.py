"""The installed window, driven by its keyboard."""

from __future__ import annotations

import json
import shutil

from installer.verification import machine, screen
from installer.verification.checking import require, wait_for
from installer.verification.commands import LOCK, THE_REST
from installer.verification.machine import EVIDENCE, PROJECTS, SETTINGS

# Overview, settings and site stand above a project's own items.
_FIRST_PAGES = 3
_WINE_LACKS = ("EnableNonClientDpiScaling",)


def projects_through_their_association() -> None:
    # Windows shows a user's file types in HKEY_CLASSES_ROOT. Wine 8 does not, so they are copied there.
    classes = (".hrisk", "HydroRisk.Project")
    for name in classes:
        machine.run("reg", "copy", rf"HKCU\Software\Classes\{name}", rf"HKCR\{name}", "/s", "/f")
    _work_on(LOCK, "en")
    _work_on(THE_REST, "uk")
    for name in classes:
        machine.run("reg", "delete", rf"HKCR\{name}", "/f")


def _work_on(name: str, language: str) -> None:
    SETTINGS.mkdir(exist_ok=True)
    (SETTINGS / "settings.ini").write_text(f"[General]\nlanguage={language}\n", encoding="utf-8")
    project = PROJECTS / f"Копія {name}"
    shutil.copy(PROJECTS / name, project)
    process = machine.start("start", "/wait", project)
    window = screen.window_titled(project.name)
    _look(window, f"{language}-opened")

    screen.press(window, "ctrl+e")
    for question in ("run", "file"):
        dialog = _dialog(window)
        screen.screenshot(f"window-{language}-export-{question}")
        screen.press(dialog, "Return")
        screen.wait_until_closed(dialog)
    wait_for(project.with_suffix(".xlsx").exists, "the window's report", 300)
    _look(window, f"{language}-assessed")

    _visit_pages(window, language, json.loads(project.read_bytes()))
    _glance(window, "F1", f"{language}-guide")
    screen.press(window, "ctrl+s")
    wait_for(lambda: json.loads(project.read_bytes()).get("results"), "the results to be saved")
    _glance(window, "ctrl+n", f"{language}-wizard")
    screen.press(window, "ctrl+q")
    machine.finish(process)
    _require_clean_log()


def _require_clean_log() -> None:
    log = (SETTINGS / "hydrorisk.log").read_text(encoding="utf-8")
    crashes = (SETTINGS / "crashes.log").read_text(encoding="utf-8")
    (EVIDENCE / "hydrorisk.log").write_text(log, encoding="utf-8")
    lines = [line for line in (log + crashes).splitlines() if not any(call in line for call in _WINE_LACKS)]
    require(not lines, "\n".join(["The window logged this:", *lines]))


def _visit_pages(window: str, language: str, project: dict[str, list[object]]) -> None:
    items = sum(len(project.get(section, ())) for section in ("structures", "earth_dams", "series"))
    for page in range(1, _FIRST_PAGES + items):
        screen.press(window, "Down")
        _look(window, f"{language}-page-{page}")
        if page == _FIRST_PAGES + len(project["structures"]) - 1:
            screen.press(window, "F5")
            _look(window, f"{language}-results")


def _glance(window: str, key: str, picture: str) -> None:
    screen.press(window, key)
    dialog = _dialog(window)
    screen.screenshot(f"window-{picture}", dialog)
    screen.press(dialog, "Escape")
    screen.wait_until_closed(dialog)


def _dialog(window: str) -> str:
    return wait_for(lambda: next((each for each in screen.windows() if each != window), None), "a dialog")


def _look(window: str, picture: str) -> None:
    screen.screenshot(f"window-{picture}")
    others = [title for each, title in screen.windows().items() if each != window]
    require(not others, f"Unexpected dialogs at {picture}: {others}")
    _require_clean_log()
