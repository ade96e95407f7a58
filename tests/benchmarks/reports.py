"""The reports beside the workbook of release 1.0.0, on that release's own examples: `python -m tests.benchmarks.reports`.

Each report is written in a fresh process, after its run. Its time includes the checks of k and loading the
libraries that only a report needs. The memory is the peak of the whole process.
"""

import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.support.measuring import machine, table
from tests.support.release import ROOT, unpack_release

# Runs in either checkout. How many trials stand behind the figures does not change what a report writes.
_WRITE = """
import json, resource, sys, time
from pathlib import Path
from core.assessment.jobs import all_jobs
from core.assessment.outcome import cascade_outcome, scheme_outcome
from core.assessment.results import Results
from core.assessment.running import Runner
from core.project.cascade import Cascade, load_file
from core.project.model import RunSettings

subject, results = load_file(Path(sys.argv[1])), Results()
for job in all_jobs(subject, RunSettings(**json.loads(sys.argv[3]))):
    results = job.store(results, job.run(results, Runner()))
wall, processor = time.perf_counter(), time.process_time()
if Path("core/reports/export.py").exists():
    from core.reports.export import write_report
else:
    from core.reports.workbook import write_report
write_report(Path(sys.argv[2]), (cascade_outcome if isinstance(subject, Cascade) else scheme_outcome)(subject, results))
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
print(json.dumps([time.perf_counter() - wall, time.process_time() - processor, peak]))
"""


def many_heads(examples, path, count):
    """The cascade's projects over and over. Each copy has other loads, so that no two heads give the same report."""
    cascade = json.loads((examples / "dnieper_cascade.hrisk").read_text("utf-8"))
    projects = [json.loads((examples / name).read_text("utf-8")) for name in cascade["projects"]]
    names = []
    for copy in range(count // sum(len(project["structures"]) for project in projects)):
        for project in projects:
            for head in project["structures"]:
                head["inputs"]["equipment_weight"] += 37
                head["inputs"]["water_unit_weight"] = round(9.81 + 0.011 * copy, 3)
            names.append(f"{len(names)}.hrisk")
            (path.parent / names[-1]).write_text(json.dumps(project), "utf-8")
    path.write_text(json.dumps({**cascade, "projects": names}), "utf-8")
    return path


def rows(folder, rounds):
    release = unpack_release(folder)
    examples = release / "resources/examples"
    writers = (("workbook, 1.0.0", release, "xlsx"), ("workbook", ROOT, "xlsx"), ("Word", ROOT, "docx"))
    for work, file, settings, times in (
        ("the cascade", examples / "dnieper_cascade.hrisk", {"precision": 0.2}, rounds),
        ("140 heads", many_heads(examples, folder / "many.hrisk", 140), {"method": "mc", "trials": 2000}, 1),
    ):

        def once(checkout, suffix, file=file, settings=settings):
            command = [sys.executable, "-c", _WRITE, file, folder / f"report.{suffix}", json.dumps(settings)]
            done = subprocess.run(command, cwd=checkout, capture_output=True, check=True)
            (folder / f"report.{suffix}").unlink()
            return json.loads(done.stdout)

        turns = [[once(checkout, suffix) for _name, checkout, suffix in writers] for _round in range(times)]
        medians = [list(map(statistics.median, zip(*each, strict=True))) for each in zip(*turns, strict=True)]
        for (name, *_where), (wall, processor, peak) in zip(writers, medians, strict=True):
            yield work, name, wall, processor, medians[0][1] / processor, round(peak)


if __name__ == "__main__":
    print(machine())
    with tempfile.TemporaryDirectory() as scratch:
        header = ["work", "report", "wall time, s", "processor, s", "times faster", "peak memory, MB"]
        table("Writing a report", header, rows(Path(scratch), int(sys.argv[1]) if sys.argv[1:] else 3))
