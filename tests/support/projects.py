"""Small projects for tests."""

from pathlib import Path

from scipy import stats

from core.project import storage
from core.project.project import describe, review
from core.project.templates import new_project

SAMPLES = Path(__file__).parent.parent / "samples"
PHI = stats.norm.cdf


def sample(name):
    return storage.read_data(SAMPLES / f"{name}.hrisk")


def normal(mean, sd, **more):
    return {"law": "normal", "mean": mean, "sd": sd, **more}


def formula(resistance, load, inputs, id="s", **more):
    modes = {"mode": {"resistance": resistance, "load": load}}
    return {"id": id, "type": "formula", "class": "CC3", "inputs": inputs, "modes": modes, **more}


def project_data(*structures, **more):
    return {**new_project("Test"), "structures": list(structures), **more}


def faults(data):
    return "\n".join(describe(data, fault) for fault in review(data).faults)


def valid(data):
    assert not faults(data)
    return review(data)


def structure(item, **more):
    return valid(project_data(item, **more)).structures[0]


def covers(chance, exact):
    """Within twice the 95 % interval, which a right estimate misses once in 10 000 runs."""
    return chance.p - 2 * (chance.p - chance.low) <= exact <= chance.p + 2 * (chance.high - chance.p)
