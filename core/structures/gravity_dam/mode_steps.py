"""The steps from the load table of one section of a gravity dam to its failure modes."""

from __future__ import annotations

from core.i18n import N_, Message, msg
from core.structures import stability
from core.structures.base import Formula, Numbers
from core.structures.common import KN_M_PER_M, KN_PER_M, MPA, M
from core.structures.gravity_dam.geometry import Dam
from core.structures.gravity_dam.modes import LEAST_BEARING, PlaneCheck
from core.structures.stability import Resultant
from core.structures.working import StepSheet

# fmt: off
_SLIDING = Formula(N_("Sliding"), "k_c = ((V − W)·tan φ + c·b)/F", "published", "dam_study")
_STRESSES = Formula(N_("Stresses at the faces"), "σ_y = N/b ± 6·M/b²;  σ = σ_y·(1 + m²) − p·m²", "derived", "dam_study")
_TENSION = Formula(N_("Depth of the tension zone"), "e = M/N ≤ b/(6·(1 − 2·δ))", "derived", "dam_study")
_CRACK = Formula(N_("Crack"), "a = 3·e − b/2;  σ_y = 2·N/(b − a);  R = N·tan φ + c·(b − a)", "derived")
_CONTACT = Formula(N_("Strength of the contact"), "σ_y ≤ min(R_b; R_r)", "derived", "dam_study")
# fmt: on


def formulas(dam: Dam) -> tuple[Formula, ...]:
    return (
        stability.SLIDING_FORMULA if dam.contact.angle else _SLIDING,
        stability.OVERTURNING_FORMULA,
        _STRESSES,
        _TENSION,
        *[_CRACK] * dam.cracks,
        _CONTACT,
    )


def explain_crack(sheet: StepSheet, checked: PlaneCheck) -> None:
    """The length `a_0` of the crack under the loads that stay."""
    body, span = checked.body, checked.planes.span
    sheet.known |= {"b": span, "M_0": body.still.moment, "N_0": body.normal(body.still)}
    formula = "{b}" if checked.crack.reserve < 0 else "{b} − 3·{M_0}/{N_0}"
    label = msg("Length of the crack at which the stress at its tip is zero")
    sheet.add(label, "a_0", formula, checked.crack.length, M, _CRACK)


