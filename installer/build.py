"""Builds dist/HydroRisk-<version>-Setup.exe. On Windows: py -3.11 -m installer.build

On Debian, build.sh runs this with the command of a Windows Python as its arguments.
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from core import VERSION
from installer.contents import PACKAGES

ROOT = Path(__file__).resolve().parent.parent
HERE = ROOT / "installer"
WORK = Path(os.environ.get("HYDRORISK_BUILD") or ROOT / "build" / "windows").resolve()
SOURCE = WORK / "source"
FROZEN = WORK / "frozen"
PROGRAM = FROZEN / "HydroRisk"
SETUP = ROOT / "dist" / f"HydroRisk-{VERSION}-Setup.exe"

_PINS = (HERE / "wheels.txt", HERE / "conda.txt")
# What in this folder has no bearing on the frozen program.
_NOT_FROZEN = ("verification", "build.py", "lock.py", "*.sh", "*.nsi", "*.nsh")


def main(python: Sequence[str]) -> None:
    if not python and sys.platform != "win32":
        sys.exit("Away from Windows, run installer/build.sh.")
    _makensis()
    WORK.mkdir(parents=True, exist_ok=True)
    python = python or [str(_environment())]
    _copy_source()
    _when_changed(PROGRAM, [*_PINS, *files_in(SOURCE)], lambda: _freeze(python))
    packed = WORK / SETUP.name
    recipe = [Path(__file__), *sorted(HERE.glob("*.ns[ih]")), *files_in(FROZEN)]
    _when_changed(packed, recipe, lambda: pack(PROGRAM, VERSION, packed))
    SETUP.parent.mkdir(exist_ok=True)
    shutil.copy(packed, SETUP)
    print(f"{SETUP}: {SETUP.stat().st_size / 1e6:.1f} MB")


def pack(program: Path, version: str, setup: Path, *defines: str) -> None:
    """Make an installer of the folder `program`."""
    listing = WORK / "files.nsh"
    listing.write_text(file_macros(program), encoding="utf-8")
    values = {
        "VERSION": version,
        "SETUP": setup,
        "FILES": listing,
        "ARTWORK": FROZEN / "artwork",
        "SIZE_KB": sum(path.stat().st_size for path in files_in(program)) // 1024,
    }
    options = [f"-D{define}" for define in (*defines, *(f"{key}={value}" for key, value in values.items()))]
    _run([_makensis(), "-V2", "-WX", "-INPUTCHARSET", "UTF8", *options, str(HERE / "hydrorisk.nsi")])


def file_macros(program: Path) -> str:
    """Every file by name, so that the uninstaller never deletes a folder with whatever else is in it."""

    def installed(path: Path) -> str:
        return "\\".join(["$INSTDIR", *(part.replace("$", "$$") for part in path.relative_to(program).parts)])

    folders = [program, *sorted(path for path in program.rglob("*") if path.is_dir())]
    lines = ["!macro InstallFiles"]
    for folder in folders:
        lines.append(f'SetOutPath "{installed(folder)}"')
        lines += [f'File "{path}"' for path in sorted(folder.iterdir()) if path.is_file()]
    lines += ["!macroend", "!macro RemoveFiles"]
    lines += [f'Delete "{installed(path)}"' for path in files_in(program)]
    lines += [f'RMDir "{installed(folder)}"' for folder in reversed(folders[1:])]
    return "\n".join([*lines, "!macroend", ""])


def files_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.is_file())


def _environment() -> Path:
    python = WORK / "venv" / "Scripts" / "python.exe"

    def install() -> None:
        venv.create(WORK / "venv", clear=True, with_pip=True)
        _run(
            [
                str(python),
                "-m",
                "pip",
                "install",
                "--quiet",
                "--no-deps",
                "--require-hashes",
                "-r",
                str(_PINS[0]),
            ]
        )

    _when_changed(python, _PINS, install)
    return python


def _copy_source() -> None:
    """The build works on a copy, so that editing the checkout cannot disturb it."""
    shutil.rmtree(SOURCE, ignore_errors=True)
    for name in PACKAGES:
        shutil.copytree(ROOT / name, SOURCE / name, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(HERE, SOURCE / HERE.name, ignore=shutil.ignore_patterns("__pycache__", *_NOT_FROZEN))


def _freeze(python: Sequence[str]) -> None:
    shutil.rmtree(FROZEN, ignore_errors=True)
    # Relative paths mean the same to Windows and to Wine.
    options = ["--clean", "--log-level", "WARN", "--distpath", FROZEN.name, "--workpath", "pyinstaller"]
    _run([*python, "-m", "PyInstaller", *options, f"{SOURCE.name}/installer/hydrorisk.spec"])


def _when_changed(product: Path, sources: Iterable[Path], make: Callable[[], None]) -> None:
    digest = hashlib.sha256()
    for path in sources:
        digest.update(hashlib.sha256(os.fsencode(path) + path.read_bytes()).digest())
    stamp = WORK / f"{product.name}.sha256"
    if product.exists() and stamp.exists() and stamp.read_bytes() == digest.digest():
        print(f"{product.name} is up to date.", flush=True)
        return
    print(f"Making {product.name}.", flush=True)
    stamp.unlink(missing_ok=True)
    make()
    stamp.write_bytes(digest.digest())


def _makensis() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    return (
        shutil.which("makensis") or shutil.which("makensis", path=usual) or sys.exit("Install NSIS 3 first.")
    )


def _run(command: list[str]) -> None:
    if status := subprocess.call(command, cwd=WORK):
        sys.exit(f"This failed with status {status}: {' '.join(command)}")


if __name__ == "__main__":
    main(sys.argv[1:])
