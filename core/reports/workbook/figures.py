"""Results as cells, the same on every sheet."""

from __future__ import annotations

import re
from dataclasses import replace

from core.assessment.checks import Check
from core.assessment.outcome import STATUS_LABELS, Status
from core.assessment.results import Chance
from core.i18n import _
from core.reports import wording
from core.reports.workbook.cells import CENTRED, PROBABILITY, Cell, Column, Entry, Tone

_TONES: dict[Status, Tone] = {"pass": "good", "fail": "bad"}


def status(value: Status) -> Cell:
    return Cell(_(STATUS_LABELS[value]), CENTRED, _TONES.get(value, "doubt"))


def passed(ok: bool) -> Cell:
    return status("pass" if ok else "fail")


def chance(value: Chance) -> Cell:
    """Where the run cannot tell it from 0, the cell holds the upper bound and shows it after a "<"."""
    if not wording.is_bound(value):
        return Cell(value.p, PROBABILITY)
    return Cell(value.high or None, PROBABILITY, prefix="< ")


def with_interval(value: Chance) -> list[Entry]:
    return [chance(value), value.low, value.high]


def interval_columns(share: float = 1, groups: tuple[str, ...] = ()) -> list[Column]:
    return [Column(heading, share, PROBABILITY, groups=groups) for heading in (_("95 % low"), _("95 % high"))]


def factors(check: Check | None) -> tuple[Cell, Cell]:
    """k and k_n, with as many digits as it takes to show why a check fails."""
    if check is None:
        return Cell(None), Cell(None)
    spec = f".{len(re.split('[.,]', wording.factors(check)[1])[-1])}f"
    k = Cell(check.k, spec if abs(check.k or 0) < 1e4 else ".2e")
    return k if check.ok else replace(k, tone="bad"), Cell(check.k_n, spec)
