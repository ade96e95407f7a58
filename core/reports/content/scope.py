"""How much of a result a report tells."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass


@dataclass(frozen=True)
class ReportScope:
    chosen: Collection[str] | None = None  # the numbers of the chapters that go in; None for all
    brief: bool = False  # results alone, as on the console: no inputs, drawings or method
    loads: bool = True  # the load tables and the steps
    influence: bool = True
    appendix: bool = True


WHOLE = ReportScope()
