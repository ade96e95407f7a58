import math

import numpy as np
import pytest
from pyqtgraph import InfLineLabel
from PySide6.QtGui import QGuiApplication, QImage

import resources
from core.assessment.results import Chance, Milestone
from core.project import storage
from tests.support.projects import PHI, covers, formula, normal, project_data
from tests.support.window import MEAN, beams, press
from ui.places import Place
from ui.plots.axis import log_ticks, power_text
from ui.plots.base import PlotView
from ui.plots.risk import ConvergencePlot


@pytest.fixture
def tab(window, settle):
    def show(name):
        window.workspace.go(Place("structures", 0), name)
        settle()
        return window.workspace.page.content()

    return show


def column(table, title):
    index = [each.title for each in table.cells.columns].index(title)
    return [row[index] for row in table.rows()]


def test_the_penstock_example_gives_its_stated_answer(window, tab, settle):
    window.files.open(resources.EXAMPLES / "penstock.hrisk")
    page = tab("results")
    assert column(page.checks.tables[0], "Load")[0] == "183.34"
    press(window, "run")
    settle()
    assert covers(window.files.document.results.risks["penstock"].lifetime, 6.36e-4)
    assert float(page.life_card.figure.text()) == pytest.approx(6.36e-4, rel=0.1)
    assert page.risk_card.badge.text == "pass"
    assert len(page.risks.tables[0].rows()) == 7
    assert page.conclusion.text().startswith("<b>The structure meets both criteria")
    assert "Plain trials needed" in page.how.text()


def test_the_overview_sets_both_criteria_beside_the_joint_risk(window, opened, settle):
    opened(beams(7, 7.5, 8))
    press(window, "run_all")
    settle()
    page = window.workspace.page
    lifetime = PHI([-2, -2.5, -3])
    annual = 1 - (1 - lifetime) ** 0.01
    assert column(page.table, "k/k_n") == ["1.12", "1.20", "1.28"]
    assert list(map(float, column(page.table, "p/[p]"))) == pytest.approx(annual / 5e-5, rel=0.1)
    assert column(page.table, "Risk") == ["fail", "fail", "pass"]
    shares = [float(text.removesuffix(" %")) / 100 for text in column(page.table, "Share")]
    assert shares == pytest.approx(lifetime / lifetime.sum(), abs=0.04)
    for card, expected in (
        (page.together, annual.sum()),
        (page.independent, annual.sum()),
        (page.largest, annual[0]),
    ):
        assert float(card.figure.text()) == pytest.approx(expected, rel=0.1)


def test_an_out_of_date_figure_is_shown_nowhere(window, opened, tab, settle):
    document = opened(beams(8, 9))
    press(window, "run_all")
    settle()
    document.set(MEAN, 6, "edit")
    settle()
    overview = window.workspace.page
    assert (
        column(overview.table, "p")[0]
        == overview.together.figure.text()
        == overview.largest.figure.text()
        == "—"
    )
    page = tab("results")
    assert (page.risk_card.figure.text(), page.risk_card.badge.text) == ("—", "out of date")
    assert not page.risks.isVisible() and not page.convergence.plotItem.isVisible()
    assert not tab("influence").table.isVisible()


def test_form_shows_the_design_point_and_gives_no_verdict(window, opened, tab, settle):
    # β = 10 / √(3² + 4²) = 2, at R = 20 − 2·0.6·3 and F = 10 + 2·0.8·4.
    opened(
        project_data(formula("R", "F", {"R": normal(20, 3), "F": normal(10, 4)}), settings={"method": "form"})
    )
    press(window, "run_all")
    page = tab("influence")
    assert [float(row[1]) for row in page.design_points.rows()] == pytest.approx([2, 16.4, 16.4], abs=0.01)
    assert column(page.table, "Share") == ["64.0 %", "36.0 %"]
    assert tab("results").risk_card.badge.text == "undecided"


@pytest.mark.parametrize(
    "inputs",
    [{"R": 9, "F": 5}, {"R": 4, "F": 5}, {"R": normal(9, 1), "F": -100}, {"R": normal(-90, 1), "F": 5}],
)
def test_certain_outcomes_are_drawn_on_every_page(window, opened, tab, settle, inputs):
    opened(project_data(formula("R", "F", inputs), settings={"max_trials": 20_000}))
    press(window, "run_all")
    settle()
    assert column(window.workspace.page.table, "Risk") != ["not run"]
    window.grab()
    for name in ("results", "influence", "fragility", "sizing"):
        page = tab(name)
        if name in ("fragility", "sizing"):
            page.start.click()
            settle()
        window.grab()


