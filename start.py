"""Sets HydroRisk up in `.venv`, then starts it on an example or runs its tests.

python start.py [FILE]
python start.py test [PYTEST OPTIONS]
"""

from __future__ import annotations

import ctypes
import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
EXAMPLE = "dnipro"
# As in pyproject.toml. The pinned PySide6 installs on no later Python.
OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 13)

# What Qt needs on Linux and its wheel does not hold: each library, with its Debian package.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-shape.so.0": "libxcb-shape0",
}


def main(arguments: list[str]) -> int:
    if not OLDEST_PYTHON <= sys.version_info[:2] <= NEWEST_PYTHON:
        sys.exit(
            "HydroRisk needs Python {}.{} to {}.{}, and this is {}.{}.".format(
                *OLDEST_PYTHON, *NEWEST_PYTHON, *sys.version_info[:2]
            )
        )
    testing = arguments[:1] == ["test"]
    if sys.platform == "linux":
        install_system_libraries()
    install_packages(ROOT / ("requirements-dev.txt" if testing else "requirements.txt"))
    if testing:
        return subprocess.call([PYTHON, "-m", "pytest", "-n", "auto", *arguments[1:]], cwd=ROOT)
    if sys.platform == "linux" and not any(
        map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    ):
        sys.exit("There is no display for the window. The command line is ready: .venv/bin/hydrorisk --help")
    return subprocess.call([PYTHON.with_name("hydrorisk-gui"), *(arguments or ["--example", EXAMPLE])])


def install_system_libraries() -> None:
    missing = [package for library, package in QT_LIBRARIES.items() if not loads(library)]
    if not missing:
        return
    missing.append("fonts-dejavu-core")
    print("Qt needs these system packages:", *missing, flush=True)
    apt = [*(["sudo"] if os.geteuid() else []), "apt-get", "-qq"]
    if not (shutil.which("apt-get") and shutil.which(apt[0])):
        sys.exit("Install them, or your distribution's equivalents, and run this again.")
    subprocess.call([*apt, "update"])
    run([*apt, "install", "-y", "--no-install-recommends", *missing])


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_packages(requirements: Path) -> None:
    recipe = b"".join(
        path.read_bytes() for path in (ROOT / "pyproject.toml", ROOT / "requirements.txt", requirements)
    )
    stamp = VENV / f"installed-{hashlib.sha256(recipe).hexdigest()[:12]}"
    if stamp.exists():
        return
    print("Installing HydroRisk's packages into .venv. This takes a minute or two, once.", flush=True)
    if not any(VENV.glob("installed-*")):
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    run(
        [
            PYTHON,
            "-m",
            "pip",
            "install",
            "--quiet",
            "--disable-pip-version-check",
            "-r",
            requirements,
            "-e",
            ROOT,
        ]
    )
    stamp.touch()


def run(command: list[str | Path]) -> None:
    if status := subprocess.call(command):
        sys.exit(f"This failed with status {status}: {' '.join(map(str, command))}")


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
