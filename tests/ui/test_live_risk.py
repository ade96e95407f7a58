import pytest

from tests.support.projects import PHI, covers, formula, normal, project_data
from tests.support.window import MEAN, beams, press, statuses
from ui import settings
from ui.editors import live_risk
from ui.places import Place


@pytest.fixture
def watch(window, opened):
    def open_first(data):
        press(window, "live_risk")
        document = opened({**data, "settings": {"basis": "single_year"}})
        window.workspace.go(Place("structures", 0), "inputs")
        return document, window.workspace.page.content().preview.risk

    return open_first


def settled(qtbot, line):
    qtbot.waitUntil(lambda: not line.busy, timeout=60_000)
    return line.risk


def test_the_risk_follows_an_edit_and_is_never_saved(window, watch, qtbot):
    document, line = watch(beams(8))
    assert covers(settled(qtbot, line).annual, PHI(-3)) and line.status == "fail"
    document.set(MEAN, 7, "")
    document.set(MEAN, 9.5, "")
    assert line.risk is None and line.text.text() == "Estimating the risk…"
    risk = settled(qtbot, line)
    assert covers(risk.annual, PHI(-4.5)) and risk.annual.high < 1.06 * risk.annual.p
    assert line.text.text().endswith("allowable 5.00e-5: pass.")
    assert "results" not in document.file_data() and statuses(window) == [("pass", "not_run")]


def test_a_rough_figure_is_provisional_and_gives_no_verdict(watch, qtbot, monkeypatch):
    seen, take = [], live_risk.LiveRiskLine._show

    def note(line):
        take(line)
        seen.append((line.status, line.text.text().rpartition(": ")[2]))

    monkeypatch.setattr(live_risk.LiveRiskLine, "_show", note)
    settled(qtbot, watch(beams(7.5))[1])
    assert seen[-2:] == [("running", "provisional."), ("fail", "fail.")]


def test_a_way_to_fail_that_the_edit_opens_is_found(watch, qtbot):
    """The second term starts far beyond the first, and then takes over on another input."""
    item = formula("min(R, S)", "F", {"R": normal(10, 1), "S": normal(40, 1), "F": 5})
    document, line = watch(project_data(item))
    assert covers(settled(qtbot, line).annual, PHI(-5))
    document.set(("structures", 0, "inputs", "S", "mean"), 9.2, "")
    assert covers(settled(qtbot, line).annual, PHI(-4.2) + PHI(-5))


def test_no_figure_outlives_a_fault_and_a_name_starts_no_estimate(watch, qtbot):
    document, line = watch(beams(8))
    risk = settled(qtbot, line)
    document.set(("structures", 0, "name"), "Beam", "")
    assert line.risk is risk and not line.busy
    document.set(MEAN, "", "")
    assert line.risk is None and not line.busy and not line.text.isVisible()


def test_an_open_doubt_withholds_the_pass(watch, qtbot):
    _document, line = watch(project_data(formula("R", "F", {"R": 10, "F": 5})))
    assert settled(qtbot, line).annual.high == 0 and line.status == "undecided"


def test_it_can_be_turned_off(window, watch):
    document, line = watch(beams(8))
    press(window, "live_risk")
    document.set(MEAN, 9, "")
    assert not line.busy and not line.text.isVisible() and not settings.is_on(settings.LIVE_RISK)
