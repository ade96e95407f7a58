"""The example of a head that already stands."""

import resources
from core.assessment.exceedance import exceedance
from core.assessment.outcome import scheme_outcome
from core.assessment.results import Results
from core.assessment.risk import assess_risk
from core.project.cascade import load_file
from core.project.model import RunSettings


def test_the_old_head_meets_k_and_outlives_its_allowable_risk():
    project = load_file(resources.EXAMPLES / "old_head.hrisk")
    (head,) = project.ready
    risk = assess_risk(head, RunSettings(basis=project.spec.settings.basis, precision=0.15))
    (outcome,) = scheme_outcome(project, Results().adding(head.id, risk)).structures
    assert (outcome.k_ok, outcome.doubts, outcome.status) == (True, (), "fail")
    assert head.history.survived
    assert head.history.age + 1 < exceedance(risk.by_year, outcome.allowable).year < 100
    assert all(each.source == "assumed" for each in head.variables.values() if each.law)
