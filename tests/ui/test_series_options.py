"""A series on its page: its options, its use for the site, and the inputs that follow it."""

import pytest

from core.project import series_links, templates
from core.project.json_data import value_at, with_edits
from tests.support.forms import choose, click, part_of, paste, retype, show
from ui.document import Document
from ui.editors.law_dialog import LawDialog
from ui.editors.site_editor import SiteEditor
from ui.observations.fit_dialog import FitDialog
from ui.observations.series_page import SeriesPage
from ui.observations.site_dialog import SiteDialog

PEAKS = [31, 25, 42, 38, 29, 51, 33, 27, 46, 30, 36, 44]  # their mean is 36
ROWS = "\n".join(f"{1990 + at}\t{peak}" for at, peak in enumerate(PEAKS))
POOL, TAILWATER, WIND = (
    ("site", "inputs", name) for name in ("upstream_level", "tailwater_level", "wind_speed")
)


@pytest.fixture
def document():
    series = {"id": "q", "name": "Peaks", "values": [], "law": "gumbel", "method": "moments"}
    data = {**templates.new_project("River"), "site": templates.new_site(), "series": [series]}
    formula = {"modes": {"m": {"resistance": "90", "load": "V"}}, "inputs": {"V": {"site": "wind_speed"}}}
    return Document({**data, "structures": [{"id": "gate", "type": "formula", "class": "CC3", **formula}]})


@pytest.fixture
def page(qtbot, document):
    page = show(qtbot, SeriesPage(document, 0))
    paste(page.table, 0, 0, ROWS)
    settle(qtbot, page)
    return page


def settle(qtbot, page):
    qtbot.waitUntil(lambda: page.view.appraisal is not None, timeout=30_000)


def use_as(page, label):
    click(page.site_button)
    dialog = page.findChildren(SiteDialog)[-1]
    choose(dialog.quantity, label)
    return dialog


def test_pasted_years_are_annual_and_a_change_of_that_is_questioned(page, document):
    assert document.project.series[0].basis == "annual_max" and not page.caution.text()
    choose(page.form.fields["basis"], "once per service life")
    assert "far too low" in page.caution.text()


def test_options_are_saved_with_the_series_and_change_its_fits(page, document, qtbot):
    page.tabs.setCurrentIndex(1)
    options = page.options
    options.has_floods.click()
    assert options.fault.text() and page.view.fit is None
    retype(options.fields["historical", "values"], "80,5; 90")
    retype(options.fields["historical", "years"], "50")
    options.uncertain.click()
    choose(options.guarantee, "a poorly studied river")
    settle(qtbot, page)
    assert document.get(("series", 0, "historical")) == {"values": [80.5, 90], "years": 50}
    assert (page.view.fit.label, page.view.fit.law.sample_size) == ("Gumbel, maximum likelihood", 12)
    assert page.view.rare.rows()[-1][0] == "0.01 %, corrected"
    document.undo.undo()
    assert options.guarantee.value() == ""


def test_discharges_become_the_pool_and_the_tailwater_of_one_flood(page, document):
    for label, table in (("Upstream level, m", "0\t99\n100\t102"), ("Tailwater level, m", "0\t87\n100\t90")):
        dialog = use_as(page, label)
        dialog.has_curve.click()
        assert not dialog.use_button.isEnabled()
        paste(dialog.curve, 0, 0, table)
        click(dialog.use_button)
    pool, tailwater = (document.project.site.variables[path[-1]] for path in (POOL, TAILWATER))
    assert pool.stream == tailwater.stream and pool.law.basis == tailwater.law.basis == "annual_max"
    assert (pool.law.design_value, tailwater.law.design_value) == (100, pytest.approx(87 + 0.03 * 36))


def test_maxima_are_not_taken_for_the_coldest_month(page):
    dialog = use_as(page, "Lowest monthly temperature, °C")
    assert "needs an annual minimum" in dialog.fault.text() and not dialog.use_button.isEnabled()


def test_an_input_says_when_its_series_has_changed_and_is_fitted_again(page, document, qtbot):
    def warnings():
        return " ".join(map(str, document.outcome.structures[0].warnings))

    click(use_as(page, "Wind speed, m/s").use_button)
    editor = show(qtbot, SiteEditor(document))
    note = part_of(editor.reveal(WIND)).series_note
    assert (document.get(WIND)["mean"], note.text.text()) == (36, "Fitted to the series “Peaks”.")
    document.replace(with_edits(document.data, {("series", 0, "name"): "Gusts", (*WIND, "design"): 40}), "")
    assert "has changed" not in warnings() and page.refit_button.isHidden()
    paste(page.table, 0, 1, "43")
    assert all("has changed" in text for text in (warnings(), note.text.text(), page.users.text()))
    click(note.button)
    assert (document.get(WIND)["mean"], document.get(WIND)["design"]) == (37, 40)
    paste(page.table, 0, 1, "55")
    click(page.refit_button)
    assert document.get(WIND)["mean"] == 38 and "has changed" not in warnings()


def test_years_pasted_for_a_wind_that_was_drawn_once_make_it_annual(document, qtbot, qapp):
    document.replace(with_edits(document.data, {(*WIND, "basis"): "lifetime"}), "")
    editor = show(qtbot, SiteEditor(document))
    click(part_of(editor.reveal(WIND)).law_button)
    dialog = editor.findChild(LawDialog)
    click(dialog.fit_button)
    fit = dialog.findChild(FitDialog)
    qapp.clipboard().setText(ROWS)
    fit.source_panel.paste()
    fit.options.uncertain.click()
    qtbot.waitUntil(fit.use_button.isEnabled, timeout=30_000)
    click(fit.use_button)
    dialog.accept()
    law, series = document.project.site.variables["wind_speed"].law, document.project.series[1]
    assert (law.basis, law.sample_size, series.uncertain) == ("annual_max", 12, True)
    assert (law.fitted_to.series, law.fitted_to.digest) == (series.id, series.digest)


def test_an_input_forgets_a_series_that_is_deleted(page, document):
    click(use_as(page, "Wind speed, m/s").use_button)
    data = series_links.without_series(document.project, 0)
    assert data["series"] == [] and "fitted_to" not in (law := value_at(data, WIND)) and law["mean"] == 36


def test_a_new_fit_keeps_the_inputs_rating_table_and_leaves_a_saved_series_its_options(
    page, document, qtbot, qapp
):
    law = {"law": "gumbel", "mean": 30, "sd": 5, "basis": "annual_max", "curve": [[0, 99], [100, 102]]}
    document.replace(with_edits(document.data, {POOL: law, ("series", 0, "skew_ratio"): 3}), "")
    editor = show(qtbot, SiteEditor(document))
    dialog = part_of(editor.reveal(POOL)).open_law()
    click(dialog.fit_button)
    fit = dialog.findChild(FitDialog)
    qapp.clipboard().setText(ROWS)
    fit.source_panel.paste()
    qtbot.waitUntil(fit.use_button.isEnabled, timeout=30_000)
    click(fit.use_button)
    dialog.accept()
    assert document.get(POOL)["curve"] == law["curve"]
    assert [series.skew_ratio for series in document.project.series] == [3, None]
