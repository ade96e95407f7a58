"""What Windows does and Linux does not, imitated. Nothing may be lost, and nothing may end in a traceback."""

import errno
import io
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import openpyxl
import pytest

from app import console
from app.cli import main
from core import files
from core.errors import InputError
from core.project import storage
from core.project.templates import new_cascade
from core.reports.saving import save_report
from tests.support.projects import SAMPLES

ROOT = Path(__file__).parents[2]
RUN = ["run", str(SAMPLES / "tunnel.hrisk"), "--trials", "1000"]


def failing(code):
    def fail(*_arguments, **_more):
        raise OSError(code, os.strerror(code))

    return fail


def names(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize(("blocked_for", "content"), [(1.5, b"new"), (60, b"old")])
def test_a_save_outwaits_an_antivirus_but_not_excel(tmp_path, monkeypatch, blocked_for, content):
    target, waited, replace = tmp_path / "a.hrisk", [], os.replace
    target.write_bytes(b"old")
    monkeypatch.setattr(time, "sleep", waited.append)
    monkeypatch.setattr(
        os,
        "replace",
        lambda *paths: (replace if sum(waited) > blocked_for else failing(errno.EACCES))(*paths),
    )
    if content == b"new":
        files.write_atomically(target, b"new")
    else:
        with pytest.raises(InputError, match="open in another program"):
            files.write_atomically(target, b"new", tmp_path / "backup")
    assert (target.read_bytes(), names(tmp_path)) == (content, ["a.hrisk"])
    assert sum(waited) < 3


def test_a_drive_whose_paths_cannot_be_resolved(tmp_path, monkeypatch):
    shutil.copy(SAMPLES / "tunnel.hrisk", tmp_path)
    storage.save_data(tmp_path / "river.hrisk", {**new_cascade("River"), "projects": ["tunnel.hrisk"]})
    with monkeypatch.context() as patch:
        patch.setattr(os.path, "realpath", failing(errno.EINVAL))
        for method in ("resolve", "exists", "is_file", "samefile"):
            patch.setattr(Path, method, failing(errno.EINVAL))
        ran = main(["run", str(tmp_path / "river.hrisk"), "--report", str(tmp_path / "a.xlsx")])
        copied = main(["examples", str(tmp_path / "examples")])
    assert (ran, copied) == (0, 0)
    assert (tmp_path / "a.xlsx").exists() and (tmp_path / "examples" / "tunnel.hrisk").exists()


@pytest.mark.parametrize("command", [["run"], ["fit"], ["examples"], [*RUN, "--report"]], ids=lambda c: c[-1])
def test_an_overlong_name_is_refused(tmp_path, capsys, command):
    assert main([*command, str(tmp_path / ("x" * 300 + ".xlsx"))]) == 2
    assert "name is too long" in capsys.readouterr().err


@pytest.mark.parametrize(("code", "status"), [(errno.EPIPE, 0), (errno.EINVAL, 0), (errno.ENOSPC, 2)])
def test_the_report_is_written_though_the_output_fails(tmp_path, monkeypatch, capsys, code, status):
    class Output(io.StringIO):
        def write(self, text):
            return failing(code)() if text else 0

    monkeypatch.setattr(sys, "stdout", Output())
    assert main([*RUN, "--report", str(tmp_path / "a.xlsx")]) == status
    assert openpyxl.load_workbook(tmp_path / "a.xlsx").sheetnames
    assert ("disk is full" in capsys.readouterr().err) == bool(status)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_under_the_help():
    with open("/dev/full", "wb") as full:
        done = subprocess.run(
            [sys.executable, "-m", "app", "--help"], cwd=ROOT, stdout=full, stderr=subprocess.PIPE
        )
    assert (done.returncode, done.stderr) == (2, b"The output was not written: the disk is full.\n")


def test_a_full_disk_while_a_report_is_made(tmp_path):
    with pytest.raises(InputError, match="disk is full"):
        save_report(tmp_path / "a.xlsx", failing(errno.ENOSPC))


def test_only_an_untouched_report_is_replaced(tmp_path, capsys):
    path = tmp_path / "floods.xlsx"
    book = openpyxl.Workbook()
    book.active.append([1970, 420])
    book.save(path)
    observations = path.read_bytes()
    for said in (True, False):
        assert main([*RUN, "--report", str(path)]) == 0
        assert ("floods (backup).xlsx" in capsys.readouterr().err) == said
    assert names(tmp_path) == ["floods (backup).xlsx", "floods.xlsx"]

    book = openpyxl.load_workbook(path)
    book.create_sheet("The checker's notes")
    book.save(path)
    assert main([*RUN, "--report", str(path)]) == 0
    assert "The checker's notes" in openpyxl.load_workbook(tmp_path / "floods (backup 2).xlsx").sheetnames
    assert (tmp_path / "floods (backup).xlsx").read_bytes() == observations


def test_a_save_clears_what_killed_saves_left_long_ago(tmp_path):
    old, under_way, users = "~hydrorisk-0123abcd.tmp", "~hydrorisk-89abcdef.tmp", "~hydrorisk-notes.tmp"
    for name in (old, under_way, users):
        (tmp_path / name).touch()
    for name in (old, users):
        os.utime(tmp_path / name, (0, time.time() - 86_400))
    files.write_atomically(tmp_path / "a.hrisk", b"new")
    assert names(tmp_path) == ["a.hrisk", under_way, users]


@pytest.mark.parametrize(("parent", "read"), [("powershell.exe", "\ufeffІ\nЇ\n"), ("cmd.exe", "І\nЇ\n")])
def test_only_windows_powershell_gets_a_byte_order_mark(monkeypatch, parent, read):
    reader, writer = os.pipe()
    with open(writer, "w", encoding="cp866", newline="\n") as pipe, monkeypatch.context() as patch:
        patch.setattr(console, "_parent_program", lambda: parent)
        patch.setattr(sys, "stdout", pipe)
        patch.setattr(sys, "stderr", io.StringIO())
        console.prepare()
        console.show("І")
        console.show("Ї")
    with open(reader, encoding="utf-8") as pipe:
        assert pipe.read() == read
