"""How often the 95 % intervals of `auto` hold the answer: `python -m tests.benchmarks.coverage [SEEDS [FIRST]]`.

About ten minutes of processor time for the default 200 seeds. After a change to the samplers, start from
a FIRST seed that played no part in making it.
"""

import json
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import cache

import app  # noqa: F401  (keeps BLAS to one thread, as in the program, so it must load before NumPy)

# isort: split
import numpy as np

from core.assessment.problem import StructureProblem
from core.reliability.problem import Control, Settings
from core.reliability.solve import estimate, estimate_series
from tests.support.hard_problems import HARD, on_one_site, on_one_site_exact, random_case
from tests.support.measuring import SAMPLES, sample_structures, table

SERIES = {"series of 5 on one site": ([4.5, 4.6, 4.7, 5, 6], 0.9)}


@cache
def problems():
    """Each with its answer, and the answers of its modes where those are known."""
    answers = json.loads((SAMPLES / "benchmarks.expected.json").read_text(encoding="utf-8"))
    found = {
        each.id: (StructureProblem(each), answers[each.id], ())
        for each in sample_structures("benchmarks.hrisk")
    }
    return found | {name: (case, case.exact, case.exact_modes) for name, case in HARD.items()}


def rows(name, seeds):
    if name in SERIES:
        parts, exact, modes = on_one_site(*SERIES[name]), on_one_site_exact(*SERIES[name]), ()
        inputs = len(parts) + 1
        runs = (estimate_series(parts, inputs, Settings(seed=seed), Control()) for seed in seeds)
    else:
        problem, exact, modes = problems()[name]
        inputs = problem.dimension
        runs = (estimate(problem, Settings(seed=seed), Control()) for seed in seeds)
    trials, systems, *each_mode = zip(*((run.trials, run.system, *run.modes) for run in runs), strict=True)
    found = [(name, inputs, exact, *summary(systems, exact), f"{np.mean(trials):.2g}".replace("+0", ""))]
    for index, (own, answer) in enumerate(zip(each_mode, modes, strict=False), 1):
        found.append((f"… its mode {index}", "", answer, *summary(own, answer), ""))
    return found


def random_run(seed):
    case = random_case(1000 + seed)
    found = estimate(case, Settings(seed=seed), Control())
    system = found.system
    return system.low <= case.exact <= system.high, system.p / case.exact, found.stop == "precision"


def random_rows(pool, seeds):
    covered, ratios, reached = np.array(list(pool.map(random_run, seeds))).T
    for name, own in (("reached ±5 %", reached == 1), ("said that it did not", reached == 0)):
        if own.any():
            yield name, own.sum(), f"{covered[own].mean():.1%}", f"{np.abs(ratios[own] - 1).max():.1%}"


def summary(found, exact):
    covered = np.mean([each.low is not None and each.low <= exact <= each.high for each in found])
    ratios = np.array([each.p for each in found]) / exact
    return f"{covered:.1%}", f"{ratios.mean():.3f}", f"{np.abs(ratios - 1).max():.1%}"


if __name__ == "__main__":
    count, first = (int(each) for each in [*sys.argv[1:], *(200, 0)[len(sys.argv) - 1 :]])
    seeds, names = range(first, first + count), [*problems(), *SERIES]
    with ProcessPoolExecutor() as pool:
        table(
            f"Coverage over {count} seeds from {first}",
            ["problem", "inputs", "answer", "covered", "mean/answer", "worst error", "trials"],
            (row for own in pool.map(rows, names, [seeds] * len(names)) for row in own),
        )
        table(
            "A new random problem for each seed",
            ["the run", "problems", "covered", "worst error"],
            random_rows(pool, seeds),
        )
