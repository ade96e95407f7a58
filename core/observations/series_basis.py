"""What each value of a series stands for, when the engineer has not said."""

from __future__ import annotations

import re
from collections.abc import Sequence

from core.i18n import Message, msg
from core.observations.dates import one_a_year


def _words(short: str, stems: str) -> re.Pattern[str]:
    """A short word stands alone or after a symbol, as in “Qmin”. After a number or a slash it is a minute."""
    return re.compile(rf"(?<![^\W_])(?<!/)(?<!\d[ -])[qhtzw]?(?:{short})(?![^\W\d_])|{stems}", re.IGNORECASE)


_MINIMA = _words(
    "min|мін|мин|low", "minim|мінім|миним|lowest|coldest|найменш|найниж|найхолод|наименьш|низш|межен"
)
_MAXIMA = _words("max|макс|peak|high", "maxim|максим|highest|найбільш|найвищ|наибольш|высш")


def yearly_basis(
    name: str, values: Sequence[float], labels: Sequence[str], usual: str = "lifetime"
) -> str | None:
    """For rows that are labelled by year, which are annual values. None for any others.

    The heading decides between maxima and minima, then the `usual` basis of the input, then the sign.
    """
    if not one_a_year(labels):
        return None
    is_low, is_high = bool(_MINIMA.search(name)), bool(_MAXIMA.search(name))
    if is_low != is_high:
        return "annual_min" if is_low else "annual_max"
    if usual != "lifetime":
        return usual
    return "annual_min" if sum(values) < 0 else "annual_max"


def assumption(basis: str) -> Message:
    if basis == "annual_min":
        return msg("The rows are labelled by year, so the values are taken as annual minima.")
    return msg("The rows are labelled by year, so the values are taken as annual maxima.")


def cautions(basis: str, labels: Sequence[str]) -> list[Message]:
    if basis != "lifetime" or not one_a_year(labels):
        return []
    return [
        msg(
            "The rows are labelled by year, but the law is drawn once per service life. For a level, a wind or a temperature, that makes the risk far too low."
        )
    ]
