from core.assessment.jobs import all_jobs, fragility_job, sizing_job
from core.assessment.outcome import scheme_outcome
from core.assessment.results import Results
from core.assessment.running import Runner
from core.project.model import RunSettings
from tests.support.projects import formula, normal, project_data, valid


def test_a_correction_outdates_the_results_that_rest_on_it(monkeypatch):
    items = [formula("R", "F", {"R": normal(10, 1), "F": 8}, id=name) for name in ("mended", "other")]
    project, settings, results = valid(project_data(*items)), RunSettings(method="form"), Results()
    mended = project.ready[0]
    studies = [fragility_job(mended, "F", settings, [8]), sizing_job(mended, "F", settings)]
    for job in all_jobs(project, settings) + studies:
        results = job.store(results, job.run(results, Runner()))

    def current():
        scheme = scheme_outcome(project, results)
        own, other = scheme.structures
        states = {
            "joint": scheme.joint.state,
            "fragility": own.fragilities[0][1],
            "sizing": own.sizings[0][1],
        }
        risks = {name for name, each in (("risk", own), ("other", other)) if each.current_risk}
        return risks | {name for name, state in states.items() if state == "current"}

    assert current() == {"risk", "other", "joint", "fragility", "sizing"}
    monkeypatch.setattr(mended.equations, "check_revision", 99)
    assert current() == {"risk", "other", "joint", "fragility"}
    monkeypatch.setattr(mended.equations, "revision", 99)
    assert current() == {"other"}
