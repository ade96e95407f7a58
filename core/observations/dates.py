"""Dates and years as registers and spreadsheets write them."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Literal

import numpy as np
from numpy.typing import NDArray

DateOrder = Literal["dmy", "mdy"]
Integers = NDArray[np.int64]

_WORD = r"[^\W\d_]{1,12}"
_CLOCK = (
    r"(?P<hour>\d\d?):?(?P<minute>\d\d)(?::\d\d(?:[.,]\d+)?)?\s?(?P<half>[ap]m)?"
    r"\s?(?:Z|[A-Z]{2,3}[CT]|[-+]\d\d(?::?\d\d)?)?"
)
_FORMS = [
    re.compile(rf"{form}(?:\s?[рг]\.?)?(?:(?:[T:]|,?\s+){_CLOCK})?", re.IGNORECASE)
    for form in (
        r"(?P<year>\d{4})[-./](?P<month>\d\d?)[-./](?P<day>\d\d?)",
        r"(?P<day>\d\d?)(?P<mark>[-./])(?P<month>\d\d?)(?P=mark)(?P<year>\d{4}|\d\d)",
        r"(?P<year>\d{4})[-/](?P<month>\d\d?)",
        r"(?P<month>\d\d?)[-./](?P<year>\d{4})",
        rf"(?P<day>\d\d?)[-./ ]*(?P<month>{_WORD})[-./, ]*(?P<year>\d{{4}}|\d\d)",
        rf"(?P<month>{_WORD})\.? (?P<day>\d\d?),? (?P<year>\d{{4}})",
        rf"(?P<month>{_WORD})[-./ ]+(?P<year>\d{{4}}|\d\d)",
        rf"(?P<year>\d{{4}})[-./ ](?P<month>{_WORD})(?:[-./ ](?P<day>\d\d?))?",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
    )
] + [re.compile(r"(?P<year>\d{4})(?P<month>\d\d)(?:(?P<day>\d\d)(?P<hour>\d\d)(?P<minute>\d\d)?)?")]
_YEAR = re.compile(
    r"(?:wy|ca?\.?|[~≈(\[])? ?([12][0-9]{3})(?:[.,]00?| ?[-/–] ?([0-9]{4}|[0-9]{2}))?"
    r"(?: ?(?:рр?|гг?|рік|год)\.?)?[a-z]?[ *^?)\]¹²³⁴-⁹]*",
    re.IGNORECASE,
)
_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "січень лютий березень квітень травень червень липень серпень вересень жовтень листопад грудень",
    "січня лютого березня квітня травня червня липня серпня вересня жовтня листопада грудня",
    "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь",
    "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
)
_ROMAN = "i ii iii iv v vi vii viii ix x xi xii"
_MONTHS = {
    **{
        name[:length]: month
        for names in _MONTH_NAMES
        for month, name in enumerate(names.split(), 1)
        for length in range(3, 10)
    },
    **{name: month for month, name in enumerate(_ROMAN.split(), 1)},
    **{form.format(month): month for month in range(1, 13) for form in ("{}", "{:02}", "m{}", "m{:02}")},
}
_TYPED_ROMAN = str.maketrans({"і": "i", "х": "x", "у": "v", "п": "ii", "ш": "iii"})  # on a Cyrillic keyboard
_ONES = str.maketrans("0123456789", "1" * 10)
_LONGEST = 60


@dataclass(frozen=True, eq=False)
class WrittenDates:
    """The parts of many dates, read day first. The year is 0 where the text is no date."""

    year: Integers
    month: Integers  # 0 where it is unknown, as in 1949-00-00
    day: Integers  # likewise
    minutes: Integers  # since midnight
    mark: Integers  # the code of the sign between a day and a month that might be the other way round
    short_year: Integers  # 1 where the year has two digits


def month_number(text: str) -> int | None:
    name = text.lower().rstrip(".")
    return _MONTHS.get(name) or _MONTHS.get(name.translate(_TYPED_ROMAN))


def shapes(texts: Sequence[str]) -> list[str]:
    """The texts with every digit as 1. A long column has few shapes, and each is parsed once."""
    found = "\n".join(texts).translate(_ONES).split("\n")
    return found if len(found) == len(texts) else [text.translate(_ONES) for text in texts]


def is_date(text: str) -> bool:
    """Whether the text has the form of a date. The day may still not exist."""
    return _form(text.translate(_ONES)) is not None


def read_dates(texts: Sequence[str]) -> WrittenDates:
    parts = {name: np.zeros(len(texts), np.int64) for name in WrittenDates.__annotations__}
    forms = shapes(texts)
    groups: dict[str, list[int]] = defaultdict(list)
    if len(set(forms)) == 1:
        groups[forms[0]] = list(range(len(texts)))
    else:
        for at, shape in enumerate(forms):
            groups[shape].append(at)
    for shape, members in groups.items():
        if found := _form(shape):
            letters = np.frombuffer("".join(map(texts.__getitem__, members)).encode("utf-32-le"), np.uint32)
            places = np.array(members)
            for name, values in _parts(found, letters.reshape(len(members), -1)).items():
                parts[name][places] = values
    return WrittenDates(**parts)


def plain_year(label: str) -> int | None:
    """The year that “1975”, “1975.0”, “1975*” or “1975 р.” names. “1974/75” is 1975."""
    if not (found := _YEAR.fullmatch(label)):
        return None
    year = int(found[1])
    if found[2] is None:
        return year
    return year + 1 if str(year + 1).endswith(found[2]) else None


def year_in(label: str) -> int | None:
    """The year of a label that is a year or a date."""
    if year := plain_year(label):
        return year
    found = _form(label.translate(_ONES))
    if found is None or (label.isdecimal() and not 1 <= int(label[4:6]) <= 12):
        return None
    text = label[slice(*found.span("year"))]
    return int(text) if len(text) == 4 else _in_full(int(text))


def one_a_year(labels: Sequence[str]) -> bool:
    """Whether the labels are years or dates, about one for each year, as in a record of annual values."""
    years = [year for label in labels[:2000] if (year := year_in(label))]
    return len(years) > 0.8 * len(labels[:2000]) and len(years) < 1.7 * len(set(years))


@lru_cache(4096)
def _form(shape: str) -> re.Match[str] | None:
    if len(shape) <= _LONGEST and "1" in shape:
        for form in _FORMS:
            found = form.fullmatch(shape)
            if found and (found["month"].isdecimal() or month_number(found["month"])):
                return found
    return None


def _in_full(year: int) -> int:
    """A year of two digits is the latest that is not in the future."""
    return date.today().year - (date.today().year - year) % 100


def _parts(found: re.Match[str], letters: NDArray[np.uint32]) -> dict[str, Integers | int]:
    """`letters` has a row for each text of the shape that was `found`."""
    named = found.groupdict()

    def number(name: str) -> Integers:
        start, end = found.span(name) if named.get(name) else (0, 0)
        return (letters[:, start:end].astype(np.int64) - ord("0")) @ 10 ** np.arange(end - start)[::-1]

    short, hour = len(named["year"]) == 2, number("hour")
    if named.get("half"):
        hour = hour % 12 + 12 * (named["half"].lower() == "pm")
    return {
        "year": np.array([_in_full(year) for year in range(100)])[number("year") % 100]
        if short
        else number("year"),
        "month": number("month") if named["month"].isdecimal() else month_number(named["month"]) or 0,
        "day": number("day"),
        "minutes": 60 * hour + number("minute"),
        "mark": ord(named.get("mark") or "\0"),
        "short_year": short,
    }
