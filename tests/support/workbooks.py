"""Makes reports and reads them back, for the tests of the workbook."""

from openpyxl import load_workbook

from core.assessment.jobs import all_jobs
from core.assessment.outcome import cascade_outcome, scheme_outcome
from core.assessment.results import Results
from core.assessment.running import Runner
from core.project.model import RunSettings
from core.project.project import Project, review
from core.project.templates import new_site, new_structure
from core.reports.export import write_report
from tests.support.projects import project_data

ROUGH = RunSettings(method="mc", trials=20_000)


def beam(name="Beam", strength=300, **extra):
    """R is normal with a deviation of 30, and F normal 160 ± 40, so R − F has a deviation of 50."""
    return {
        "id": name[:400],
        "name": name,
        "type": "formula",
        "class": "CC2-1",
        "inputs": {
            "R": {"law": "normal", "mean": strength, "sd": 30},
            "F": {"law": "normal", "mean": 160, "sd": 40},
        },
        "modes": {"Bending": {"resistance": "R", "load": "F"}},
        **extra,
    }


def lock_data():
    data = project_data(site=new_site())
    return {**data, "structures": [new_structure("lock_head", data, review(data).site)]}


def run(subject, settings=ROUGH, jobs=None):
    results = Results()
    for job in all_jobs(subject, settings) + (jobs or []):
        results = job.store(results, job.run(results, Runner()))
    return results


def outcome_of(subject, results):
    return (scheme_outcome if isinstance(subject, Project) else cascade_outcome)(subject, results)


def report(path, subject, results=None):
    """As Protected View shows it: no formula has a value."""
    write_report(path, outcome_of(subject, run(subject) if results is None else results))
    return load_workbook(path, data_only=True)


def rows(sheet):
    """The filled cells of each row."""
    found = ([cell for cell in row if cell.value is not None] for row in sheet.iter_rows())
    return [row for row in found if row]


def row_with(sheet, text):
    return next(row for row in rows(sheet) if any(cell.value == text for cell in row))


def values(row):
    return [cell.value for cell in row]


def text_of(sheet):
    return "\n".join(cell.value for row in rows(sheet) for cell in row if isinstance(cell.value, str))
