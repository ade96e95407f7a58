"""Installing, upgrading and uninstalling."""

from __future__ import annotations

import filecmp
import shutil
from pathlib import Path

from core import VERSION
from installer.build import PROGRAM, SETUP, WORK, files_in, pack
from installer.verification import machine, screen
from installer.verification.checking import require, wait_for
from installer.verification.machine import DRIVE, FOLDER, PROJECTS, SETTINGS, USER

_LARGEST_MB = 70
_UNINSTALLER = "uninstall-hydrorisk.exe"
_UNINSTALL_KEY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\HydroRisk"
_KEYS = (_UNINSTALL_KEY, r"Software\Classes\.hrisk", r"Software\Classes\HydroRisk.Project")
_START_MENU = "Microsoft/Windows/Start Menu/Programs"
_USER_MENU, _COMMON_MENU = USER / "AppData/Roaming" / _START_MENU, DRIVE / "ProgramData" / _START_MENU
_RUNNING, _CANNOT_WRITE = 3, 4  # the installer's exit statuses
# A stand-in for an earlier release: the same script, with files that today's lacks.
_OLD_PROGRAM, _OLD_SETUP = WORK / "old", WORK / "old-Setup.exe"
_OWN_FILES = ("Мій проєкт.hrisk", "_internal/resources/examples/Мій приклад.hrisk")


def size() -> None:
    megabytes = SETUP.stat().st_size / 1e6
    require(megabytes < _LARGEST_MB, f"The installer takes {megabytes:.1f} MB.")


def silent_installation() -> None:
    require(not list(DRIVE.rglob("python*.*")), "The prefix is not clean: it has a Python.")
    machine.run(SETUP, "/S")
    _require_installed(FOLDER, PROGRAM, VERSION)
    require(not any(machine.registry(f"HKLM\\{key}") for key in _KEYS), "It wrote to the machine's registry.")


def contents() -> None:
    names = {path.name.lower() for path in files_in(FOLDER)}
    require({"qsvg.dll", "qsvgicon.dll", "qtbase_uk.qm", "uk.po"} <= names, "SVG or Ukrainian is missing.")
    require(not {"ucrtbase.dll", "bcryptprimitives.dll"} & names, "A library of the prefix was shipped.")
    source = WORK / "source/resources"
    for path in files_in(source):
        shipped = FOLDER / "_internal/resources" / path.relative_to(source)
        require(path.suffix == ".py" or shipped.is_file(), f"{shipped} is missing.")
    notices = (FOLDER / "THIRD-PARTY-NOTICES.txt").read_text(encoding="utf-8-sig")
    within = ("FreeType", "HarfBuzz", "PCRE2", "[libffi]", "[zlib]", "[libmpdec]")
    packages = (
        "numpy",
        "scipy",
        "pyqtgraph",
        "python-docx",
        "python-calamine",
        "ezdxf",
        "lxml",
        "xlsxwriter",
    )
    for text in (
        "PYTHON SOFTWARE FOUNDATION",
        "GNU LESSER GENERAL",
        *within,
        *(f"\n{name} " for name in packages),
    ):
        require(text in notices, f"The notices lack {text!r}.")
    details = f"ProductVersion\0{VERSION}".encode("utf-16-le")
    for program in (SETUP, FOLDER / "hydrorisk.exe", FOLDER / "hydrorisk-gui.exe"):
        require(details in program.read_bytes(), f"{program.name} has no version details.")
        require(b'level="asInvoker"' in program.read_bytes(), f"{program.name} may ask for rights.")


def refusal_while_running() -> None:
    window = machine.start(FOLDER / "hydrorisk-gui.exe")
    found = screen.window_titled("HydroRisk")
    screen.screenshot("window-start")
    machine.run(SETUP, "/S", status=_RUNNING)
    machine.run(FOLDER / _UNINSTALLER, "/S", f"_?={machine.windows_path(FOLDER)}", status=_RUNNING)
    _require_installed(FOLDER, PROGRAM, VERSION)
    screen.press(found, "ctrl+q")
    machine.finish(window)


