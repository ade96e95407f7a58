"""The window's start-up, its pauses while it works, its cascade against the command line's, and live risk.

    python tests/benchmarks/window.py [start] [pauses] [cascade] [live] [--profile]

It needs a display, or QT_QPA_PLATFORM=offscreen. A pause is the time between two ticks of a 1 ms
timer, from the click that starts the work until its results are on the page. Each time is given by the
clock and as processor time, which other programs hardly disturb. `--profile` lists where the window's
own thread spends it.
"""

import cProfile
import itertools
import os
import pstats
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[2]
START_UP_LIMIT, PAUSE_LIMIT, LIVE_LIMIT, CASCADE_LIMIT = 2.0, 0.1, 0.15, 1.2
STARTS, TURNS = 5, 7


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
    with subprocess.Popen([sys.executable, __file__, "paint", *arguments], stdout=subprocess.PIPE) as process:
        if not process.stdout.readline():
            raise SystemExit("The program did not start.")
        return time.perf_counter() - began


def pauses(window, work, is_busy=bool, tick_ms=1):
    """The clock and processor time of the work, and of the longest pause of the window's thread."""
    from PySide6.QtCore import QEventLoop, Qt, QTimer

    def now():
        return time.perf_counter(), time.thread_time(), time.process_time()

    loop, timer, ticks = QEventLoop(), QTimer(timerType=Qt.TimerType.PreciseTimer), [now()]
    last_busy = ticks[0]

    def tick():
        nonlocal last_busy
        ticks.append(now())
        if window.runs.queue.busy or window.runs.exporter.busy or is_busy():
            last_busy = ticks[-1]
        elif ticks[-1][0] - last_busy[0] > 0.4:
            loop.quit()

    timer.timeout.connect(tick)
    timer.start(tick_ms)
    work()
    loop.exec()
    timer.stop()
    gaps = [
        max(after[clock] - before[clock] for before, after in itertools.pairwise(ticks)) for clock in (0, 1)
    ]
    return last_busy[0] - ticks[0][0], last_busy[2] - ticks[0][2], *gaps


def open_example(window, name, settings=None):
    import resources
    from ui.saving import disk

    window.files.switch(disk.load(resources.EXAMPLES / f"{name}.hrisk"))
    window.files.document.set(("settings",), settings or {}, "")


def turn_to(window, *view):
    from PySide6.QtCore import QCoreApplication, QEvent

    window.workspace.go(*view)
    window.repaint()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)  # a nested loop keeps old pages
    pauses(window, lambda: None)


def command_line_cascade():
    """The time of the whole command, and that of its trials: less what it takes with a single trial."""

    def spent(*arguments):
        began = time.perf_counter()
        cascade = ROOT / "resources" / "examples" / "dnieper_cascade.hrisk"
        command = [sys.executable, "-m", "app", "run", str(cascade), *arguments]
        subprocess.run(command, cwd=ROOT, stdout=subprocess.DEVNULL, check=False)
        return time.perf_counter() - began

    whole = spent()
    return whole, whole - spent("--trials", "1")


def measure_cascade(window, misses):
    """In turns with the command line, and without the quick timer, which takes the interpreter from the workers."""
    from ui.places import OVERVIEW

    turns = []
    for _turn in range(TURNS):
        open_example(window, "dnieper_cascade")
        turn_to(window, OVERVIEW)
        turns.append((pauses(window, window.runs.run_all, tick_ms=20)[0], *command_line_cascade()))
    seconds, whole, trials = map(statistics.median, zip(*turns, strict=True))
    misses.append(seconds > CASCADE_LIMIT * trials)
    print(
        f"cascade: window {seconds:.2f} s, whole command {whole:.2f} s, its trials alone {trials:.2f} s "
        f"(medians of {TURNS})",
        flush=True,
    )


