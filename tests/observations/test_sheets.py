import io

import openpyxl
import pytest

from core.assessment.outcome import scheme_outcome
from core.assessment.results import Results
from core.project.project import review
from core.project.templates import new_project
from core.reports.content.report import build_report
from core.reports.workbook import workbook_bytes


def sheets(**items):
    report = build_report(scheme_outcome(review({**new_project("Test"), **items}), Results()))
    return [
        sheet
        for sheet in openpyxl.load_workbook(io.BytesIO(workbook_bytes(report)))
        if sheet.title[0].isdigit()
    ]


def rows(sheet):
    return [cells for row in sheet.values if (cells := [cell for cell in row if cell is not None])]


def test_an_earth_dam_sheet_holds_numbers_and_charts():
    indicator = {"name": "=1+2", "mean": 0.9, "sd": 0.035, "bands": [[0.86, 0.88]]}
    record = {"id": "a", "dams": 100, "first_year": 2020, "events": [2, 3, 5], "indicators": [indicator]}
    (sheet,) = sheets(earth_dams=[record, {"id": "unfinished"}])
    by_first = {row[0]: row for row in rows(sheet)}
    assert by_first[2021][:4] == pytest.approx([2021, 98, 3, 3 / 98])
    assert by_first[0.86][2] == pytest.approx(0.157, abs=5e-4)
    assert {cell.data_type for row in sheet.iter_rows() for cell in row if cell.value == "=1+2"} == {"s"}
    assert len(sheet._charts) == 4


def test_a_record_with_no_events_gets_its_sheet():
    (sheet,) = sheets(earth_dams=[{"id": "a", "dams": 100, "events": [0] * 5}])
    assert any("use its upper bound" in str(row[0]) for row in rows(sheet))


def test_a_series_sheet_shows_the_chosen_fit_and_every_value():
    values = [10.5, 12.5, 11, 14, 12]
    series = {"id": "a", "values": values, "law": "normal", "method": "moments", "basis": "annual_max"}
    (sheet,) = sheets(series=[series])
    found = rows(sheet)
    assert "Normal, moments" in [row[-1] for row in found]
    assert next(row[1] for row in found if row[0] == "1 %, exceeded") == pytest.approx(15.1855, abs=1e-4)
    assert sorted(cell for row in found[-2:] for cell in row if not isinstance(cell, str)) == sorted(values)
    assert len(sheet._charts) == 2
