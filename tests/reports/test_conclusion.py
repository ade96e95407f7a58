"""The verdict in sentences, and the doubts beside it, in every medium."""

import pytest

from core import i18n
from core.assessment.jobs import sizing_job
from core.assessment.results import Results
from core.project.model import RunSettings
from core.project.project import review
from core.reports.content.conclusion import conclusion
from tests.support.projects import project_data
from tests.support.workbooks import ROUGH, beam, outcome_of, run


def told(structure, settings=ROUGH, size=None):
    project = review(project_data(structure))
    jobs = [sizing_job(project.ready[0], size, settings)] if size else []
    results = run(project, settings, jobs) if settings else Results()
    return " ".join(sentence.text for sentence in conclusion(outcome_of(project, results).structures[0]))


def test_a_pass_names_the_least_reserve_and_what_drives_the_risk():
    text = told(beam())
    assert text.startswith("The structure meets both criteria")
    assert "“Bending” in the combination “Basic”: k = 1.88 against k_n = 1.20, so k/k_n = 1.56." in text
    assert "within the allowable 5.00e-4" in text and "drives the risk most is “F”" in text


def test_a_failure_says_by_how_much():
    # k = 180/160. P_T = Φ(−0.4) = 0.3446, so p = 4.22e-3.
    text = told(beam(strength=180))
    assert text.startswith("The structure meets neither criterion")
    assert "k = 1.13 against k_n = 1.20, which is 6.25 % short" in text
    assert float(text.partition(" times the allowable")[0].split()[-1]) == pytest.approx(8.43, rel=0.05)


def test_the_likeliest_mode_governs_the_risk():
    modes = {"Bending": {"resistance": "R", "load": "F"}, "Shear": {"resistance": "0.7*R", "load": "F"}}
    text = told(beam(modes=modes))
    assert text.startswith("The structure does not meet the code: its risk is too high.")
    assert "The likeliest mode of failure is “Shear”" in text


def test_a_sizing_says_what_would_mend_it():
    assert "192 or more" in told(beam(strength=180), size="R")  # 1.2·160


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        (None, "has not been estimated"),
        (RunSettings(method="form"), "gives no interval"),
        (RunSettings(method="mc", trials=20), "a longer run is needed"),
    ],
)
def test_an_unsettled_risk_is_no_pass(settings, reason):
    text = told(beam(), settings)
    assert text.startswith("The structure has no full verdict") and reason in text


def test_a_zero_has_no_sign():
    assert [i18n.number(x, spec) for x, spec in ((-0.0, ".5g"), (-0.04, ".1f"), (-0.06, ".1f"))] == [
        "0",
        "0.0",
        "-0.1",
    ]
