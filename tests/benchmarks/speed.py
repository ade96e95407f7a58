"""Speed of the samplers, beside OpenTURNS: `python -m tests.benchmarks.speed`. About two minutes."""

import os
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import app  # noqa: F401  (keeps BLAS to one thread, as in the program, so it must load before NumPy)

# isort: split
import numpy as np

from core.assessment.jobs import all_jobs
from core.assessment.joint import Group, assess_joint
from core.assessment.problem import StructureProblem
from core.assessment.results import Results
from core.assessment.risk import assess_risk
from core.assessment.running import Runner
from core.project.model import RunSettings
from core.reliability.blocks import Stream, generator
from core.reliability.intervals import half_width, plain_trials
from core.reliability.problem import Control, Settings
from core.reliability.solve import estimate
from tests.benchmarks import openturns_penstock
from tests.support.measuring import example_structures, examples, machine, sample_structures, table, timed

CORES = os.cpu_count() or 1
POOL = ThreadPoolExecutor(CORES)
RUNNER = Runner(POOL, CORES)


def plain_run(problem, threads, trials):
    return estimate(problem, Settings("mc", trials=trials), Control(POOL, threads)).system.p


def plain_rate(problem, threads, trials=4_000_000):
    return trials / timed(lambda: plain_run(problem, threads, trials), 3)[0]


def numpy_rate(dimension):
    """Trials a second if they cost nothing but NumPy's normals."""
    random, u = generator(1, Stream.PLAIN), np.empty((dimension, 8192))
    return 50 * 8192 / timed(lambda: [random.standard_normal(out=u) for _block in range(50)], 5)[0]


def openturns_at_best_block(name, event, threads):
    def with_block(block):
        return lambda trials: openturns_penstock.run(event, block, trials, threads)

    block = min((1000, 5000, 20_000), key=lambda size: timed(lambda: with_block(size)(40_000), 3)[0])
    return f"OpenTURNS {openturns_penstock.ot.__version__}, {name}, blocks of {block}", with_block(block)


def in_turns(programs, rounds=9, seconds=0.6):
    """Median rate and last P of each. Equal turns let a slow spell of the machine hit all alike."""
    rates, found = {name: [1e5] for name in programs}, {}
    for _round in range(rounds + 1):
        for name, run in programs.items():
            trials = 20_000 * max(1, round(rates[name][-1] * seconds / 20_000))
            took, found[name] = timed(lambda run=run, trials=trials: run(trials))
            rates[name].append(trials / took)
    return {name: (float(np.median(rates[name][2:])), found[name]) for name in programs}


def beside_openturns():
    problem = StructureProblem(sample_structures("penstock.hrisk")[0])
    for threads in sorted({1, CORES}):
        theirs = dict(openturns_at_best_block(*each, threads) for each in openturns_penstock.events().items())
        found = in_turns(theirs | {"HydroRisk": partial(plain_run, problem, threads)})
        best = max(found[name][0] for name in theirs)
        for name, (rate, p) in found.items():
            yield name, threads, rate, rate / best, p


def plain_by_type():
    for kind in ("penstock", "tunnel_lining", "lock_head", "gravity_dam"):
        for structure in example_structures(kind)[:1]:
            problem = StructureProblem(structure)
            one, floor = plain_rate(problem, 1, 1_500_000), numpy_rate(problem.dimension)
            yield (
                kind,
                problem.dimension,
                one,
                plain_rate(problem, CORES, 1_500_000),
                floor,
                f"{one / floor:.0%}",
            )


def run_all(subject):
    results = Results()
    for job in all_jobs(subject, RunSettings()):
        results = job.store(results, job.run(results, RUNNER))


def to_five_percent():
    for name, subject in examples().items():
        structures = Group.of(subject).structures
        each = [timed(lambda s=s: assess_risk(s, RunSettings(), RUNNER)) for s in structures]
        widest = max(half_width(risk.lifetime) for _seconds, risk in each)
        slowest = max(seconds for seconds, _risk in each)
        yield name, len(structures), slowest, timed(lambda s=subject: run_all(s))[0], f"±{widest:.1%}"
    heads = example_structures("lock_head")
    seconds = timed(lambda: [assess_risk(head, RunSettings(), RUNNER) for head in heads])[0]
    yield "every lock head, one by one", len(heads), "", seconds, ""


def speed_up():
    def measure(structure):
        problem = StructureProblem(structure)
        return structure, problem, *timed(lambda: estimate(problem, Settings(), RUNNER.control()), 2)

    heads = [measure(head) for head in example_structures("lock_head")]
    heads.sort(key=lambda head: abs(np.log(max(head[3].system.p, 1e-300) / 1e-6)))
    hidden = [measure(each) for each in sample_structures("benchmarks.hrisk") if each.id == "hidden_flood"]
    for structure, problem, seconds, found in hidden + heads[:1]:
        needed = plain_trials(found.system.p, 0.05)
        plain = needed / plain_rate(problem, CORES)
        yield (
            structure.name,
            found.system.p,
            float(found.trials),
            seconds,
            needed,
            plain,
            round(plain / seconds),
        )


def scaling():
    structure = (example_structures("lock_head") or example_structures())[0]
    for settings in (RunSettings(), RunSettings(method="mc", trials=100_000)):
        times = [
            timed(lambda n=n, s=settings: assess_joint(Group(((None, (structure,) * n),)), s, RUNNER))[0]
            for n in (5, 50)
        ]
        yield "plain, 1e5 trials" if settings.trials else "auto", *times, times[1] / times[0]


if __name__ == "__main__":
    print(machine())
    table(
        "Plain Monte Carlo on the penstock",
        ["program", "threads", "trials/s", "times OpenTURNS at its best", "P"],
        beside_openturns(),
    )
    table(
        "Plain Monte Carlo by structure type, in trials/s",
        [
            "type",
            "random inputs",
            "1 thread",
            f"{CORES} threads",
            "NumPy's normals alone, 1 thread",
            "of that rate",
        ],
        plain_by_type(),
    )
    table(
        "The examples by `auto` at ±5 %",
        ["file", "structures", "slowest structure, s", "all, with joint risks, s", "widest interval"],
        to_five_percent(),
    )
    table(
        "`auto` against plain Monte Carlo near P = 1e-6",
        ["problem", "P", "trials", "s", "plain trials for ±5 %", "s at the plain rate", "times faster"],
        speed_up(),
    )
    table(
        "The joint risk of many lock heads",
        ["method", "5 heads, s", "50 heads, s", "ratio"],
        scaling(),
    )
