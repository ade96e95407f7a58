"""The working of one load combination on a gravity dam: which sections it shows, and what it warns of."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from core.i18n import Message, msg
from core.structures import base_pressure, load_steps
from core.structures.base import Numbers, Situation
from core.structures.common import KN_M_PER_M, KN_PER_M
from core.structures.declarations import Input
from core.structures.gravity_dam import mode_steps, modes
from core.structures.gravity_dam.geometry import Dam
from core.structures.gravity_dam.inputs import FIELDS
from core.structures.gravity_dam.load_steps import CRACK, LoadSteps, explain_actions
from core.structures.gravity_dam.modes import PlaneCheck
from core.structures.gravity_dam.planes import DamSection
from core.structures.working import BasePressure, LoadTable, StepSheet, Working

_FEW = 6  # unlisted sections. Of more than this, the working shows only those that govern something.


def explain(dam: Dam, x: Numbers, situation: Situation, names: Mapping[str, Message]) -> Working:
    checks = modes.check(dam, x, situation)
    contact = checks[0]
    governing = {mode.id: modes.governing(checks, mode.id).section for mode in modes.MODES}
    sheet = StepSheet(
        {field.symbol: x[field.name] for field in FIELDS if isinstance(field, Input) and field.name in x}
    )
    _warn(sheet, dam, x, situation)
    explain_actions(sheet, dam, contact.site, x, situation)
    tables, readings = [], {}
    for section in shown_sections(checks):
        checked, first = contact.at(section), len(sheet.steps)
        sheet.subject = section.name
        steps = LoadSteps(sheet, checked, x)
        steps.write()
        if checked.cracks and checked.crack.length > 0:
            mode_steps.explain_crack(sheet, checked)
            steps.write_crack_uplift()
        mode_steps.ModeSteps(sheet, checked, x).write()
        # Only the steps of the governing section give a mode's resistance and load.
        sheet.steps[first:] = [
            step if step.mode and governing[step.mode] is section else replace(step, mode=None)
            for step in sheet.steps[first:]
        ]
        key = "contact" if section.is_contact else f"section_{section.elevation:.10g}"
        rows = checked.body.rows({**names, "crack": CRACK})
        tables.append(LoadTable(key, section.name, KN_PER_M, KN_M_PER_M, rows))
        if section is governing["tension"]:
            readings["tension"] = (float(checked.tension_limit * checked.planes.span), checked.tension_depth)
    sections = {mode: section.name for mode, section in governing.items()}
    return Working(
        tuple(sheet.steps), tuple(tables), sections, tuple(sheet.warnings), base(contact), readings
    )


def base(contact: PlaneCheck) -> BasePressure:
    """Under the way of the earthquake that takes the resultant nearest to an edge.

    The crack is the one that would open, whether or not the checks count it.
    """
    span = float(contact.planes.span)
    resultant = base_pressure.most_eccentric(contact.resultants, span)
    pressure = base_pressure.of(resultant, span, tension=not contact.cracks)
    return replace(pressure, crack=float(contact.cracked.crack_length))


def shown_sections(checks: Sequence[PlaneCheck]) -> list[DamSection]:
    sections = checks[0].dam.sections
    if sum(not section.is_listed for section in sections) <= _FEW:
        return sections
    wanted = {modes.governing(checks, mode.id).section.elevation for mode in modes.MODES}
    stress, elevation = min(
        (stress, section.elevation)
        for checked in checks
        for section, stress in checked.by_section(checked.toe_tension)
    )
    wanted |= {elevation} if stress < 0 else set()
    return [section for section in sections if section.is_listed or section.elevation in wanted]


def _warn(sheet: StepSheet, dam: Dam, x: Numbers, situation: Situation) -> None:
    pool = x["upstream_level"]
    load_steps.warn_of_levels(sheet, pool, x["tailwater_level"], dam.base, overtopped=pool > dam.crest)
    if situation != "basic":
        return
    if dam.vibration and abs(pool - x["normal_level"]) > 0.15 * (dam.crest - dam.base):
        sheet.warn(
            msg(
                "The natural periods are solved for a pool at {level} m, far from this one. Check the dam's normal pool level.",
                level=float(x["normal_level"]),
            )
        )
    if x["acceleration"] > 0:
        sheet.warn(
            msg(
                "This basic combination has an earthquake. Give the acceleration the design value 0: a special combination with any shaking takes the wider tension limits of an earthquake."
            )
        )
    for elevation in dam.dropped:
        sheet.warn(
            msg("The section at {elevation} m lies outside the dam, so it is left out.", elevation=elevation)
        )
