"""Pins the installer's Windows wheels by hash. After a change of a pin: python -m installer.lock"""

from __future__ import annotations

import hashlib
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
WHEELS = HERE / "wheels.txt"
_FOR_WINDOWS = ("--platform", "win_amd64", "--python-version", "3.11", "--only-binary=:all:")


def pins(requirements: Path) -> set[str]:
    """Each `name==version` of a file and of those that it includes, spelt as in a wheel's file name."""
    found = set()
    for line in requirements.read_text("utf-8").splitlines():
        if line.startswith("-r "):
            found |= pins(requirements.parent / line[3:])
        elif line and not line.startswith("#"):
            found.add(line.split()[0].lower().replace("-", "_"))
    return found


def main() -> None:
    lines = []
    with tempfile.TemporaryDirectory() as folder:
        download = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", *_FOR_WINDOWS]
        subprocess.run([*download, "-d", folder, "-r", HERE / "requirements.txt"], check=True)
        for wheel in Path(folder).iterdir():
            name, version, *_tags = wheel.name.lower().split("-")
            lines.append(f"{name}=={version} --hash=sha256:{hashlib.sha256(wheel.read_bytes()).hexdigest()}")
    heading = "# Written by `python -m installer.lock`, from requirements.txt."
    WHEELS.write_text("\n".join([heading, *sorted(lines), ""]), "utf-8", newline="\n")


if __name__ == "__main__":
    main()
