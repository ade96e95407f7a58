import numpy as np
import pytest
from scipy import integrate, stats

from core.assessment.jobs import all_jobs
from core.assessment.outcome import cascade_outcome, scheme_outcome
from core.assessment.results import Results
from core.assessment.running import Runner
from core.errors import InputError
from core.project import storage
from core.project.cascade import review_cascade
from core.project.model import RunSettings
from core.project.templates import new_cascade
from tests.support.projects import PHI, covers, formula, normal, project_data, valid

POOL = {"inputs": {"upstream_level": normal(0, 1)}}
LEVEL = {"z": {"site": "upstream_level"}}


def run(subject, **settings):
    results = Results()
    for job in all_jobs(subject, RunSettings(**settings)):
        results = job.store(results, job.run(results, Runner()))
    return results


def scheme(*structures, method="auto", **more):
    project = valid(project_data(*structures, **more))
    return scheme_outcome(project, run(project, method=method)).joint


def cascade(folder, *projects, **more):
    for index, data in enumerate(projects):
        storage.save_data(folder / f"{index}.hrisk", data)
    found = review_cascade(
        {**new_cascade("River"), "projects": [f"{i}.hrisk" for i in range(len(projects))], **more}, folder
    )
    assert not found.faults
    return cascade_outcome(found, run(found))


def any_of(count, beta, rho):
    """That one of `count` normals with the common correlation `rho` exceeds `beta`."""

    def density(z):
        return stats.norm.pdf(z) * -np.expm1(
            count * stats.norm.logcdf((beta - rho**0.5 * z) / (1 - rho) ** 0.5)
        )

    return integrate.quad(density, -8, 12, points=[beta * rho**0.5], epsabs=0)[0]


@pytest.mark.parametrize(("method", "beta"), [("mc", 2), ("auto", 5), ("importance", 3)])
def test_structures_that_share_a_pool(method, beta):
    items = [
        formula(f"{beta}", "0.9 * z + sqrt(0.19) * e", {**LEVEL, "e": normal(0, 1)}, id=name)
        for name in "abc"
    ]
    joint = scheme(*items, method=method, site=POOL)
    assert covers(joint.risk.lifetime, any_of(3, beta, 0.81))
    assert joint.independent == pytest.approx(1 - (1 - PHI(-beta)) ** (3 / 100), rel=0.08)
    assert [share for _member, share in joint.shares] == pytest.approx([1 / 3] * 3, abs=0.05)


def test_inputs_with_one_name_in_two_structures_are_independent_unless_driven():
    def pair(**more):
        return [formula(f"{beta}", "x", {"x": normal(0, 1, **more)}, id=f"s{beta}") for beta in (2.2, 2)]

    apart, driven = scheme(*pair()), scheme(*pair(driver="storm"))
    assert covers(apart.risk.lifetime, 1 - PHI(2) * PHI(2.2))
    assert covers(driven.risk.lifetime, PHI(-2))
    assert driven.largest.structure.id == "s2"


def test_the_scheme_lives_as_long_as_its_longest_lived_structure():
    items = [
        formula("4", "x", {"x": normal(0, 1, basis="annual_max")}, id=f"s{t}", service_life=t)
        for t in (20, 80)
    ]
    risk = scheme(*items).risk
    assert risk.years == 80
    assert covers(risk.lifetime, 1 - PHI(4) ** 160)


def test_a_scheme_of_one_has_its_structures_risk():
    joint = scheme(formula("2", "x", {"x": normal(0, 1)}))
    assert (joint.state, joint.risk.annual) == ("current", joint.members[0].risk.annual)


def test_structures_may_not_disagree_about_what_they_share():
    inputs = {"a": normal(0, 1, driver="rain"), "b": normal(0, 1, driver="wind")}
    items = [formula("2", "a + b", inputs, id=f"s{r}", correlations=[["a", "b", r]]) for r in (0.2, 0.8)]
    with pytest.raises(InputError, match="rain, wind contradict"):
        scheme(*items)


def test_a_cascade_shares_the_flood_probability(tmp_path):
    upper = project_data(formula("103", "z", LEVEL), site={"inputs": {"upstream_level": normal(100, 1)}})
    lower = project_data(formula("56.2", "z", LEVEL), site={"inputs": {"upstream_level": normal(50, 2)}})
    outcome = cascade(tmp_path, upper, lower)
    assert covers(outcome.joint.risk.lifetime, PHI(-3))
    assert covers(outcome.schemes[1].joint.risk.lifetime, PHI(-3.1))


@pytest.mark.parametrize(("second", "exact"), [("Vrancea", PHI(-3)), ("Crimea", 1 - PHI(3) ** 2)])
def test_a_cascade_shares_seismic_sources_by_name(tmp_path, second, exact):
    def shaken(name):
        site = {
            "tables": {
                "seismic_sources": [{"name": name, "intensity": normal(4, 1), "depth": 10, "distance": 0}]
            }
        }
        return project_data(formula("0.1", "a", {"a": {"site": "acceleration"}}), site=site)

    assert covers(cascade(tmp_path, shaken("Vrancea"), shaken(second)).joint.risk.lifetime, exact)


@pytest.mark.parametrize("quantity", ["min_temperature", "temperature_amplitude"])
@pytest.mark.parametrize("rho", [0, 0.9])
def test_a_cascade_correlates_temperatures(tmp_path, rho, quantity):
    inputs = dict.fromkeys(["min_temperature", "temperature_amplitude"], normal(10, 1))
    site = {"inputs": inputs, "correlations": [[*inputs, -0.7]]}
    data = project_data(formula("12", "t", {"t": {"site": quantity}}), site=site)
    outcome = cascade(tmp_path, data, data, data, temperature_correlation=rho)
    assert covers(outcome.joint.risk.lifetime, any_of(3, 2, rho))


def test_a_scheme_of_one_needs_no_run_of_its_own():
    project = valid(project_data(formula("2", "x", {"x": normal(0, 1)})))
    results = run(project).model_copy(update={"joint": None})
    joint = scheme_outcome(project, results).joint
    assert (joint.is_single, joint.state, joint.risk.annual) == (True, "current", results.risks["s"].annual)


@pytest.mark.parametrize("seed", range(6))
def test_a_total_is_never_below_its_largest_part(seed):
    items = [
        formula(f"{beta}", "x", {"x": normal(0, 1)}, id=f"s{beta}", service_life=life)
        for beta, life in ((2, 100 - 10 * seed), (3.5, 100))
    ]
    project = valid(project_data(*items))
    joint = scheme_outcome(project, run(project, seed=seed, method="mc", precision=0.2)).joint
    for figure in ("annual", "lifetime"):
        total, part = (getattr(risk, figure) for risk in (joint.risk, joint.largest.risk))
        assert total.low <= total.p <= total.high
        assert total.p >= part.p