class ModeSteps:
    def __init__(self, sheet: StepSheet, checked: PlaneCheck, x: Numbers) -> None:
        self._sheet, self._checked, self._x = sheet, checked, x
        self._span = float(checked.planes.span)
        self._resultant: Resultant | None = None  # the one that `N` and `M` on the sheet belong to

    def write(self) -> None:
        sheet, checked = self._sheet, self._checked
        sheet.known["b"] = self._span
        stability.explain_sums(sheet, checked.body, KN_PER_M)
        self._sliding()
        stability.explain_overturning(sheet, checked.body.overturning(), KN_M_PER_M)
        self._tension()
        self._stresses()
        self._toe_tension()

    def _sliding(self) -> None:
        sheet, checked = self._sheet, self._checked
        prefix = "" if checked.planes.is_contact else "joint_"
        sheet.known |= {
            "tan φ": self._x[f"{prefix}friction"],
            "c": self._x[f"{prefix}cohesion"],
            "A": self._span,
        }
        if checked.bonded < self._span:
            pressed = min(checked.resultants, key=lambda each: float(checked.bearing(each, each.way)))
            self._take(pressed)
            formula = "3·({b}/2 − |{M}|/{N})" if checked.bonded > 0 else "0"
            sheet.add(msg("Length that is not cracked"), "A", formula, checked.bonded, M, _CRACK)
        self._resultant = None
        is_through = checked.cracks and checked.standing < 0 < checked.sliding.normal
        stability.explain_sliding(sheet, checked.body, checked.sliding, KN_PER_M, bonded=True)
        if is_through:
            sheet.steps.pop()
            sheet.add(msg("Resistance to sliding"), "R", "0", 0.0, KN_PER_M, _CRACK, "sliding")
            sheet.warn(msg("The crack runs through, so sliding and overturning fail."))

    def _take(self, resultant: Resultant) -> None:
        """Put a way of the earthquake on the sheet, as its `N` and its `M` about the middle."""
        sheet, body = self._sheet, self._checked.body
        if self._resultant and self._resultant[2:] == resultant[2:]:
            return
        self._resultant = resultant
        if sheet.known.get("N") != resultant.normal:
            formula = stability.force_formulas(sheet, body, resultant.way, resultant.heave)[0]
            sheet.add(msg("Normal force"), "N", formula, resultant.normal, KN_PER_M, "published")
        sheet.known["ΣM"] = resultant.moment
        label = msg("Moment about the middle")
        if self._is_reversed(resultant):
            label = msg("Moment about the middle, with the earthquake reversed")
        sheet.add(
            label, "M", "{N}·{b}/2 − {ΣM}", resultant.normal * self._span / 2 - resultant.moment, KN_M_PER_M
        )

    def _is_reversed(self, resultant: Resultant) -> bool:
        return resultant.way < 0 and bool(self._checked.body.sway.horizontal)

    def _tension(self) -> None:
        sheet, checked = self._sheet, self._checked
        limit, eccentricity = checked.tension
        self._take(max(checked.towards(1), key=lambda each: float(checked.eccentricity(each))))
        sheet.known["δ"] = checked.tension_limit
        depth = checked.tension_depth
        found = "0" if not depth else "{b}" if depth >= self._span else "{b}/2·(1 − {b}·{N}/(6·{M}))"
        formula = "{M}/{N}" if abs(float(eccentricity)) < self._span else "±{b}"
        # fmt: off
        sheet.add(msg("Eccentricity"), "e", formula, eccentricity, M, _TENSION, "tension")
        sheet.add(msg("Allowable eccentricity"), "e_lim", "{b}/(6·(1 − 2·{δ}))", limit, M, _TENSION, "tension")
        sheet.add(msg("Depth of the tension zone"), "d_t", found, depth, M, _TENSION, "tension")
        sheet.add(msg("Allowable depth"), "d_lim", "{δ}·{b}", checked.tension_limit * self._span, M, _TENSION, "tension")
        # fmt: on

    def _stresses(self) -> None:
        sheet, checked, margins = self._sheet, self._checked, self._checked.margins
        self._edge_stress(1, msg("Stress at the toe"))
        reversed_ = self._is_reversed(checked.towards(-1)[0])
        self._edge_stress(
            -1,
            msg("Stress at the heel, with the earthquake reversed")
            if reversed_
            else msg("Stress at the heel"),
        )
        sheet.known |= dict(
            zip(("m_1", "m_2", "p_1", "p_2"), (*checked.planes.slopes, *checked.pressures), strict=True)
        )
        sheet.known["R_b"] = checked.strength
        # fmt: off
        sheet.add(msg("Principal stress at the upstream face"), "σ_1", "{σ_y1}·(1 + {m_1}²) − {p_1}·{m_1}²", checked.principal[0], MPA, _STRESSES)
        sheet.add(msg("Principal stress at the downstream face"), "σ_2", "{σ_y2}·(1 + {m_2}²) − {p_2}·{m_2}²", checked.principal[1], MPA, _STRESSES)
        sheet.add(msg("Greatest compression"), "σ", "max({σ_1}; {σ_2}; 0)", margins["compression"].load, MPA, mode="compression")
        if checked.planes.is_contact:
            sheet.add(msg("Greatest stress on the rock"), "σ_y", "max({σ_y1}; {σ_y2}; 0)", margins["contact"].load, MPA, _CONTACT, "contact")
            sheet.add(msg("Strength of the contact"), "R", "min({R_b}; {R_r})", margins["contact"].resistance, MPA, _CONTACT, "contact")
        # fmt: on

    def _edge_stress(self, edge: int, label: Message) -> None:
        checked, sign = self._checked, "+" if edge > 0 else "−"
        resultant = max(checked.towards(edge), key=lambda each: float(checked.stress(each, edge)))
        self._take(resultant)
        formula, rule = f"({{N}}/{{b}} {sign} 6·{{M}}/{{b}}²)/1000", _STRESSES
        stress = checked.stress(resultant, edge)
        if checked.cracks and not stress:
            formula, rule = "0", _CRACK
        elif checked.cracks and (pressed := checked.bearing(resultant, edge, LEAST_BEARING)) < self._span:
            length = f"3·({{b}}/2 {'−' if edge > 0 else '+'} {{M}}/{{N}})"
            if pressed == LEAST_BEARING * self._span:
                length = f"{LEAST_BEARING:g}·{{b}}"
            formula, rule = f"2·{{N}}/({length})/1000", _CRACK
        self._sheet.add(label, "σ_y2" if edge > 0 else "σ_y1", formula, stress, MPA, rule)

    def _toe_tension(self) -> None:
        sheet, checked = self._sheet, self._checked
        if (stress := checked.toe_tension) < 0:
            resultant = min(checked.towards(-1), key=lambda each: float(checked.beam_stress(each, 1)))
            self._take(resultant)
            label = msg("Tension at the toe")
            if self._is_reversed(resultant):
                label = msg("Tension at the toe, with the earthquake reversed")
            sheet.add(label, "σ_t", "({N}/{b} + 6·{M}/{b}²)/1000", stress, MPA, _STRESSES)
            sheet.warn(
                msg(
                    "The downstream face is in tension, which none of the modes checks. The stress at the toe is {stress:.3g} MPa.",
                    stress=float(stress),
                )
            )