def test_fragility_follows_the_range_that_is_typed(window, opened, tab, settle, qtbot):
    opened(beams(8))
    page = tab("fragility")
    page.input.show_value("F")
    qtbot.keyClicks(page.first, "5,5")
    page.start.click()
    assert not window.runs.queue.busy and "both ends" in page.notice.text.text()
    qtbot.keyClicks(page.last, "7.5")
    page.count.setValue(3)
    page.start.click()
    settle()
    assert column(page.table, "F") == ["5.5", "6.5", "7.5"]
    assert list(map(float, column(page.table, "Lifetime probability"))) == pytest.approx(
        PHI([-2.5, -1.5, -0.5]), rel=0.1
    )


def test_sizing_shows_the_value_for_each_criterion(window, opened, tab, settle):
    document = opened(beams(8))
    page = tab("sizing")
    page.start.click()
    settle()
    # k_n = 1.25 needs 6.25. An annual 5e-5 is 4.99e-3 in 100 years, which is Φ(−2.577).
    assert float(page.for_k.figure.text().removeprefix("≥")) == pytest.approx(6.25)
    assert float(page.for_risk.figure.text().removeprefix("≥")) == pytest.approx(7.577, abs=0.04)
    document.set(("structures", 0, "inputs", "F"), 6, "edit")
    settle()
    assert not page.for_risk.isVisible()


def test_a_cascade_is_put_together_run_and_follows_its_files(window, user, settle, tmp_path):
    for name, mean in (("one", 7), ("two", 8)):
        storage.save_data(tmp_path / f"{name}.hrisk", {**beams(mean), "name": name})
    press(window, "new_cascade")
    user.files = [[tmp_path / "one.hrisk", tmp_path / "two.hrisk"], tmp_path / "river.hrisk"]
    window.workspace.page.tiles["projects"].click()
    press(window, "run_all")
    settle()
    page = window.workspace.page
    assert column(page.table, "Hydroscheme") == ["one", "two"]
    assert float(page.together.figure.text()) == pytest.approx(1 - (PHI(2) * PHI(3)) ** 0.01, rel=0.1)
    press(window, "save")
    assert storage.read_data(tmp_path / "river.hrisk")["projects"] == ["one.hrisk", "two.hrisk"]

    window.workspace.go(Place("structures", 0, "two.hrisk"))
    storage.save_data(tmp_path / "one.hrisk", beams(9))
    (tmp_path / "two.hrisk").unlink()
    window.look_at_disk()
    settle()
    assert column(window.workspace.page.table, "Risk") == ["out of date", "not assessed"]
    assert "two.hrisk" in window.workspace.faults.item(0).text()


def test_a_plot_is_copied_and_saved(qtbot, user, tmp_path):
    plot = PlotView(log_y=True)
    qtbot.addWidget(plot)
    plot.line([1, 2, 3], [0, 1e-3, 1e-2], "fail", width=6)
    plot.show()
    user.files = [tmp_path / "plot.png", tmp_path / "missing" / "plot.png"]
    copy, save = plot.actions()
    for action in (copy, save, save):
        action.trigger()
    image = QImage(str(tmp_path / "plot.png"))
    assert image.size() == QGuiApplication.clipboard().image().size()
    assert (np.frombuffer(image.bits(), np.uint32) == 0xFFBB2D2D).sum() > 500
    assert "was not written" in user.read[-1]


def test_logarithmic_ticks_are_round():
    def texts(low, high, room):
        return [power_text(10**tick) for tick in log_ticks(math.log10(low), math.log10(high), room)]

    assert texts(3e-7, 2e-3, 8) == ["10⁻⁶", "10⁻⁵", "10⁻⁴", "10⁻³"]
    assert texts(1.5e-5, 1.5e-4, 8) == ["2·10⁻⁵", "5·10⁻⁵", "10⁻⁴"]
    assert texts(3e-13, 2, 5) == ["10⁻¹²", "10⁻⁹", "10⁻⁶", "10⁻³", "1"]
    assert texts(0.25, 0.65, 5) == ["0.3", "0.4", "0.5", "0.6"]


@pytest.mark.parametrize(("p", "is_below"), [(4e-4, False), (6e-4, True)])
def test_the_allowable_is_named_on_the_side_away_from_the_curve(qtbot, p, is_below):
    plot = ConvergencePlot()
    qtbot.addWidget(plot)
    plot.show_history(
        [Milestone(trials=n, annual=Chance(p=p, low=p / 2, high=2 * p)) for n in (100, 900)], 5e-4
    )
    items = plot.scene().items()
    (label,) = (item for item in items if isinstance(item, InfLineLabel))
    assert label.anchors[0] == (0, 0 if is_below else 1)
