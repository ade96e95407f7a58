"""The clean Wine prefix, seen from Linux."""

from __future__ import annotations

import getpass
import os
import subprocess
from pathlib import Path

from installer.build import WORK
from installer.verification.checking import require

WINE = os.environ["WINE"]
DRIVE = Path(os.environ["WINEPREFIX"], "drive_c")
USER = DRIVE / "users" / getpass.getuser()
FOLDER = USER / "AppData/Local/Programs/HydroRisk"
SETTINGS = USER / "AppData/Local/HydroRisk"
PROJECTS = USER / "Documents" / "Проєкти ГЕС"
EVIDENCE = WORK / "evidence"


def switch_on() -> None:
    # Wine has a Visual C++ runtime of its own. A new Windows has none, so the program must bring it.
    os.environ["WINEDLLOVERRIDES"] += (
        ";msvcp140,msvcp140_1,msvcp140_2,vcruntime140,vcruntime140_1,concrt140=n"
    )
    os.environ["WINEDLLOVERRIDES"] += ";powershell.exe=n"  # a check brings a stand-in for it
    for name in ("HYDRORISK_HOME", "LANGUAGE", *(name for name in os.environ if name.startswith("QT_"))):
        os.environ.pop(name, None)
    # Started apart, Wine's services hold no program's pipe open.
    for command in ([os.environ["WINESERVER"], "-p"], [WINE, "wineboot"]):
        subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, timeout=300, check=True)
    PROJECTS.mkdir(parents=True)


def windows_path(path: Path) -> str:
    drive, root = ("C:", DRIVE) if path.is_relative_to(DRIVE) else ("Z:", Path("/"))
    return "\\".join([drive, *path.relative_to(root).parts])


def start(*command: str | Path) -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [WINE, *(windows_path(part) if isinstance(part, Path) else part for part in command)],
        cwd=PROJECTS,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    )


def finish(process: subprocess.Popen[bytes], status: int | None = 0) -> tuple[str, str]:
    """Its output and its errors. It must end with `status`, unless that is None."""
    output, errors = (
        stream.decode(errors="replace").replace("\r\n", "\n") for stream in process.communicate(timeout=300)
    )
    require(
        status in (None, process.returncode),
        f"{process.args!r} ended with {process.returncode}, not {status}.\n{errors}",
    )
    return output, errors


def run(*command: str | Path, status: int | None = 0) -> tuple[str, str]:
    return finish(start(*command), status)


def registry(key: str) -> str:
    """A key as the text of a .reg file, without its escapes. Empty if there is no such key."""
    file = DRIVE / "key.reg"
    file.unlink(missing_ok=True)
    run("reg", "export", key, file, status=None)
    text = file.read_text(encoding="utf-16") if file.exists() else ""
    return text.replace("\\\\", "\\").replace('\\"', '"')
