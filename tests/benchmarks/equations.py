"""The cost of the equations of heads, a wall and a dam, called directly and replayed.

python -m tests.benchmarks.equations
"""

import time
from functools import partial

import numpy as np

import resources
from core.assessment.problem import StructureProblem
from core.project.cascade import load_file
from core.reliability.blocks import keep_freed_memory

CASES = (("kyiv", "upper"), ("dnipro", "single_chamber_lower"), ("middle_dnieper", "wall"), ("gerd", "dam"))


def microseconds(call, repeats):
    """Of the processor, in the quickest of five rounds."""
    rounds = []
    for _round in range(5):
        start = time.process_time()
        for _repeat in range(repeats):
            call()
        rounds.append((time.process_time() - start) / repeats * 1e6)
    return min(rounds)


def main():
    keep_freed_memory()  # as a run does
    print("| structure | trials in a call | direct, µs | replayed, µs |\n|---|--:|--:|--:|")
    for example, name in CASES:
        structure = next(
            each for each in load_file(resources.EXAMPLES / f"{example}.hrisk").ready if each.id == name
        )
        problem, equations = StructureProblem(structure), structure.equations
        for trials, repeats in ((32, 200), (8192, 20)):
            x = problem.values(np.random.default_rng(1).standard_normal((problem.dimension, trials)))
            calls = (partial(equations.evaluate, x, "trial"), partial(equations.trial_margins, x))
            direct, replayed = (microseconds(call, repeats) for call in calls)
            print(f"| {example}, {name} | {trials} | {direct:.0f} | {replayed:.0f} |")


if __name__ == "__main__":
    main()
