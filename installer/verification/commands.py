"""The installed command line, against the same code on Linux."""

from __future__ import annotations

import io
import json
import os
import pty
import re
import select
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any
from zipfile import ZipFile

import openpyxl
from PIL import Image

from core import VERSION
from core.structures.catalogue import TYPES
from installer.build import ROOT, SOURCE
from installer.verification import machine
from installer.verification.checking import require, require_same
from installer.verification.machine import EVIDENCE, FOLDER, PROJECTS

PROGRAM = FOLDER / "hydrorisk.exe"
LOCK, THE_REST = "Шлюз.hrisk", "Гребля та інше.hrisk"
EVERY_TYPE = "Усі типи.hrisk"  # a cascade of those two
_SEED = ("--seed", "1")
# Relative. The two systems round the last digit differently, and a search or a sum of trials magnifies that.
_SEARCHED = 1e-3
_CYRILLIC = re.compile("[а-яіїєґ]{3}")
_CYRILLIC_WORD = re.compile("[а-яіїєґ]{3,}", re.IGNORECASE)
# Made up.
_LEVELS = (
    91.42,
    91.87,
    90.95,
    92.31,
    91.58,
    91.16,
    93.04,
    91.73,
    92.12,
    91.29,
    91.66,
    92.58,
    91.05,
    91.94,
    91.51,
)
_FORMULA = {
    "id": "formula",
    "name": "Ковзання блока",
    "type": "formula",
    "class": "CC2-1",
    "inputs": {
        "V": 900,
        "tg": {"law": "lognormal", "mean": 0.7, "cv": 0.12},
        "F": {"law": "gumbel", "mean": 300, "sd": 25, "basis": "annual_max"},
    },
    "modes": {"sliding": {"resistance": "V * tg", "load": "F"}},
}


def version_and_examples() -> None:
    require(_windows("--version").strip() == f"HydroRisk {VERSION}", "The version is wrong.")
    _windows("examples", PROJECTS)
    for example in (SOURCE / "resources/examples").glob("*.hrisk"):
        require((PROJECTS / example.name).read_bytes() == example.read_bytes(), f"{example.name} differs.")
    _write_every_type()


def every_type_by_every_method() -> None:
    for method in ("auto", "mc", "importance", "form"):
        ours, theirs = _both_json("run", EVERY_TYPE, "--method", method, "--max-trials", "500000", *_SEED)
        types = {structure["type"] for structure in ours["structures"]}
        require(types == set(TYPES), f"{method} assessed only {types}.")
        for one, other in zip(ours["structures"], theirs["structures"], strict=True):
            for key in ("checks", "combinations", "fingerprint"):
                require_same(one[key], other[key], f"{key} of {one['id']}")
            _require_same_chance(one["annual"], other["annual"], method, one["id"])
        _require_same_chance(ours["scheme"]["annual"], theirs["scheme"]["annual"], method, "the cascade")


def sizing_and_fragility() -> None:
    studies = ("--size", "shell_thickness", "--fragility", "upstream_level", "--at", "540", "545")
    ours, theirs = (each["structures"][0] for each in _both_json("run", "penstock.hrisk", *studies, *_SEED))
    one, other = ours["sizing"][0], theirs["sizing"][0]
    require_same(one["for_k"], other["for_k"], "The size for k")
    _require_overlap(one, other, "The size for the risk")
    for one, other in zip(ours["fragility"][0]["points"], theirs["fragility"][0]["points"], strict=True):
        _require_overlap(one["annual"], other["annual"], "A point of the fragility curve")


def earth_dam_record() -> None:
    ours, theirs = _both_json("run", "earth_dams.hrisk")
    require(ours["earth_dams"], "The record is missing.")
    require_same(ours, theirs, "The earth dam record")