def upgrade() -> None:
    shutil.rmtree(_OLD_PROGRAM, ignore_errors=True)
    for name in ("hydrorisk.exe", "hydrorisk-gui.exe", "stale.dll", "_internal/stale/module.pyd"):
        (_OLD_PROGRAM / name).parent.mkdir(parents=True, exist_ok=True)
        (_OLD_PROGRAM / name).write_bytes(b"old")
    pack(_OLD_PROGRAM, "0.0.1", _OLD_SETUP)
    for name in _OWN_FILES:
        (FOLDER / name).write_bytes(b"mine")
    machine.run(_OLD_SETUP, "/S", "/LANG=uk")
    _require_installed(FOLDER, _OLD_PROGRAM, "0.0.1", _OWN_FILES)
    machine.run(SETUP, "/S")
    _require_installed(FOLDER, PROGRAM, VERSION, _OWN_FILES)
    require(not (FOLDER / "_internal/stale").exists(), "A stale folder is left.")
    machine.run(FOLDER / "hydrorisk.exe", "run", "penstock.hrisk")


def script_compiles_for_32_bits() -> None:
    """As it must on Windows. This Wine cannot run the result."""
    pack(_OLD_PROGRAM, "0.0.1", WORK / "old-32-Setup.exe", "TARGET=x86-unicode")


def uninstallation() -> None:
    own = [*files_in(PROJECTS), *files_in(SETTINGS), *(FOLDER / name for name in _OWN_FILES)]
    before = [path.read_bytes() for path in own]
    machine.run(FOLDER / _UNINSTALLER, "/S")
    _require_removed(FOLDER, _OWN_FILES)
    require(
        all(map(Path.exists, own)) and [path.read_bytes() for path in own] == before, "The user lost a file."
    )
    shutil.rmtree(FOLDER)


def uninstallation_by_another_account() -> None:
    """As Settings does on Windows 10, where it asks a standard user for an administrator's password."""
    machine.run(_OLD_SETUP, "/S")
    owner, menu = r"HKU\.Default", DRIVE / "users/Owner/Start Menu"
    menu.mkdir(parents=True)
    for shortcut in _USER_MENU.glob("HydroRisk*"):
        shortcut.rename(menu / shortcut.name)
    machine.run("reg", "add", f"HKCU\\{_UNINSTALL_KEY}", "/v", "StartMenu", "/d", menu, "/f")
    for key in _KEYS:
        machine.run("reg", "copy", f"HKCU\\{key}", f"{owner}\\{key}", "/s", "/f")
        machine.run("reg", "delete", f"HKCU\\{key}", "/f")
        require(machine.registry(f"{owner}\\{key}"), "The owner's entries were not set up.")
    machine.run(FOLDER / _UNINSTALLER, "/S")
    wait_for(
        lambda: not any(machine.registry(f"{owner}\\{key}") for key in _KEYS), "the owner's entries to go"
    )
    require(not list(menu.iterdir()), "A shortcut is left in the owner's Start menu.")
    _require_removed(FOLDER)


def installation_for_all_users() -> None:
    folder = DRIVE / "Program Files/HydroRisk"
    machine.run(SETUP, "/S", "/ALLUSERS")
    _require_installed(folder, PROGRAM, VERSION, root="HKLM")
    machine.run(folder / _UNINSTALLER, "/S")
    _require_removed(folder)


def other_folders() -> None:
    for impossible in (r"Q:\HydroRisk", r"C:\windows\win.ini\HydroRisk"):
        machine.run(SETUP, "/S", f"/D={impossible}", status=_CANNOT_WRITE)
    folder = DRIVE / "Програми/Гідроризик"
    machine.run(_OLD_SETUP, "/S")
    machine.run(SETUP, "/S", f"/D={machine.windows_path(folder)}")
    require(not FOLDER.exists(), "The earlier version stayed in its own folder.")
    _require_installed(folder, PROGRAM, VERSION)
    machine.run(folder / "hydrorisk.exe", "run", "penstock.hrisk", "--report", "Звіт.xlsx")
    machine.run(folder / _UNINSTALLER, "/S")
    _require_removed(folder)


