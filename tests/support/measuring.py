"""What the benchmark scripts share."""

import os
import platform
import time
from pathlib import Path

import numpy as np

from core.assessment.joint import Group
from core.i18n import number
from core.project.cascade import load_file
from core.project.examples import bundled
from core.project.project import Project, load_project

SAMPLES = Path(__file__).parents[1] / "samples"


def table(title, header, rows):
    """Print a Markdown table, row by row as they are measured."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        cells = (number(cell, ".3g") if isinstance(cell, float) else str(cell) for cell in row)
        print(f"| {' | '.join(cells)} |", flush=True)


def machine():
    info = Path("/proc/cpuinfo")
    lines = info.read_text(encoding="utf-8").splitlines() if info.exists() else []
    name = next((line.split(": ")[1] for line in lines if "model name" in line), platform.processor())
    return f"{name}, {os.cpu_count()} logical cores, {platform.system()}, Python {platform.python_version()}, NumPy {np.__version__}."


def timed(work, repeats=1):
    """The shortest wall time of `work`, and its result."""
    times = []
    for _repeat in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def examples():
    """Each bundled project or cascade that has structures, by its file name."""
    loaded = {example.path.name: load_file(example.path) for example in bundled()}
    return {name: subject for name, subject in loaded.items() if Group.of(subject).structures}


def example_structures(kind=None):
    projects = [subject for subject in examples().values() if isinstance(subject, Project)]
    return [each for project in projects for each in project.structures if kind in (None, each.spec.type)]


def sample_structures(name):
    return list(load_project(SAMPLES / name).structures)
