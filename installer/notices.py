"""The licence notices of whatever was frozen into the program."""

from __future__ import annotations

import json
import platform
import re
import sys
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

_LICENCE_FILE = re.compile(r"\.dist-info/(licenses/|LICEN[CS]E|COPYING|NOTICE)", re.IGNORECASE)
_QT_PACKAGES = {"PySide6_Essentials", "shiboken6"}
_QT = """\
Copyright (C) The Qt Company Ltd. and other contributors.

HydroRisk uses Qt, PySide6 and Shiboken6, unchanged, under the GNU Lesser General
Public License, version 3. That licence follows, and then the GNU General Public
License, to which it refers. The libraries are the files in _internal\\PySide6 and
_internal\\shiboken6, and you may replace them with compatible builds of your own.

Source code of Qt:
    https://download.qt.io/archive/qt/{series}/{version}/
Source code of PySide6 and Shiboken6:
    https://download.qt.io/official_releases/QtForPython/pyside6/
The makers' own list of the code by others within Qt:
    https://doc.qt.io/qt-{series}/licenses-used-in-qt.html"""
_RUNTIME = """\
Copyright (C) Microsoft Corporation. The files vcruntime140*.dll and msvcp140*.dll
are redistributed, unchanged, under the licence terms of Microsoft Visual C++."""
_KEPT = Path(__file__).parent / "licences"


def notices(modules: Iterable[str]) -> str:
    """Python, the launcher, and each package that holds one of `modules`."""
    owners = metadata.packages_distributions()
    packages = {name for module in modules for name in owners.get(module.partition(".")[0], ())}
    qt = metadata.version("PySide6_Essentials")
    sections = {
        # The licence is LICENSE.txt in the build from python.org, and LICENSE_PYTHON.txt in conda-forge's.
        f"Python {platform.python_version()}": _read(next(Path(sys.base_prefix).glob("LICENSE*.txt"))),
        "Code within Python": _read(_KEPT / "within-python.txt"),
        "The Microsoft Visual C++ runtime": _RUNTIME,
        f"Qt, PySide6 and Shiboken6 {qt}": "\n\n".join(
            [
                _QT.format(version=qt, series=qt.rpartition(".")[0]),
                *(_read(_KEPT / f"{name}-3.0.txt") for name in ("LGPL", "GPL")),
            ]
        ),
        "Code within Qt": _read(_KEPT / "within-qt.txt"),
        f"The launcher of PyInstaller {metadata.version('pyinstaller')}": _licences("pyinstaller"),
    }
    for name in sorted(packages - _QT_PACKAGES, key=str.lower):
        sections[f"{name} {metadata.version(name)}"] = _licences(name)
    rule = "=" * 79
    parts = ["HydroRisk includes the following software.\n", *(f"  {title}" for title in sections)]
    parts += [f"\n\n{rule}\n{title}\n{rule}\n\n{text}" for title, text in sections.items()]
    return "\n".join(parts) + "\n"


def _licences(package: str) -> str:
    files = [file for file in metadata.files(package) or () if _LICENCE_FILE.search(file.as_posix())]
    if not files:
        raise SystemExit(f"{package} would be shipped, but holds no licence file.")
    texts = [f"[{file.as_posix().partition('/')[2]}]\n\n{_read(Path(file.locate()))}" for file in files]
    if parts := sorted(set(_compiled_in(package))):
        texts.append("\n".join(["[Compiled into it]\n", *parts]))
    return "\n\n".join(texts)


def _compiled_in(package: str) -> Iterator[str]:
    """From the bill of materials that wheels built with Rust carry."""
    for file in metadata.files(package) or ():
        if file.match("*.dist-info/sboms/*.json"):
            for part in json.loads(_read(Path(file.locate()))).get("components", ()):
                terms = (
                    each.get("expression") or each.get("license", {}).get("id")
                    for each in part.get("licenses", ())
                )
                author = f", by {part['author']}" if part.get("author") else ""
                yield f"{part['name']} {part.get('version', '')}{author}: {', '.join(filter(None, terms))}"


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace").strip("\n")
