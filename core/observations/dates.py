"""Dates as registers and spreadsheets write them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import date
from typing import Literal, NamedTuple

DateOrder = Literal["dmy", "mdy"]

_TIME = r"(?:(?:T|,?\s+)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?\s?(?:[ap]m)?\s?(?:Z|UTC|[-+]\d\d:?\d\d)?)?"
_WORD = r"[^\W\d_]{1,12}"
_FORMS = [
    re.compile(form + r"(?:\s?[рг]\.?)?" + _TIME, re.IGNORECASE)
    for form in (
        r"(?P<year>\d{4})[-./](?P<month>\d\d?)[-./](?P<day>\d\d?)",
        r"(?P<day>\d\d?)(?P<mark>[-./])(?P<month>\d\d?)(?P=mark)(?P<year>\d{4}|\d\d)",
        r"(?P<year>\d{4})[-/](?P<month>0?[1-9]|1[012])",
        r"(?P<month>\d\d?)[-./](?P<year>\d{4})",
        rf"(?P<day>\d\d?)[-./ ]+(?P<month>{_WORD})[-./, ]+(?P<year>\d{{4}}|\d\d)",
        rf"(?P<month>{_WORD})\.? (?P<day>\d\d?),? (?P<year>\d{{4}})",
        rf"(?P<month>{_WORD})[-./ ]+(?P<year>\d{{4}}|\d\d)",
        r"(?P<year>[12]\d{3})(?P<month>[01]\d)(?P<day>[0-3]\d)",
    )
]
_YEAR = re.compile(
    r"(?:wy|ca?\.?|[~≈(\[])? ?([12]\d{3})(?: ?[-/–] ?(\d{4}|\d\d))?(?: ?(?:рр?|гг?|рік|год)\.?)?[a-z]?[ *^?)\]¹²³⁴-⁹]*",
    re.IGNORECASE | re.ASCII,
)
_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "січень лютий березень квітень травень червень липень серпень вересень жовтень листопад грудень",
    "січня лютого березня квітня травня червня липня серпня вересня жовтня листопада грудня",
    "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь",
    "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
    "i ii iii iv v vi vii viii ix x xi xii",
    "1 2 3 4 5 6 7 8 9 10 11 12",
    "01 02 03 04 05 06 07 08 09",
)
_MONTHS = {
    name[:length]: month
    for names in _MONTH_NAMES
    for month, name in enumerate(names.split(), 1)
    for length in (3, 4, None)
    if (name, length) != ("viii", 3)
}


class DateParts(NamedTuple):
    year: int
    month: int
    day: int
    mark: str  # between a day and a month that might be the other way round; otherwise empty
    short_year: bool

    def to_date(self, order: DateOrder) -> date | None:
        month, day = (self.day, self.month) if self.mark and order == "mdy" else (self.month, self.day)
        try:
            return date(self.year, month, day)
        except ValueError:
            return None


def month_number(text: str) -> int | None:
    return _MONTHS.get(text.lower().rstrip("."))


def date_parts(text: str) -> DateParts | None:
    """The parts of a date, read day first. A year of two digits is the latest that is not in the future."""
    for form in _FORMS:
        if found := form.fullmatch(text):
            parts = found.groupdict()
            month = int(parts["month"]) if parts["month"].isdecimal() else month_number(parts["month"])
            if month is None:
                return None
            year, short = int(parts["year"]), len(parts["year"]) == 2
            if short:
                year = date.today().year - (date.today().year - year) % 100
            return DateParts(year, month, int(parts.get("day", 1)), parts.get("mark", ""), short)
    return None


def year_in(label: str) -> int | None:
    """The year of a label such as “1975”, “1975*”, “1975 р.” or “12.04.1975”. “1974/75” is 1975."""
    if found := _YEAR.fullmatch(label):
        year, end = int(found[1]), found[2]
        if end is None:
            return year
        if str(year + 1).endswith(end):
            return year + 1
    parts = date_parts(label)
    return parts.year if parts else None


def one_a_year(labels: Sequence[str]) -> bool:
    """Whether the labels are years or dates, about one for each year, as in a record of annual values."""
    years = [year for label in labels[:2000] if (year := year_in(label))]
    return len(years) > 0.8 * len(labels[:2000]) and len(years) < 1.7 * len(set(years))
