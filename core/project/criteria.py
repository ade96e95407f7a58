"""The code's factors for one structure, with the engineer's own values in their place."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from core import norms
from core.bibliography import Reference
from core.errors import Faults, InputError, at, unknown
from core.i18n import Message, msg
from core.project.confirmations import Clauses, factor_key
from core.project.model import CombinationSpec, StructureSpec
from core.structures.base import Mode


@dataclass(frozen=True)
class Factor:
    key: str  # its name in the structure's `confirmed` list
    label: Message
    value: float
    standing: norms.Standing | None  # None for the engineer's own value
    unconfirmed: bool
    source: Reference | None = None
    clause: str | None = None  # what it was confirmed against; empty where the structure has only ticked it


class Criteria:
    def __init__(
        self, spec: StructureSpec, modes: tuple[Mode, ...], loads: Collection[str], clauses: Clauses
    ) -> None:
        self._spec, self._clauses = spec, clauses
        with at("class"):
            self.consequence_class = norms.consequence_class(spec.consequence_class)
        entry, own = self.consequence_class, spec.factors
        self.service_life = spec.service_life or entry.service_life
        self.gamma_n = self._factor("gamma_n", msg("Reliability factor γ_n"), own.gamma_n, entry.gamma_n)
        self.allowable = self._factor(
            "allowable", msg("Allowable annual probability"), own.allowable, entry.allowable
        )
        faults = Faults()
        with faults.catch("factors", "gamma_c"):
            _known_modes(own.gamma_c, modes)
        for index, combination in enumerate(spec.combinations):
            with faults.catch("combinations", index, "gamma_c"):
                _known_modes(combination.gamma_c, modes)
        for name in own.gamma_f:
            if name not in loads:
                faults.add(unknown(name, loads), "factors", "gamma_f", name)
        faults.raise_any()

    def gamma_n_in(self, combination: CombinationSpec) -> Factor:
        if combination.gamma_n is None:
            return self.gamma_n
        label = msg("Reliability factor γ_n in “{name}”", name=combination.name)
        return Factor("gamma_n", label, combination.gamma_n, None, False)

    def gamma_lc(self, kind: norms.Kind) -> Factor:
        label = msg("Combination factor γ_lc, {kind}", kind=msg(norms.KIND_LABELS[kind]))
        return self._factor("gamma_lc", label, self._spec.factors.gamma_lc.get(kind), norms.GAMMA_LC[kind])

    def gamma_c(self, mode: Mode, combination: CombinationSpec | None = None) -> Factor:
        own = {**self._spec.factors.gamma_c, **(combination.gamma_c if combination else {})}
        return self._factor("gamma_c", msg("Working conditions factor γ_c"), own.get(mode.id), mode.gamma_c)

    def _factor(self, key: str, label: Message, own: float | None, default: norms.Default) -> Factor:
        if own is not None:
            return Factor(key, label, own, None, False)
        clause = None
        if default.standing == "unconfirmed":
            ticked = "" if key in self._spec.confirmed else None
            clause = self._clauses.get(factor_key(self._spec, self.consequence_class.id, key), ticked)
        unconfirmed = default.standing == "unconfirmed" and clause is None
        return Factor(key, label, default.value, default.standing, unconfirmed, default.source, clause)


def _known_modes(given: Mapping[str, float], modes: tuple[Mode, ...]) -> None:
    known = [mode.id for mode in modes if mode.k_n is None]
    for name in given:
        if name not in known:
            raise InputError(unknown(name, known), name)
