"""Carries out `hydrorisk run`."""

from __future__ import annotations

import json
import os
import signal
import sys
import threading
import time
from argparse import Namespace
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from app import console
from core import files
from core.assessment import jobs
from core.assessment.jobs import Job
from core.assessment.outcome import cascade_outcome, scheme_outcome
from core.assessment.results import Results
from core.assessment.running import Progress, Runner
from core.errors import Fault, InputError, at, unknown
from core.i18n import count, msg
from core.project.cascade import Cascade, load_file, member_path
from core.project.model import RunSettings
from core.project.project import Project, naming
from core.reports.content.report import build_report
from core.reports.content.scope import ReportScope
from core.reports.content.subjects import Subjects
from core.reports.export import EXTENSIONS, write_report
from core.reports.json_output import outcome_json
from core.reports.plain_text import report_text

_MAX_THREADS = 256


def assess(arguments: Namespace) -> int:
    path: Path = arguments.file
    subject = load_file(path)
    settings = _settings(subject.spec.settings, arguments)
    if arguments.report:
        _check_report_path(arguments.report, path)
    with naming(path):
        if arguments.structure is not None:
            subject = _narrowed(subject, arguments.structure)
        queue = jobs.all_jobs(subject, settings)
        queue += _studies(queue, settings, arguments)
        if not queue and not (isinstance(subject, Project) and subject.earth_dams + subject.series):
            raise InputError(msg("There is nothing to assess: the file has no structures."))

    threads = min(arguments.threads or os.cpu_count() or 1, _MAX_THREADS)
    results, bar = Results(), _Bar()
    with ThreadPoolExecutor(threads) as pool, _interruptible() as cancel:
        for job in queue:
            runner = Runner(pool if threads > 1 else None, threads, cancel, partial(bar.show, job))
            try:
                with _placed(job, subject, path):
                    results = job.store(results, job.run(results, runner))
            finally:
                bar.clear()
            if cancel.is_set():
                break

    outcome = (
        scheme_outcome(subject, results, settings.basis)
        if isinstance(subject, Project)
        else cascade_outcome(subject, results, settings.basis)
    )
    chosen = [number for number, _name in Subjects.of(outcome).chapters()] if arguments.structure else None
    scope = ReportScope(chosen, appendix=not arguments.no_appendix)
    try:
        # The report comes first, so that it does not depend on whoever reads the output.
        if (
            arguments.report
            and not cancel.is_set()
            and (note := write_report(arguments.report, outcome, scope))
        ):
            console.tell(str(note))
    finally:
        if arguments.json:
            console.show(json.dumps(outcome_json(outcome), indent=2, allow_nan=False))
        else:
            scope = replace(scope, brief=True, loads=arguments.loads, influence=arguments.influence)
            console.show(report_text(build_report(outcome, scope)))
    if cancel.is_set():
        raise KeyboardInterrupt
    return 0


def _settings(saved: RunSettings, arguments: Namespace) -> RunSettings:
    given = {
        name: value for name in RunSettings.model_fields if (value := getattr(arguments, name)) is not None
    }
    data = saved.dump()
    if "trials" in given:
        if given.setdefault("method", "mc") not in ("auto", "mc"):
            raise InputError(msg("--trials is for the method mc. To limit another method, use --max-trials."))
    elif "precision" in given or given.get("method", "mc") != "mc":
        data.pop("trials", None)
    if arguments.at and len(arguments.fragility) != 1:
        raise InputError(msg("--at needs exactly one --fragility."))
    try:
        return RunSettings.read(data | given)
    except InputError as error:
        raise InputError(
            Fault(msg("{name}: {text}", name=f"--{fault.path[0]}".replace("_", "-"), text=fault.message))
            for fault in error.faults
        ) from None


def _check_report_path(report: Path, source: Path) -> None:
    if report.suffix.lower() not in EXTENSIONS or files.is_same(report, source):
        raise InputError(
            msg(
                "The report needs a file of its own whose name ends in .docx or .xlsx, not “{file}”.",
                file=str(report),
            )
        )


def _narrowed(subject: Project | Cascade, wanted: list[str]) -> Project | Cascade:
    """In a cascade an id means that item of every project, and FILE:ID the item of one."""
    projects = {"": subject} if isinstance(subject, Project) else subject.members
    ids = {
        entry: [item.id for item in (*project.structures, *project.earth_dams, *project.series) if item]
        for entry, project in projects.items()
    }
    known = [
        name for entry, own in ids.items() for id in own for name in (id, f"{entry}:{id}" if entry else id)
    ]
    for name in wanted:
        if name not in known:
            raise InputError(msg("{name}: {text}", name="--structure", text=unknown(name, known)))

    def narrow(entry: str) -> Project | None:
        project, kept = (
            projects[entry],
            {id for id in ids[entry] if id in wanted or f"{entry}:{id}" in wanted},
        )
        lists: dict[str, Any] = {
            name: tuple(item if item and item.id in kept else None for item in getattr(project, name))
            for name in ("structures", "earth_dams", "series")
        }
        return replace(project, **lists) if kept else None

    return (
        narrow("") or subject
        if isinstance(subject, Project)
        else replace(subject, projects=tuple(map(narrow, projects)))
    )


def _studies(queue: list[Job], settings: RunSettings, arguments: Namespace) -> list[Job]:
    """Each study runs on every assessed structure that has its input."""
    assessed = [(job.structure, job.entry) for job in queue if job.structure]
    known = [name for structure, _entry in assessed for name in structure.variables]
    studies = []
    for option, names, make in (
        ("--fragility", arguments.fragility, partial(jobs.fragility_job, values=arguments.at)),
        ("--size", arguments.size, partial(jobs.sizing_job)),
    ):
        for name in names:
            if name not in known:
                raise InputError(msg("{name}: {text}", name=option, text=unknown(name, known)))
            studies += [
                replace(make(structure, name, settings), entry=entry)
                for structure, entry in assessed
                if name in structure.variables
            ]
    return studies


@contextmanager
def _placed(job: Job, subject: Project | Cascade, path: Path) -> Iterator[None]:
    """Name the file and the structure in the faults of a job."""
    if isinstance(subject, Cascade) and job.entry is not None:
        subject, path = subject.members[job.entry], member_path(path.parent, job.entry)
    place: tuple[str | int, ...] = ()
    if isinstance(subject, Project) and job.structure:
        place = ("structures", [each is job.structure for each in subject.structures].index(True))
    with naming(path, subject.data), at(*place):
        yield


@contextmanager
def _interruptible() -> Iterator[threading.Event]:
    """Ctrl+C cancels the run, so that what was found so far is still printed."""
    cancel = threading.Event()
    previous = signal.signal(signal.SIGINT, lambda _signal, _frame: cancel.set())
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, previous)


class _Bar:
    """A progress bar on standard error, when that is a terminal."""

    _WIDTH = 78

    def __init__(self) -> None:
        self._shown_at = 0.0

    def show(self, job: Job, progress: Progress) -> None:
        if sys.stderr.isatty() and time.monotonic() - self._shown_at > 0.1:
            self._shown_at = time.monotonic()
            filled = "#" * round(20 * progress.fraction)
            line = f"[{filled:<20}] {progress.fraction:4.0%}  {count(progress.trials)}  {job.title}"
            print(f"\r{line[: self._WIDTH]:<{self._WIDTH}}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._shown_at:
            print(f"\r{'':<{self._WIDTH}}\r", end="", file=sys.stderr, flush=True)
