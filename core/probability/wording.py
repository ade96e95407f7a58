"""A law in words, the same in the window and in every report."""

from __future__ import annotations

from core.i18n import _, number
from core.probability.kinds.base import BOUNDS, PARAMETERS
from core.probability.laws import BASIS_LABELS, DesignRule, Law


def describe(law: Law) -> str:
    """Such as: Normal: mean 300; sd 24; annual maximum."""
    parts = [*_points(law), *_parameters(law, ".6g"), *qualifiers(law)]
    return f"{_(law.kind.label)}: {'; '.join(parts)}"


def parameters_text(law: Law) -> str:
    """Of a fitted law, with three digits of a shape."""
    return "; ".join([*_parameters(law, ".3g"), *_zeros(law)])


def qualifiers(law: Law) -> list[str]:
    """All that the law says besides its parameters."""
    given = law.given
    parts = [
        f"{sign} {number(given[key])}"
        for key, sign in BOUNDS.items()
        if key in given.keys() - law.parameter_set
    ]
    if law.extend:
        parts.append(_("extended past both ends"))
    parts += _zeros(law)
    if law.curve:
        points = "; ".join(f"{number(x)} → {number(y)}" for x, y in law.curve)
        parts.append(_("read through the table ({points})", points=points))
    if law.basis != "lifetime":
        parts.append(_(BASIS_LABELS[law.basis]))
    if law.sample_size:
        parts.append(_("parameters uncertain, n = {count}", count=law.sample_size))
    if law.change_per_year:
        parts.append(_("changes by {percent} % a year", percent=number(100 * law.change_per_year, "+.4g")))
    if isinstance(law.design, DesignRule):
        parts.append(design_rule_text(law.design))
    if law.driver:
        parts.append(_("driver “{name}”", name=law.driver))
    return parts


def design_rule_text(rule: DesignRule) -> str:
    if rule.fractile is not None:
        return _("design value with {percent} % of values below it", percent=100 * rule.fractile)
    return _("design value {factor} × mean", factor=rule.factor or 0.0)


def _points(law: Law) -> list[str]:
    if (points := law.kind.points) is None:
        return []
    pairs = [pair[::-1] if points.probability_first else pair for pair in law.given[points.key]]
    return [f"{number(x)} ({number(100 * p, '.4g')} %)" for x, p in pairs]


def _parameters(law: Law, shape_format: str) -> list[str]:
    return [
        f"{BOUNDS.get(key) or _(parameter.short)} {number(law.given[key], shape_format if parameter.is_shape else '.6g')}"
        for key, parameter in PARAMETERS.items()
        if key in law.parameter_set
    ]


def _zeros(law: Law) -> list[str]:
    return [_("zero in {percent:.3g} % of cases", percent=100 * law.zero_share)] if law.zero_share else []
