"""A column of a table, and what it is for: values, the date or a part of it, or neither."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np

from core.observations.dates import Integers, is_date, month_number, plain_year, year_in
from core.observations.tables.cells import DATA_KINDS, Cell, Kind, kind_of, number_in, shown, whole_number

Role = Literal["value", "date", "year", "month", "day", "time", "counter", "station", "text"]
TIME_ROLES = ("date", "year", "month", "day", "time")

_SAMPLE = 300
_NAMED_ROLES: dict[Role, str] = {
    "date": r"date|дата|date.?time|timestamp",
    "year": r"((water|hydro\w*|calendar|гідро\w*|гидро\w*|водо\w*)\W{0,2})?(years?|yr|рік|роки|год|годы)|wy|yy(yy)?",
    "month": r"month|mon?|місяць|міс|месяц|мес",
    "day": r"day|dd|dy|день|число|доба|doy|day of year",
    "time": r"time|hour|hh(.?mm)?|hr|minute|час|година|строк|срок|время|декада|de[ck]ade?|quarter|квартал|week|тиждень|неделя",
    "counter": r"(№|no|#)( ?[зп]/?п)?|id|номер|rank|ранг",
}
_STATION = re.compile(
    r"((код|назва|название|номер|№) )?(stations?|stn|site|gau?ge|location|river|(гідро|гидро)?пост[ау]?|створ[ау]?"
    r"|пункт[ау]?|(метео)?станці[яї]|(метео)?станци[яи]|річка|река)( ?(no|id|name|number|code|nr|nm))?|id",
    re.IGNORECASE,
)
_FLAG = re.compile(r"(.* )?(cd|flags?|code|quality|qualifier|symbol|код|ознака|признак)", re.IGNORECASE)
_FLOW = re.compile(
    r"flow|discharge|runoff|витрат|расход|ст[іо]к\b|^q(\b|m|[\d_])|[mм][3³]/[sс]|cfs|cumec", re.I
)
_LEVEL = re.compile(r"level|stage|height|elevation|рів(ень|н)|уров|відмітк|позначк|отметк|^[hн]\b", re.I)
_CLOCK = re.compile(r"(\d\d?|--):(\d\d|--)(:\d\d)?( ?[ap]m)?", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class DataColumn:
    """`lines` and `places` tell where each cell stands in the grid."""

    name: str
    cells: list[Cell]
    lines: Integers
    places: Integers
    role: Role = "value"

    def take(self, kept: Integers) -> DataColumn:
        cells = self.cells
        return replace(
            self, cells=[cells[at] for at in kept.tolist()], lines=self.lines[kept], places=self.places[kept]
        )


def joined(columns: Sequence[DataColumn]) -> DataColumn:
    """One under another, with the name and role of the first."""
    return replace(
        columns[0],
        cells=[cell for column in columns for cell in column.cells],
        lines=np.concatenate([column.lines for column in columns]),
        places=np.concatenate([column.places for column in columns]),
    )


def with_role(columns: Iterable[DataColumn], *roles: str) -> DataColumn | None:
    """The first column of the first of these roles that any has."""
    found = (column for column in columns if column.role in roles)
    return min(found, key=lambda column: roles.index(column.role), default=None)


def names_flow(name: str) -> bool:
    return bool(_FLOW.search(name))


def names_level(name: str) -> bool:
    return bool(_LEVEL.search(name)) and not names_flow(name)


def named_role(name: str) -> Role | None:
    word = _first_words(name)
    return next((role for role, form in _NAMED_ROLES.items() if re.fullmatch(form, word, re.I)), None)


def _first_words(name: str) -> str:
    """Without a unit, or the number that tells repeated headings apart."""
    return re.sub(r"[\d.\s]+$", "", re.split(r"[,(]", name)[0].replace("_", " ")).strip()


def sample_of(cells: Sequence[Cell]) -> list[Cell]:
    """Filled cells from the start and from all along, in their order."""
    step = 1 + len(cells) // _SAMPLE | 1
    picked = [*cells[:_SAMPLE], *cells[_SAMPLE::step]]
    return [cell for cell in picked if cell != ""] or [cell for cell in cells if cell != ""][:_SAMPLE]


def holds_data(cells: Sequence[Cell]) -> bool:
    kinds = [kind for kind in map(kind_of, cells) if kind is not Kind.MISSING]
    first = next((row for row, kind in enumerate(kinds) if kind in DATA_KINDS), len(kinds))
    return sum(kind in DATA_KINDS for kind in kinds) > max(kinds[first:].count(Kind.TEXT), min(first, 2) - 1)


def time_role(cells: Sequence[Cell]) -> Role | None:
    """Whether the cells are dates or years. Titles and statistics may stand among them."""
    sample = sample_of(cells)
    if not any(year_in(shown(cell)) for cell in sample[:: 1 + len(sample) // 15] + sample[-5:]):
        return None
    texts = [shown(cell) for cell in sample if kind_of(cell) in DATA_KINDS]
    years = [year for text in texts if (year := plain_year(text))]
    if len(years) > 0.7 * len(texts):
        if len(cells) > _SAMPLE:  # the sample skips years
            years = [year for cell in dict.fromkeys(cells) if (year := plain_year(shown(cell)))][
                :1000
            ] + years
        return "year" if are_years(years, in_order=len(cells) <= _SAMPLE) and _in_runs(cells) else None
    if sum(kind_of(text) is Kind.DATE for text in texts) > len(texts) / 2:
        return "date"
    # A date such as 01.1990 or 19900131 also reads as a number.
    if len(set(texts)) > 2 and all(is_date(text) and 1800 <= (year_in(text) or 0) <= 2100 for text in texts):
        return "date"
    return None


def _in_runs(cells: Sequence[Cell]) -> bool:
    """Years that repeat go on by one. Levels of about 2000 cm wander."""
    years = [year for cell in cells[:2000] if (year := plain_year(shown(cell)))]
    steps = Counter(b - a for a, b in pairwise(years) if a != b)
    return max(steps[1], steps[-1]) >= 0.65 * steps.total() or len(set(years)) > 0.9 * len(years)


def counts_up(numbers: Sequence[float | None]) -> bool:
    """Whether these are row numbers: 1, 2, 3 and so on."""
    distinct = len(set(numbers)) == len(numbers) > 2
    return distinct and numbers[0] in (0, 1) and _steps_by_one(numbers, 0.9)


def are_years(numbers: Sequence[float | None], *, in_order: bool = True) -> bool:
    """Years in order may have many gaps, unless `in_order` is false."""
    inside = [number for number in numbers if number is not None and 1600 <= number <= 2200]
    if len(inside) < max(3, 0.9 * len(numbers)) or any(number % 1 for number in inside):
        return False
    in_order = in_order and inside in (sorted(inside), sorted(inside, reverse=True))
    distinct = sorted(set(inside))
    return len(distinct) > 1 and _steps_by_one(distinct, 0.3 if in_order else 0.8)


def _steps_by_one(numbers: Sequence[float | None], share: float) -> bool:
    steps = sum(a is not None and b == a + 1 for a, b in pairwise(numbers))
    return steps >= share * (len(numbers) - 1)


def with_roles(columns: Sequence[DataColumn]) -> list[DataColumn]:
    roles = [_role(column.name, column.cells) for column in columns]
    if "year" in roles and "date" not in roles:
        _find_month_and_day(columns, roles)
    if roles in (["year"], ["counter"]) and not named_role(columns[0].name):
        roles = ["value"]
    if (
        "value" not in roles
        and roles[-1:] in (["time"], ["text"])
        and holds_data(sample_of(columns[-1].cells))
    ):
        roles[-1] = "value"  # whatever its heading seemed to say
    # A gauge's number, or a few statistics beside the record, are no second series.
    variety = {
        at: _variety(columns[at].cells)
        for at, role in enumerate(roles)
        if role == "value" and roles.count(role) > 1
    }
    for at, (distinct, count) in variety.items():
        beside_labels = (
            at > 0 and roles[at - 1] == "text" and count < len(columns[at].cells) / 2 and count < 12
        )
        if (distinct < 2 or beside_labels) and any(other > max(distinct, 4) for other, _ in variety.values()):
            roles[at] = "text"
    return [replace(column, role=role) for column, role in zip(columns, roles, strict=True)]


def _variety(cells: Sequence[Cell]) -> tuple[int, int]:
    """How many different cells there are, and how many are filled."""
    return len(set(cells) - {""}), len(cells) - cells.count("")


def _role(name: str, cells: list[Cell]) -> Role:
    filled = sample_of(cells)
    filled = filled[:30] + filled[30 :: 1 + len(filled) // 60]
    sample = [cell for cell in filled if kind_of(cell) is not Kind.MISSING]
    if not sample:
        return "text"
    named, found = named_role(name), time_role(cells)
    whole = [whole_number(cell) for cell in sample if kind_of(cell) is not Kind.TEXT]
    if found == "date" or (found and not names_flow(name) and not names_level(name)):
        return found
    if _STATION.fullmatch(_first_words(name)) and not re.search(r"\d", name):
        few = len(set(cells)) <= max(len(cells) / 5, 1)
        if few and (None not in whole or not holds_data(sample)):
            return "station"
    if named == "time" and all(2400 < (number_in(cell) or 0) < 80_000 for cell in sample[:3]):
        named = "date"
    if named == "date":  # days counted by Excel, or a day and month that are of no use without the year
        return "date" if all(2200 < (number_in(cell) or 0) < 80_000 for cell in sample[:3]) else "text"
    if named == "year":  # the mean for the year, after twelve months, has this heading too
        years = sum(bool(plain_year(shown(cell))) for cell in sample)
        steady = None not in whole and whole == sorted(number or 0 for number in whole)
        return "year" if years > len(sample) / 2 or steady else "value"
    if named:
        return named
    if sum(bool(_CLOCK.fullmatch(shown(cell))) for cell in sample) > len(sample) / 2:
        return "time"
    if not holds_data(sample):
        months = [month_number(shown(cell)) for cell in filled]
        return "month" if months.count(None) < 0.2 * len(months) and len(set(months)) > 3 else "text"
    if _FLAG.fullmatch(_first_words(name)):
        return "text"
    numbers = (number_in(cell) for cell in cells[:_SAMPLE] if kind_of(cell) in DATA_KINDS)
    return "counter" if whole[:1] in ([0], [1]) and counts_up(list(numbers)) else "value"


def _find_month_and_day(columns: Sequence[DataColumn], roles: list[Role]) -> None:
    """Columns beside the year that have no telling heading, while the year alone does not tell rows apart."""
    year = roles.index("year")
    parts: tuple[tuple[Role, int, int], ...] = (
        ("month", 1, 12),
        ("day", 1, 31),
        ("time", 0, 24),
        ("day", 1, 366),
    )
    for role, lowest, highest in parts:
        keys = [column.cells[:3000] for column, own in zip(columns, roles, strict=True) if own in TIME_ROLES]
        told = len(set(zip(*keys, strict=True)))
        needs = {"day": "month", "time": "day"}.get(role, "year") if highest < 366 else "year"
        if role in roles or needs not in roles or told > 0.7 * len(keys[0]):
            continue
        for at in (year + 1, year + 2, year + 3, year - 1, year - 2):
            if (
                0 <= at < len(roles)
                and roles[at] in ("value", "counter")
                and roles.count("value") > (roles[at] == "value")
            ):
                numbers = {
                    whole_number(cell) for cell in set(columns[at].cells) if kind_of(cell) in DATA_KINDS
                }
                if not all(number is not None and lowest <= number <= highest for number in numbers):
                    continue
                enough = len(numbers) > {12: 3, 31: 2, 24: 1, 366: 300}[highest]
                if enough and len(set(zip(*keys, columns[at].cells[:3000], strict=True))) > 1.5 * told:
                    roles[at] = role
                    break
