"""Results as cells and columns, the same in every table."""

from __future__ import annotations

import re
from collections.abc import Iterable

from core.assessment.checks import Check
from core.assessment.outcome import STATUS_LABELS, Status
from core.assessment.results import Chance, Odds
from core.i18n import _
from core.reports import wording
from core.reports.document import CENTRED, PROBABILITY, Cell, Column, Entry, Interval, Table, Tone

_TONES: dict[Status, Tone] = {"pass": "good", "fail": "bad"}


def status(value: Status) -> Cell:
    return Cell(_(STATUS_LABELS[value]), CENTRED, _TONES.get(value, "doubt"), status=value)


def k_verdict(ok: bool, open_doubts: int) -> Cell:
    """A pass never stands without the doubts about it."""
    if ok and open_doubts:
        return Cell(_("pass; open doubts: {count}", count=open_doubts), CENTRED, "doubt", status="undecided")
    return status("pass" if ok else "fail")


def chance(value: Chance) -> Cell:
    """Where the run cannot tell it from 0, the cell holds the upper bound and shows it after a "<"."""
    if value.high == 0 or not wording.is_bound(value):
        return Cell(value.p, PROBABILITY)
    return Cell(value.high or None, PROBABILITY, prefix="< ")


def interval(value: Chance) -> Interval:
    return Interval(value.low, value.high)


def interval_column(spec: str = PROBABILITY, *, key: str = "", extra: bool = False) -> Column:
    return Column(_("95 % interval"), spec, key=key, extra=extra, interval=True)


def live_column(spec: str) -> Column:
    """Put it directly right of the value that its formulas repeat."""
    return Column(_("Excel"), spec, extra=True)


def odds(value: Odds | None) -> list[Entry]:
    """The lifetime probability, the annual one, and its interval."""
    return [chance(value.lifetime), chance(value.annual), interval(value.annual)] if value else [None] * 3


def factors(check: Check | None) -> tuple[Cell, Cell]:
    """k and k_n, with as many digits as it takes to show why a check fails."""
    if check is None:
        return Cell(None), Cell(None)
    spec = f".{len(re.split('[.,]', wording.factors(check)[1])[-1])}f"
    k = Cell(check.k, spec if abs(check.k or 0) < 1e4 else ".2e", None if check.ok else "bad")
    return k, Cell(check.k_n, spec)


def reserve(check: Check | None) -> Cell:
    """k/k_n. One that falls short is never rounded up to 1."""
    if check is None or check.k is None:
        return Cell(None)
    digits = next((n for n in range(2, 12) if check.ok or round(check.reserve, n) < 1), 12)
    return Cell(check.reserve, f".{digits}f" if abs(check.reserve) < 1e4 else ".2e")


def unit(name: str) -> str:
    return _(name) if name else ""


def facts(pairs: Iterable[tuple[str, Entry]]) -> Table:
    """Names and values, one pair a line."""
    return Table("", [Column(""), Column("")], [(Cell(name, tone="quiet"), value) for name, value in pairs])
