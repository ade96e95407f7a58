import gc
import threading
import weakref

import pytest
from PySide6.QtCore import QObject, QThread

from core.assessment.risk import assess_risk
from tests.support.projects import PHI, covers, formula, normal, project_data
from tests.support.window import ENDLESS, MEAN, beam, beams, press, statuses
from ui.places import Place
from ui.running.bar import time_left
from ui.running.pool import Collector, PoolExecutor


@pytest.fixture
def under_way(window, opened, qtbot):
    """Two structures, of which the first is in a run that never ends."""
    document = opened(beams(8, 9, settings=ENDLESS))
    window.workspace.go(Place("structures", 0), "results")
    press(window, "run_all")
    qtbot.waitUntil(lambda: window.runs.queue.progress.trials > 1e6, timeout=60_000)
    return document


def test_the_executor_returns_results_and_errors_and_skips_cancelled_work():
    pool, gate, ran = PoolExecutor(1), threading.Event(), []
    first, skipped, failing = pool.submit(gate.wait), pool.submit(ran.append, 1), pool.submit(divmod, 1, 0)
    assert skipped.cancel()
    gate.set()
    pool.shutdown()
    assert first.result() is True
    assert isinstance(failing.exception(), ZeroDivisionError)
    assert not ran


def test_garbage_is_collected_on_the_windows_thread_alone():
    threads = []

    class Loop:
        def __init__(self):
            self.loop = self

        def __del__(self):
            threads.append(threading.current_thread())

    gc.enable()
    owner = QObject()
    collector, pool = Collector(owner), PoolExecutor(1)
    pool.submit(lambda: [bool(Loop()) for _index in range(20_000)])
    pool.shutdown()
    assert not threads
    collector.collect()
    assert set(threads) == {threading.main_thread()}


def test_old_garbage_waits_until_the_window_is_idle():
    class Loop:
        pass

    owner, running = QObject(), [True]
    collector, loop = Collector(owner, lambda: running[0]), Loop()
    loop.loop, alive = loop, weakref.ref(loop)
    for _round in range(100):
        gc.collect(1)
    del loop
    for busy, ticks, is_kept in ((True, 40, True), (False, 4, True), (False, 40, False)):
        running[0] = busy
        for _tick in range(ticks):
            collector.collect()
        assert (alive() is not None) == is_kept


@pytest.mark.parametrize("threads", [1, 3])
def test_the_window_gives_the_cores_answer_on_any_number_of_threads(new_window, qtbot, monkeypatch, threads):
    from ui.document import Document

    monkeypatch.setattr(QThread, "idealThreadCount", lambda: threads)
    window, document = new_window(), Document(beams(8, settings={"method": "mc"}))
    window.files.switch(document)
    with qtbot.waitSignal(window.runs.queue.finished, timeout=60_000):
        press(window, "run_all")
    risk = document.results.risks["a"]
    assert covers(risk.lifetime, PHI(-3))
    assert risk.lifetime == assess_risk(document.project.ready[0], document.project.spec.settings).lifetime


def test_a_run_shows_its_progress_and_no_verdict(window, under_way, qtbot):
    page = window.workspace.page.content()
    qtbot.waitUntil(lambda: "left" in window.run_bar.text.text() and "e-5" in page.risk_card.figure.text())
    assert "1 of 3" in window.run_bar.text.text()
    assert {"95 % interval", "Estimate"} <= {name for name, *_rest in page.convergence.legend.entries}
    assert not page.risk_card.badge.isVisible()
    assert statuses(window) == [("pass", "running"), ("pass", "not_run")]


def test_a_cancelled_run_is_no_pass_and_empties_the_queue(window, under_way, settle):
    window.run_bar.cancel.click()
    settle()
    assert under_way.results.risks["a"].annual.high < 5e-5  # it would have passed
    assert statuses(window) == [("pass", "cancelled"), ("pass", "not_run")]
    assert not window.run_bar.isVisible()


def test_a_cancelled_run_leaves_a_finished_result_in_place(window, opened, settle):
    document = opened(beams(6, 9))
    press(window, "run_all")
    settle()
    finished = document.results
    document.set(("settings",), ENDLESS, "edit")
    press(window, "run_all")
    press(window, "cancel")
    settle()
    assert document.results is finished
    assert statuses(window)[0] == ("fail", "fail")


def test_an_edit_during_a_run_leaves_its_result_out_of_date(window, opened, settle):
    document = opened(beams(8))
    press(window, "run_all")
    document.set(MEAN, 6, "edit")
    settle()
    assert covers(document.results.risks["a"].lifetime, PHI(-3))
    assert statuses(window) == [("fail", "stale")]
    assert document.outcome.joint.state == "stale"


def test_running_again_replaces_the_run_under_way(window, under_way, qtbot):
    under_way.remove(("settings",), "edit")
    under_way.set(MEAN, 6, "edit")
    with qtbot.waitSignal(window.runs.queue.finished, timeout=60_000) as finished:
        press(window, "run_all")
    assert finished.args == [True]
    assert statuses(window) == [("fail", "fail"), ("pass", "pass")]


def test_deleting_a_running_structure_goes_on_to_the_next(window, under_way, qtbot):
    press(window, "delete")
    qtbot.waitUntil(lambda: statuses(window) == [("pass", "running")], timeout=30_000)
    assert window.runs.queue.job.structure.id == "b"
    assert "a" not in under_way.file_data().get("results", {}).get("risks", {})


def test_a_run_never_lands_in_the_next_project(window, under_way, opened, settle):
    other = opened(beams(8, 6), "other.hrisk")
    window.workspace.go(Place("structures", 1), "results")
    press(window, "run")
    settle()
    assert list(other.results.risks) == ["b"]
    assert not under_way.results.risks


def test_closing_during_a_run_stops_the_threads(window, under_way, qtbot):
    queue = window.runs.queue
    task, future = queue._running
    assert window.close()
    assert future.done() and task.cancel.is_set() and not queue.busy


def test_a_run_outlives_a_change_of_language(window, under_way, qtbot):
    old = window.workspace
    press(window, "language_uk")
    qtbot.waitUntil(lambda: window.workspace is not old, timeout=30_000)
    assert window.runs.queue.job.structure.id == "a"
    assert window.run_bar.isVisible()


def test_a_trial_without_a_number_is_reported_and_the_rest_still_run(window, opened, settle):
    broken = formula("sqrt(X)", "0.1", {"X": normal(1, 1)}, id="root")
    opened(project_data(broken, beam("b")))
    press(window, "run_all")
    settle()
    banner = window.workspace.banner
    assert banner.isVisible() and "root" in banner.text.text() and "X" in banner.text.text()
    assert [risk for _k, risk in statuses(window)] == ["not_run", "pass"]


def test_settings_with_a_fault_are_not_replaced_by_defaults(window, opened):
    opened(beams(8, settings={"precision": "abc", "basis": "single_year"}))
    press(window, "run_all")
    assert not window.runs.queue.busy
    assert "abc" in window.workspace.banner.text.text()


def test_time_left_is_told_in_a_fitting_unit():
    assert [time_left(each) for each in (0.2, 150, 7200)] == [
        "about 1 s left",
        "about 2 min left",
        "about 2 h left",
    ]