def fits_from_csv_xlsx_and_xls() -> None:
    rows = [("Рік", "Рівень"), *enumerate(_LEVELS, 2001)]
    lines = [f"{year};{level}".replace(".", ",") for year, level in rows]
    (PROJECTS / "Рівні.csv").write_text("\r\n".join(lines), encoding="cp1251")
    book = openpyxl.Workbook()
    for row in rows:
        book.worksheets[0].append(list(row))
    book.save(PROJECTS / "Рівні.xlsx")
    for file in ("Рівні.csv", "Рівні.xlsx"):
        ours, theirs = _both_json("fit", file, "--column", "Рівень")
        require(ours["n"] == len(_LEVELS) and ours["fits"], f"{file} was not read whole.")
        require_same(ours, theirs, f"The fit of {file}", _SEARCHED)
    shutil.copy(ROOT / "tests/samples/floods.xls", PROJECTS / "Повені.xls")
    ours, theirs = _both_json("fit", "Повені.xls")
    require(ours["n"] == 10, "The .xls file was not read whole.")
    require_same(ours, theirs, "The fit of the .xls file", _SEARCHED)


def word_report() -> None:
    ours, theirs = PROJECTS / "Звіт.docx", EVIDENCE / "report-linux.docx"
    arguments = ("run", EVERY_TYPE, "--trials", "100000", *_SEED, "--lang", "uk", "--report")
    process = machine.start(PROGRAM, *arguments, ours)
    _linux(*arguments, str(theirs))
    machine.finish(process)
    shutil.copy(ours, EVIDENCE / "report-windows.docx")
    words = [
        _CYRILLIC_WORD.findall(ZipFile(each).read("word/document.xml").decode()) for each in (ours, theirs)
    ]
    require(len(words[0]) > 1000, "The Word report is nearly empty.")
    require_same(*words, "The text of the Word report")
    require_same(_drawings(ours), _drawings(theirs), "The ink of the pictures in the Word report", 0.12)


def drawing_as_dxf_and_back() -> None:
    _windows("dxf", "export", "gerd.hrisk", "--out", "Гребля.dxf")
    _linux("dxf", "export", "gerd.hrisk", "--out", "linux.dxf")
    ours = json.loads(_windows("dxf", "profile", "Гребля.dxf", "--outline", "CONCRETE"))
    require(len(ours) >= 4, "The outline has too few corners.")
    require_same(
        ours, json.loads(_linux("dxf", "profile", "linux.dxf", "--outline", "CONCRETE")), "The outline"
    )


def reports_in_both_languages() -> None:
    for language in ("en", "uk"):
        ours, theirs = PROJECTS / f"Звіт {language}.xlsx", EVIDENCE / f"report-{language}-linux.xlsx"
        arguments = ("run", EVERY_TYPE, "--trials", "100000", *_SEED, "--lang", language, "--report")
        process = machine.start(PROGRAM, *arguments, ours)
        _linux(*arguments, str(theirs))
        machine.finish(process)
        (EVIDENCE / f"report-{language}-windows.xlsx").write_bytes(ours.read_bytes())
        numbers = _numbers(ours)
        require_same(numbers, _numbers(theirs), ours.name, _SEARCHED)
        require(
            bool(_CYRILLIC.search(next(iter(numbers)))) == (language == "uk"),
            f"{ours.name} is not in its language.",
        )
        drawings = _drawings(ours)
        require(len(drawings) >= len(TYPES) - 1, f"{ours.name} lacks drawings.")  # own formulas have none
        # The two systems space letters a little differently, so the pixels themselves differ.
        require_same(drawings, _drawings(theirs), f"The ink of the drawings in {ours.name}", 0.12)


def ukrainian_in_a_pipe_and_a_console() -> None:
    arguments = ("run", "penstock.hrisk", *_SEED, "--loads", "--influence", "--lang", "uk")
    piped = _windows(*arguments)
    require(_CYRILLIC.search(piped) and "\ufffd" not in piped, "A pipe does not get Ukrainian in UTF-8.")
    require(_CYRILLIC.search(_in_console(*arguments)), "A console does not get Ukrainian.")
    # Wine's PowerShell does nothing, so its command prompt stands in. Marked as Wine's own, it would be passed over.
    shell, prompt = machine.DRIVE / "powershell.exe", machine.DRIVE / "windows/system32/cmd.exe"
    shell.write_bytes(prompt.read_bytes().replace(b"Wine builtin DLL", bytes(16), 1))
    marked = machine.run(shell, "/c", PROGRAM, "--help", "--lang", "uk")[0]
    require(
        marked.startswith("\ufeff") and "\ufeff" not in piped, "Not PowerShell alone gets a byte-order mark."
    )


