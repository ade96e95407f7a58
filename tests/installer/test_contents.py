import subprocess
import sys
from pathlib import Path

from installer import contents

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