def measure_pauses(window, misses):
    from ui.places import OVERVIEW, Place
    from ui.window.export import ReportOrder

    def report(suffix):
        path = Path(os.environ["HYDRORISK_HOME"]) / f"a.{suffix}"
        return lambda: window.runs.exporter.start(
            path, window.files.document.outcome, ReportOrder(path.suffix, "en")
        )

    def study():
        window.workspace.page.content().start.click()

    first, plain = Place("structures", 0), {"method": "mc", "trials": 30_000_000}
    for title, example, settings, view, work in (
        ("penstock, 3e7 plain trials, live plot", "penstock", plain, (first, "results"), window.runs.run),
        ("four lock heads", "dnipro", {}, (OVERVIEW,), window.runs.run_all),
        ("fragility of a lock head", None, {}, (first, "fragility"), study),
        ("sizing of a lock head", None, {}, (first, "sizing"), study),
        ("cascade of 15 structures", "dnieper_cascade", {}, (OVERVIEW,), window.runs.run_all),
        ("workbook of the cascade", None, {}, (OVERVIEW,), report("xlsx")),
        ("Word report of the cascade", None, {}, (OVERVIEW,), report("docx")),
    ):
        if example:
            open_example(window, example, settings)
        turn_to(window, *view)
        seconds, processor, pause, own_pause = pauses(window, work)
        misses.append(pause > PAUSE_LIMIT)
        print(
            f"{title:40} {seconds:5.1f} s ({processor:5.1f}), longest pause {1000 * pause:4.0f} ms ({1000 * own_pause:3.0f})",
            flush=True,
        )


def measure_live_risk(window, misses):
    """Each example structure, with the unit weight of water typed anew. The median of three edits."""
    from PySide6.QtCore import QEventLoop, Qt, QTimer

    from core.project.examples import bundled
    from ui.places import Place

    def until(condition, began):
        loop, timer = QEventLoop(), QTimer(timerType=Qt.TimerType.PreciseTimer)
        timer.timeout.connect(lambda: condition() and loop.quit())
        timer.start(2)
        loop.exec()
        timer.stop()
        return time.perf_counter() - began[0], time.process_time() - began[1]

    def edit(editor, value):
        line, field = editor.preview.risk, editor.show_field(("inputs", "water_unit_weight"))
        until(lambda: not line.busy, (0, 0))
        pauses(window, lambda: None)
        began = time.perf_counter(), time.process_time()
        field.edited.emit(value)
        return *until(lambda: line.risk or not line.busy, began), *until(lambda: not line.busy, began)

    def pause_of_edit(editor):
        field = editor.show_field(("inputs", "water_unit_weight"))
        return pauses(window, lambda: field.edited.emit(9.85), lambda: editor.preview.risk.busy)[2:]

    for example in bundled():
        open_example(window, example.path.stem)
        for index, item in enumerate(window.files.document.items("structures")):
            turn_to(window, Place("structures", index), "inputs")
            times = [edit(window.workspace.page.content(), value) for value in (9.82, 9.83, 9.84)]
            rough, rough_used, precise, precise_used = map(statistics.median, zip(*times, strict=True))
            pause, own_pause = pause_of_edit(window.workspace.page.content())
            misses.append(rough > LIVE_LIMIT or pause > PAUSE_LIMIT)
            title = f"{example.path.stem}: {item['id']}"
            print(
                f"{title:40} to ±20 % {rough:5.2f} s ({rough_used:4.2f}), to ±5 % {precise:5.2f} s ({precise_used:4.2f}), "
                f"longest pause {1000 * pause:4.0f} ms ({1000 * own_pause:3.0f})",
                flush=True,
            )


def main():
    parts = [part for part in sys.argv[1:] if part != "--profile"] or ["start", "pauses", "cascade", "live"]
    misses, profile = [], cProfile.Profile(time.thread_time)

    def in_the_window(window):
        if "--profile" in sys.argv:
            profile.enable()
        for part, measure in (
            ("pauses", measure_pauses),
            ("cascade", measure_cascade),
            ("live", measure_live_risk),
        ):
            if part in parts:
                measure(window, misses)
        profile.disable()

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["HYDRORISK_HOME"] = home
        for title, arguments in (("start page", ()), ("with an example open", ("--example", "dnipro"))):
            if "start" in parts:
                seconds = statistics.median(start_up(*arguments) for _start in range(STARTS))
                misses.append(seconds > START_UP_LIMIT)
                print(f"start-up, {title:30} {seconds:6.2f} s (median of {STARTS})", flush=True)
        in_the_program(in_the_window)
    if "--profile" in sys.argv:
        pstats.Stats(profile).sort_stats("cumulative").print_stats(r"[\\/](ui|core)[\\/]", 60)
    print(
        f"In brackets: processor time. Limits: start-up {START_UP_LIMIT} s, pause {1000 * PAUSE_LIMIT:.0f} ms, "
        f"live risk {LIVE_LIMIT} s, cascade {CASCADE_LIMIT} times the command line."
    )
    return any(misses)


if __name__ == "__main__":
    sys.path[0] = str(ROOT)
    if sys.argv[1:2] == ["paint"]:
        in_the_program(lambda _window: print("painted", flush=True), sys.argv[2:])
    else:
        sys.exit(main())