def bad_input() -> None:
    _output, errors = machine.run(PROGRAM, "run", "Немає.hrisk", status=2)
    require("Немає.hrisk" in errors and "Traceback" not in errors, f"A missing file gives: {errors}")


def _write_every_type() -> None:
    def example(name: str) -> Any:
        return json.loads((PROJECTS / f"{name}.hrisk").read_bytes())

    rest = example("gerd") | {key: example("earth_dams")[key] for key in ("earth_dams", "series")}
    rest["structures"] += [*(example(name)["structures"][0] for name in ("penstock", "tunnel")), _FORMULA]
    cascade = {"format": "hydrorisk-cascade", "version": 1, "name": "Усі типи", "projects": [LOCK, THE_REST]}
    for name, data in {LOCK: example("middle_dnieper"), THE_REST: rest, EVERY_TYPE: cascade}.items():
        (PROJECTS / name).write_text(json.dumps(data, ensure_ascii=False), encoding="utf-8")


def _windows(*arguments: str | Path) -> str:
    return machine.run(PROGRAM, *arguments)[0]


def _linux(*arguments: str) -> str:
    done = subprocess.run(
        [sys.executable, "-m", "app", *arguments],
        cwd=PROJECTS,
        env={**os.environ, "PYTHONPATH": str(SOURCE)},
        capture_output=True,
        encoding="utf-8",
        timeout=600,
    )
    require(done.returncode == 0, f"{arguments} fails on Linux too:\n{done.stderr}")
    return done.stdout


def _both_json(*arguments: str) -> tuple[Any, Any]:
    """From Windows, and from Linux."""
    process = machine.start(PROGRAM, *arguments, "--json")
    theirs = json.loads(_linux(*arguments, "--json"))
    return json.loads(machine.finish(process)[0]), theirs


def _require_same_chance(ours: Any, theirs: Any, method: str, name: str) -> None:
    what = f"The probability of {name} by {method}"
    if method in ("mc", "form"):
        require_same(ours, theirs, what, _SEARCHED)
    else:  # importance sampling adapts to its own trials, so one last digit can change all later ones
        _require_overlap(ours, theirs, what)


def _require_overlap(ours: Any, theirs: Any, what: str) -> None:
    require(
        ours["low"] <= theirs["high"] and theirs["low"] <= ours["high"],
        f"{what} is {ours['low']} to {ours['high']}, and on Linux {theirs['low']} to {theirs['high']}.",
    )


def _in_console(*arguments: str) -> str:
    """Wine gives a Windows console to a program that runs in a terminal."""
    reader, terminal = pty.openpty()
    command, shown = [machine.WINE, str(PROGRAM), *arguments], b""
    process = subprocess.Popen(
        ["timeout", "--foreground", "300", *command],
        cwd=PROJECTS,
        stdin=terminal,
        stdout=terminal,
        stderr=terminal,
    )
    while (ready := select.select([reader], [], [], 1)[0]) or process.poll() is None:
        shown += os.read(reader, 65536) if ready else b""
    os.close(terminal)
    os.close(reader)
    require(process.returncode == 0, f"In a console, {arguments} ended with {process.returncode}.")
    return shown.decode(errors="replace")


def _numbers(report: Path) -> dict[str, list[float]]:
    """In reading order, not by cell: a text may wrap onto one more row on one system."""
    return {
        sheet.title: [value for row in sheet.values for value in row if isinstance(value, int | float)]
        for sheet in openpyxl.load_workbook(io.BytesIO(report.read_bytes()), read_only=True)
    }


def _drawings(report: Path) -> list[int]:
    """How many pixels of each picture are dark: its outlines and its lettering."""
    with ZipFile(report) as archive:
        names = sorted(name for name in archive.namelist() if name.endswith(".png"))
        pictures = [Image.open(io.BytesIO(archive.read(name))) for name in names]
    return [sum(picture.convert("L").histogram()[:128]) for picture in pictures]
