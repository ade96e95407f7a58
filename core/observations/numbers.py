"""Numbers as people type them and as spreadsheets copy them."""

from __future__ import annotations

import math
import re

_PLAIN = str.maketrans(
    {
        **dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014\uff0d", "-"),
        **dict.fromkeys("\u00a0\u2007\u2009\u202f\u2019'", " "),
        **dict.fromkeys("Eе\u0415", "e"),  # the Cyrillic letter too
        **dict.fromkeys("\u200b\u200e\u200f\ufeff"),
    }
)
_NUMBER = re.compile(
    r"""(?P<sign>[-+]?)\ ?
    (?: (?P<whole>\d*) (?: (?P<mark>[.,]) (?P<fraction>\d*) )?
      | (?P<grouped>[1-9]\d{0,2} (?P<gap>[ .,]) \d{3} (?: (?P=gap) \d{3} )*)
        (?: (?!(?P=gap)) (?P<late_mark>[.,]) (?P<late_fraction>\d+) )? )
    (?P<exponent>e[-+]?\d{1,4})?""",
    re.VERBOSE | re.ASCII,
)
_SIMPLE = re.compile(r"-?\d{1,30}(?:[.,]\d{1,30})?", re.ASCII)
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_LONGEST = 400


def parse_number(text: str) -> float | None:
    """One cell as a finite number, or None. A lone comma or point is the decimal mark."""
    if _SIMPLE.fullmatch(text):
        return float(text.replace(",", "."))
    found = _match(text)
    if not found:
        return None
    whole = found["whole"] or (found["grouped"] or "").replace(found["gap"] or " ", "")
    fraction = found["fraction"] or found["late_fraction"] or ""
    if not whole and not fraction:
        return None
    value = float(f"{found['sign']}{whole}.{fraction}0{found['exponent'] or ''}")
    return value if math.isfinite(value) else None


def decimal_mark(text: str) -> str | None:
    """The decimal mark that this number proves its writer to use. “1,234” and “12” prove nothing."""
    found = _match(text)
    if not found or doubtful_mark(text):
        return None
    return found["mark"] or found["late_mark"] or {",": ".", ".": ","}.get(found["gap"])


def doubtful_mark(text: str) -> str | None:
    """The mark in a number such as “1,234”, which may part either decimals or thousands."""
    plain = text.translate(_PLAIN).strip()
    return plain[-4] if _EITHER.fullmatch(plain) else None


def _match(text: str) -> re.Match[str] | None:
    return _NUMBER.fullmatch(text.translate(_PLAIN).strip()) if len(text) <= _LONGEST else None
