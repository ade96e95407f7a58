"""Every type, from its template to a run and a report. `tests/benchmarks/every_option.py` tries all combinations."""

import re

import pytest

from core.assessment.outcome import scheme_outcome
from core.assessment.results import Results
from core.project.json_data import with_edits
from core.reports.content.report import build_report
from core.reports.plain_text import blocks_text
from core.reports.word import word_bytes
from core.reports.workbook import workbook_bytes
from core.structures.catalogue import TYPES
from tests.support.doubts import new
from tests.support.options import check_told, chosen, covering, every_choice, reported
from tests.support.projects import valid


@pytest.mark.parametrize("type_id", TYPES)
def test_every_two_options_that_can_meet_reach_a_report(type_id):
    told = list(reported(type_id, covering(every_choice(type_id), 2)))
    for choice, outcome, _report, text in told:
        check_told(choice, outcome, text)
    for lay_out in (workbook_bytes, word_bytes):
        assert lay_out(told[0][2]).startswith(b"PK")


def test_an_input_that_is_switched_off_stays_out_with_its_correlation():
    on_rock = chosen(new("lock_head"), [("foundation", "rock")]).data
    on_soil = with_edits(on_rock, {("structures", 0, "options", "foundation"): "soil"})
    assert ["friction", "cohesion"] in [row[:2] for row in on_soil["structures"][0]["correlations"]]
    rock, soil = (
        blocks_text(build_report(scheme_outcome(valid(data), Results())).chapters)
        for data in (on_rock, on_soil)
    )
    assert re.search("Friction coefficient +Cohesion", rock)
    assert not re.search("Cohesion  ", soil)
