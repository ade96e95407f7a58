"""The one list of laws. Validation, trials, fits, forms and wording all come from it."""

from core.probability.kinds.base import FittedKind, LawKind
from core.probability.kinds.extremes import GEVKind, GumbelKind, GumbelOfMinimaKind, WeibullKind
from core.probability.kinds.gamma import GammaKind, LogPearsonIIIKind, PearsonIIIKind
from core.probability.kinds.kritsky_menkel import KritskyMenkelKind
from core.probability.kinds.normal import LognormalKind, NormalKind
from core.probability.kinds.tabulated import DiscreteKind, ExceedanceCurveKind, UniformKind

LAW_KINDS: dict[str, LawKind] = {
    kind.name: kind
    for kind in (
        NormalKind(),
        LognormalKind(),
        GumbelKind(),
        GumbelOfMinimaKind(),
        GammaKind(),
        KritskyMenkelKind(),
        PearsonIIIKind(),
        LogPearsonIIIKind(),
        WeibullKind(),
        GEVKind(),
        UniformKind(),
        DiscreteKind(),
        ExceedanceCurveKind(),
    )
}
FITTED_KINDS = {name: kind for name, kind in LAW_KINDS.items() if isinstance(kind, FittedKind)}
# The plain law of extremes whose long tail is on each side.
EXTREME_KINDS = {kind.tail: kind for kind in FITTED_KINDS.values() if kind.mirror}


def facing(kind: FittedKind, basis: str) -> FittedKind:
    """`kind`, or its mirror image when it has its long tail on the wrong side for such annual extremes."""
    return FITTED_KINDS[kind.mirror] if kind.mirror and kind.has_wrong_tail(basis) else kind
