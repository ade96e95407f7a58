"""Release 1.0.0, taken from git, for benchmarks that run side by side with it."""

import io
import statistics
import subprocess
import sys
import zipfile
from pathlib import Path

from tests.support.measuring import timed

ROOT = Path(__file__).parents[2]
RELEASE = "04eb9e3"


def unpack_release(folder):
    """Both it and this checkout are compiled, as an installed program is."""
    archive = subprocess.run(
        ["git", "archive", "--format=zip", RELEASE], cwd=ROOT, capture_output=True, check=True
    )
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder / "release")
    sources = [checkout / name for checkout in (folder / "release", ROOT) for name in ("app", "core", "ui")]
    subprocess.run([sys.executable, "-m", "compileall", "-q", *sources], check=True)
    return folder / "release"


def in_turns(command, checkouts, rounds):
    """The median wall time of a command in each checkout. Turns let a slow spell of the machine hit all alike."""

    def once(checkout):
        return timed(lambda: subprocess.run(command, cwd=checkout, stdout=subprocess.DEVNULL, check=True))[0]

    turns = [[once(checkout) for checkout in checkouts] for _round in range(rounds)]
    return [statistics.median(times) for times in zip(*turns, strict=True)]
