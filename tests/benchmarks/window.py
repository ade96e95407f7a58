"""The window's start-up time, and the longest pause of its event loop while it works.

    python tests/benchmarks/window.py

It needs a display, or QT_QPA_PLATFORM=offscreen. A pause is the time between two ticks of a 1 ms
timer, from the click that starts the work until its results are on the page.
"""

import itertools
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[2]
START_UP_LIMIT, PAUSE_LIMIT = 2.0, 0.1
STARTS = 5


def in_the_program(script, arguments=()):
    """Start the program as its users do, and call `script(window)` once the window is painted."""
    from app import gui
    from ui.window.file_commands import FileCommands

    begin = FileCommands.begin

    def begin_and_go_on(files, path):
        begin(files, path)
        window = files.parent()
        window.grab()
        try:
            script(window)
        finally:
            files.switch(None)
            window.abandon()

    FileCommands.begin = begin_and_go_on
    gui.main(list(arguments))


def start_up(*arguments):
    """From launching the process to the painted window."""
    began = time.perf_counter()
    with subprocess.Popen([sys.executable, __file__, "start", *arguments], stdout=subprocess.PIPE) as process:
        if not process.stdout.readline():
            raise SystemExit("The program did not start.")
        return time.perf_counter() - began


def pauses(window, work):
    from PySide6.QtCore import QEventLoop, Qt, QTimer

    loop, timer, ticks = QEventLoop(), QTimer(timerType=Qt.TimerType.PreciseTimer), [time.perf_counter()]
    last_busy = ticks[0]

    def tick():
        nonlocal last_busy
        ticks.append(time.perf_counter())
        if window.runs.queue.busy or window.runs.exporter.busy:
            last_busy = ticks[-1]
        elif ticks[-1] - last_busy > 0.4:
            loop.quit()

    timer.timeout.connect(tick)
    timer.start(1)
    work()
    loop.exec()
    timer.stop()
    return last_busy - ticks[0], [after - before for before, after in itertools.pairwise(ticks)]


def measure_pauses(window, longest):
    from PySide6.QtCore import QCoreApplication, QEvent

    import resources
    from ui.places import OVERVIEW, Place
    from ui.saving import disk

    def report():
        window.runs.exporter.start(
            Path(os.environ["HYDRORISK_HOME"]) / "a.xlsx", window.files.document.outcome, "en"
        )

    def study():
        window.workspace.page.content().start.click()

    first, plain = Place("structures", 0), {"method": "mc", "trials": 30_000_000}
    for title, example, settings, view, work in (
        ("penstock, 3e7 plain trials, live plot", "penstock", plain, (first, "results"), window.runs.run),
        ("four lock heads", "dnipro", {}, (OVERVIEW,), window.runs.run_all),
        ("fragility of a lock head", None, {}, (first, "fragility"), study),
        ("sizing of a lock head", None, {}, (first, "sizing"), study),
        ("cascade of 14 lock heads", "dnieper_cascade", {}, (OVERVIEW,), window.runs.run_all),
        ("report of the cascade", None, {}, (OVERVIEW,), report),
    ):
        if example:
            window.files.switch(disk.load(resources.EXAMPLES / f"{example}.hrisk"))
            window.files.document.set(("settings",), settings, "")
        window.workspace.go(*view)
        window.repaint()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)  # a nested loop keeps old pages
        pauses(window, lambda: None)
        seconds, gaps = pauses(window, work)
        longest.append(max(gaps))
        print(f"{title:40} {seconds:6.1f} s, longest pause {1000 * max(gaps):4.0f} ms", flush=True)


def main():
    longest, starts = [], []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["HYDRORISK_HOME"] = home
        for title, arguments in (("start page", ()), ("with an example open", ("--example", "dnipro"))):
            starts.append(statistics.median(start_up(*arguments) for _start in range(STARTS)))
            print(f"start-up, {title:30} {starts[-1]:6.2f} s (median of {STARTS})", flush=True)
        in_the_program(lambda window: measure_pauses(window, longest))
    print(f"Limits: start-up {START_UP_LIMIT} s, pause {1000 * PAUSE_LIMIT:.0f} ms.")
    return max(starts) > START_UP_LIMIT or max(longest) > PAUSE_LIMIT


if __name__ == "__main__":
    sys.path[0] = str(ROOT)
    if sys.argv[1:2] == ["start"]:
        in_the_program(lambda _window: print("painted", flush=True), sys.argv[2:])
    else:
        sys.exit(main())
