"""How a massive structure is shaken: by the response spectrum, or by a plain seismic coefficient."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.i18n import N_, msg
from core.loads import seismic
from core.loads.forces import Load, combined, positive, push, scaled, weight
from core.probability.arrays import Real
from core.structures import common, load_steps
from core.structures.base import Formula, Situation, Values
from core.structures.common import EARTHQUAKE
from core.structures.declarations import Choice, Field, Input
from core.structures.working import StepSheet

BY_SPECTRUM = ("seismic_method", ("spectrum", "trial_reduction"))
NAMES = {"inertia": msg("Seismic inertia"), "vertical_inertia": msg("Vertical seismic inertia")}

# fmt: off
FIELDS: tuple[Field, ...] = (
    common.ACCELERATION,
    Choice(
        "seismic_method", N_("Seismic loads"),
        {"spectrum": N_("by the spectrum"), "trial_reduction": N_("by the spectrum, with another K for the risk"), "coefficient": N_("by a plain coefficient")},
        N_("With a plain coefficient, as in textbooks, the inertia of each weight is the acceleration times that weight, with no spectrum and no K."), EARTHQUAKE,
    ),
    replace(common.SEISMIC_REDUCTION, when=BY_SPECTRUM),
    Input("trial_seismic_reduction", "K_t", "", N_("Seismic reduction factor for the risk"),
          N_("Trials take it in place of K. K allows for damage that the structure can bear, and 1 allows for none."),
          EARTHQUAKE, 1, low=0, high=2, usual=(0.1, 1.5), when=("seismic_method", ("trial_reduction",))),
    Input("vertical_share", "k_v", "", N_("Vertical earthquake"), N_("As a share of the horizontal acceleration. It acts up or down, whichever does more harm."),
          EARTHQUAKE, default=0, low=0, high=2, usual=(0.1, 1)),
    replace(common.SOIL_CATEGORY, when=BY_SPECTRUM),
)
PLAIN_FORMULA = Formula(N_("Seismic inertia"), "S = a·ΣG", "derived")
RIGID_FORMULA = Formula(N_("Seismic inertia"), "S = K·a·β(T_1)·ΣG", "unconfirmed", "dbn_seismic", "rigid_inertia")
# fmt: on


def period(help_text: str, start: float | None = None, default: float | None = None) -> Input:
    """The input of a structure that shakes as one mass."""
    return Input(
        "period", "T_1", common.SECONDS, N_("Natural period"), help_text, EARTHQUAKE, start, default,
        low=0, high=10, fixed=True, usual=(0.02, 2), when=BY_SPECTRUM,
    )  # fmt: skip


class Earthquake:
    def __init__(self, options: Mapping[str, str]) -> None:
        method = options["seismic_method"]
        self.is_plain = method == "coefficient"
        # The input that trials take as K.
        self.trial_reduction = {
            "spectrum": "seismic_reduction",
            "trial_reduction": "trial_seismic_reduction",
        }.get(method)

    def coefficient(self, x: Values, situation: Situation) -> Real:
        """K·a/g, or a/g alone where the coefficient is plain."""
        return seismic.coefficient(self._reduction(x, situation), x["acceleration"])

    def explain(self, sheet: StepSheet, x: Values, situation: Situation) -> None:
        """The step to the seismic coefficient `k_e`."""
        sheet.known |= {"a": x["acceleration"], "K": self._reduction(x, situation)}
        formula, standing = (
            ("{a}", PLAIN_FORMULA) if self.is_plain else ("{K}·{a}", load_steps.SEISMIC_COEFFICIENT_FORMULA)
        )
        sheet.add(msg("Seismic coefficient"), "k_e", formula, self.coefficient(x, situation), "", standing)

    def _reduction(self, x: Values, situation: Situation) -> Real:
        if self.trial_reduction is None:
            return 1.0
        return x[self.trial_reduction if situation == "trial" else "seismic_reduction"]


class Mass(NamedTuple):
    """A weight, with its moments about the toe: restoring as it stands, and as if it pushed to the toe."""

    weight: Load
    push: Load


def mass(force: Real, arm: Real, height: Real) -> Mass:
    """`arm` runs from its centre to the toe, and `height` from the toe up to its centre."""
    return Mass(weight(force, arm), push(force, height))


def together(masses: Iterable[Mass]) -> Mass:
    return Mass(*map(combined, zip(*masses, strict=True)))


class RigidEarthquake(Earthquake):
    """On a structure that shakes as one mass."""

    def __init__(self, options: Mapping[str, str], fixed: Mapping[str, float]) -> None:
        super().__init__(options)
        self.amplification = 1.0
        self.formulas: tuple[Formula, ...] = (PLAIN_FORMULA,)
        if not self.is_plain:
            self.amplification = seismic.amplification(fixed["period"], options["soil_category"])
            self.formulas = (
                load_steps.SEISMIC_COEFFICIENT_FORMULA,
                RIGID_FORMULA,
                load_steps.SPECTRUM_FORMULA,
            )

    def inertia(
        self, masses: Iterable[Mass], shaking: Real, x: Values
    ) -> tuple[dict[str, Load], dict[str, Load]]:
        """The row towards the toe, and the upward row of a vertical earthquake if there is one."""
        weights, pushes = together(masses)
        response = shaking * self.amplification
        sway, share = {"inertia": scaled(pushes, response)}, positive(x["vertical_share"])
        return sway, {"vertical_inertia": scaled(weights, -response * share)} if np.any(share > 0) else {}

    def explain_inertia(self, sheet: StepSheet, loads: Mapping[str, Load], unit: str) -> None:
        """It follows `explain`, in an earthquake. The sheet knows the inputs."""
        force = loads["inertia"].horizontal
        sheet.known["ΣG"] = force / (sheet.known["k_e"] * self.amplification)
        if self.is_plain:
            sheet.add(NAMES["inertia"], "S_e", "{k_e}·{ΣG}", force, unit, PLAIN_FORMULA)
        else:
            sheet.add(
                msg("Dynamic factor"), "β", "β({T_1})", self.amplification, "", load_steps.SPECTRUM_FORMULA
            )
            sheet.add(NAMES["inertia"], "S_e", "{k_e}·{β}·{ΣG}", force, unit, RIGID_FORMULA)
        if lift := loads.get("vertical_inertia", Load()).vertical:
            sheet.add(NAMES["vertical_inertia"], "S_v", "{k_v}·{S_e}", -lift, unit)
