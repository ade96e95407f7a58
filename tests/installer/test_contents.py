import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import start
from installer import contents, lock

ROOT = Path(__file__).parents[2]


def test_the_program_imports_nothing_that_is_left_out():
    assert contents.needed_but_left_out(ROOT) == []


def test_a_late_import_of_what_is_left_out_is_found(tmp_path):
    (tmp_path / "core").mkdir()
    (tmp_path / "core" / "late.py").write_text("def f():\n    from scipy import special, stats\n", "utf-8")
    assert contents.needed_but_left_out(tmp_path) == ["core.late imports scipy.stats"]


def test_the_libraries_load_without_what_is_left_out():
    script = (
        "import importlib, sys\n"
        f"sys.modules.update(dict.fromkeys({contents.UNUSED_MODULES}))\n"
        f"for name in {list(contents.own_modules(ROOT))}: importlib.import_module(name)\n"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, timeout=120)
    assert done.returncode == 0, done.stderr.decode()


def test_the_hashed_wheels_are_the_pinned_versions():
    assert lock.pins(lock.WHEELS) == lock.pins(lock.HERE / "requirements.txt"), (
        "Run: python -m installer.lock"
    )


@pytest.mark.parametrize("version", [(3, 10, 0), (3, 14, 0)])
def test_an_unfit_python_is_refused_before_anything_is_installed(monkeypatch, version):
    monkeypatch.setattr(start, "run", pytest.fail)
    monkeypatch.setattr(start, "install_packages", pytest.fail)
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match=r"needs Python 3\.11 to 3\.13"):
        patch.setattr(sys, "version_info", version)
        start.main([])
    assert (
        tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["requires-python"]
        == ">=3.11,<3.14"
    )
