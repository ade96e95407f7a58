"""This code beside release 1.0.0, on that release's own examples: `python -m tests.benchmarks.against_release`."""

import json
import random
import sys
import tempfile
from pathlib import Path

from tests.support.measuring import machine, table
from tests.support.release import ROOT, in_turns, unpack_release


def one_line_formulas(path, count):
    """Reliability indices from 3.4 to 5.7, so that nearly all need a search."""
    draw = random.Random(1)

    def structure(index):
        inputs = {
            name: {"law": "normal", "mean": mean, "sd": 25}
            for name, mean in (("R", round(draw.uniform(280, 360), 1)), ("F", 160))
        }
        modes = {"strength": {"resistance": "R", "load": "F"}}
        return {"id": f"s{index}", "type": "formula", "class": "CC2-1", "inputs": inputs, "modes": modes}

    data = {
        "format": "hydrorisk-project",
        "version": 1,
        "name": "Many",
        "structures": list(map(structure, range(count))),
    }
    path.write_text(json.dumps(data), "utf-8")
    return path


def rows(folder):
    release = unpack_release(folder)
    for work, file, rounds in (
        ("the cascade, with its joint risks", release / "resources/examples/dnieper_cascade.hrisk", 5),
        ("1000 one-line formula structures", one_line_formulas(folder / "many.hrisk", 1000), 1),
    ):
        old, new = in_turns([sys.executable, "-m", "app", "run", file, "--json"], (release, ROOT), rounds)
        yield work, old, new, old / new


if __name__ == "__main__":
    print(machine())
    with tempfile.TemporaryDirectory() as scratch:
        table(
            "The whole command, start-up included",
            ["work", "1.0.0, s", "now, s", "times faster"],
            rows(Path(scratch)),
        )
