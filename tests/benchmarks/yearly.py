"""The year-by-year basis: `python -m tests.benchmarks.yearly speed`, or `coverage [SEEDS]`.

Coverage takes about six minutes of processor time for the default 200 seeds.
"""

import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import app  # noqa: F401  (keeps BLAS to one thread, as in the program, so it must load before NumPy)

# isort: split
import numpy as np

import resources
from core.assessment.exceedance import exceedance
from core.assessment.jobs import all_jobs
from core.assessment.results import Results
from core.assessment.running import Runner
from core.project.cascade import load_file
from core.project.model import RunSettings
from core.project.project import Project
from core.reliability.intervals import half_width
from tests.support.ageing import Case
from tests.support.measuring import table

CASES = {
    "new": Case(),
    "aged 50": Case(age=50),
    "having borne S = 8": Case(borne=8),
    "ageing": Case(change=-0.002),
    "rare, aged 30": Case(strength=15, age=30),
    "rare at first, ageing fast": Case(strength=15, change=-0.004),
    "a load that hardly varies, aged 30": Case(spread=0.1, age=30),
    "a fixed load, ageing": Case(spread=0, change=-0.002, age=20),
    "a flood borne, and a rare earthquake": Case(borne=8.5, quake=True, age=40),
    "a load that hardly varies, and a rare earthquake": Case(spread=0.1, quake=True),
    "scheme of 3 under one flood, aged 20": Case(strength=12, count=3, age=20),
}


def run(project, seed):
    """The scheme's job where there are several structures, or else that of the only one."""
    job = all_jobs(project, RunSettings(basis="year_by_year", seed=seed))[-1 if len(project.ready) > 1 else 0]
    return job.run(Results(), Runner())


def coverage_row(name, seeds):
    project, (annual, cumulative) = CASES[name].project(), CASES[name].exact()
    # An allowable value that a rising risk passes in the middle of the remaining life.
    middle = len(annual) // 2
    allowable = (annual[middle - 1] + annual[middle]) / 2 if annual[middle] > annual[:middle].max() else None

    def holds(chance, exact):
        return chance.low <= exact <= chance.high

    def measures(found):
        years = list(zip(found.by_year, annual, cumulative, strict=True))
        passing = allowable and exceedance(found.by_year, allowable)
        return (
            holds(found.annual, annual.max()),
            holds(found.lifetime, cumulative[-1]),
            np.mean([holds(year.annual, exact) for year, exact, _total in years]),
            np.mean([holds(year.cumulative, total) for year, _exact, total in years]),
            passing.earliest <= years[middle][0].year <= (passing.latest or 101) if passing else np.nan,
            found.stop == "precision",
            found.annual.p / annual.max(),
        )

    *shares, ratio = np.mean([measures(run(project, seed)) for seed in range(seeds)], axis=0)
    return name, annual.max(), *("" if np.isnan(x) else f"{x:.1%}" for x in shares), f"{ratio:.3f}"


def speed_rows():
    """The median of three seeds on two threads. Each run includes that of the published basis beside it."""
    subjects = {path.stem: load_file(path) for path in sorted(resources.EXAMPLES.glob("*.hrisk"))}
    with ThreadPoolExecutor(2) as pool:
        for name, project in subjects.items():
            for index, structure in enumerate(project.ready if isinstance(project, Project) else ()):
                runs = []
                for seed in (1, 2, 3):
                    job = all_jobs(project, RunSettings(basis="year_by_year", seed=seed))[index]
                    start = time.perf_counter(), time.process_time()
                    found = job.run(Results(), Runner(pool, 2))
                    runs.append((time.perf_counter() - start[0], time.process_time() - start[1]))
                wall, processor = (f"{statistics.median(own):.2f}" for own in zip(*runs, strict=True))
                widths = [f"{half_width(chance):.1%}" for chance in (found.annual, found.lifetime)]
                ratio = f"{found.published.lifetime.p / found.lifetime.p:.2f}" if found.lifetime.p else ""
                yield (
                    f"{name}: {structure.id}",
                    wall,
                    processor,
                    f"{found.trials:.1e}",
                    found.annual.p,
                    *widths,
                    ratio,
                )


if __name__ == "__main__":
    if sys.argv[1:2] == ["speed"]:
        columns = [
            "structure",
            "seconds",
            "processor",
            "evaluations",
            "worst year",
            "±",
            "± of P_T",
            "published/P_T",
        ]
        table("Year by year, to ±5 %", columns, speed_rows())
    else:
        count = int(sys.argv[2]) if sys.argv[2:] else 200
        columns = ["problem", "answer", "worst year", "remaining life", "each year", "each cumulative"]
        with ProcessPoolExecutor() as pool:
            table(
                f"Coverage over {count} seeds",
                [*columns, "year of passing", "reached ±5 %", "mean/answer"],
                pool.map(coverage_row, CASES, [count] * len(CASES)),
            )