def pages_in_both_languages() -> None:
    for language, keys in (("en", ["Home"]), ("uk", ["End"])):
        shutil.rmtree(SETTINGS, ignore_errors=True)
        setup = machine.start(SETUP)
        _turn_page(f"setup-{language}-1-language", *keys)
        wait_for(lambda: any(title != "HydroRisk" for title in screen.windows().values()), "the first page")
        _turn_page(f"setup-{language}-2-welcome")
        _turn_page(f"setup-{language}-3-folder")
        wait_for((SETTINGS / "settings.ini").exists, "the installation")
        _turn_page(f"setup-{language}-4-finish")
        _require_installed(FOLDER, PROGRAM, VERSION)
        wait_for(lambda: "HydroRisk" in screen.windows().values(), "the program to start")
        screen.screenshot(f"setup-{language}-5-program")
        require(
            f"language={language}" in (SETTINGS / "settings.ini").read_text("utf-8"), "The language is lost."
        )
        screen.press(screen.window_titled("HydroRisk"), "ctrl+q")
        machine.finish(setup)  # only now: the program has held its output open
        wait_for(lambda: not screen.windows(), "the program to close")
        uninstaller = machine.start(FOLDER / _UNINSTALLER)
        _turn_page(f"setup-{language}-6-uninstall")
        _require_removed(FOLDER)
        _turn_page(f"setup-{language}-7-uninstalled")
        machine.finish(uninstaller)
        wait_for(lambda: not screen.windows(), "the uninstaller to close")


def _turn_page(picture: str, *keys: str) -> None:
    window = screen.window_titled("HydroRisk")
    screen.screenshot(picture, window)
    screen.press(window, *keys, "Return")


def _names(folder: Path) -> set[str]:
    return {path.relative_to(folder).as_posix() for path in files_in(folder)}


def _require_installed(
    folder: Path, program: Path, version: str, own: tuple[str, ...] = (), root: str = "HKCU"
) -> None:
    shipped = _names(program)
    odd = _names(folder) ^ {*shipped, *own, _UNINSTALLER}
    require(not odd, f"Stale or missing in {folder}: {sorted(odd)[:10]}")
    _same, *others = filecmp.cmpfiles(folder, program, shipped, shallow=False)
    require(not any(others), f"These differ from the build: {others}")
    window = machine.windows_path(folder / "hydrorisk-gui.exe")
    entry, suffix, opener = (machine.registry(f"{root}\\{key}") for key in _KEYS)
    require(f'"DisplayVersion"="{version}"' in entry, "It is not among the installed programs.")
    require(
        "HydroRisk.Project" in suffix and f'"{window}" "%1"' in opener, "Project files are not associated."
    )
    menu = _USER_MENU if root == "HKCU" else _COMMON_MENU
    require(len(list(menu.glob("HydroRisk*.lnk"))) == 2, "The Start menu does not have its two entries.")
    target = window.encode("ascii", "replace")  # as Wine writes it
    require(target in (menu / "HydroRisk.lnk").read_bytes(), "The shortcut leads elsewhere.")


def _require_removed(folder: Path, own: tuple[str, ...] = ()) -> None:
    # The uninstaller hands its work to a copy of itself, and returns at once.
    wait_for(
        lambda: not any(machine.registry(f"{root}\\{key}") for root in ("HKCU", "HKLM") for key in _KEYS),
        "the registry to be cleared",
    )
    require(_names(folder) == set(own), f"After uninstalling, {folder} has {sorted(_names(folder))[:10]}.")
    require(own or not folder.exists(), f"{folder} is left.")
    require(
        not any(list(menu.glob("HydroRisk*")) for menu in (_USER_MENU, _COMMON_MENU)), "A shortcut is left."
    )
