"""Results as the JSON of `hydrorisk run --json`. Scripts rely on these names: add, but change none."""

from __future__ import annotations

import math
import sys
from dataclasses import asdict
from typing import Any

from core import VERSION
from core.assessment.checks import Check, CombinationResult
from core.assessment.comparison import compared, concrete_volume, differences
from core.assessment.exceedance import exceedance
from core.assessment.outcome import CascadeOutcome, JointOutcome, SchemeOutcome, StructureOutcome
from core.assessment.partial_factors import implied_factor
from core.assessment.recalled import recalled
from core.assessment.results import Influence, Record
from core.doubts import Doubt
from core.reports.content.conclusion import conclusion
from core.reports.observations_text import earth_dam_json
from core.structures.working import BasePressure

Json = dict[str, Any]

_RUN = {"method", "seed", "trials", "seconds", "lifetime", "annual", "basis", "years", "stop", "plain_trials"}
_RUN |= {"by_year", "published", "without_uncertainty"}


def outcome_json(outcome: SchemeOutcome | CascadeOutcome) -> Json:
    if isinstance(outcome, SchemeOutcome):
        body: Json = {
            "name": outcome.project.name,
            "structures": [_structure(each) for each in outcome.structures],
        }
        dams = [earth_dam_json(dam) for dam in outcome.project.earth_dams if dam]
        body["comparisons"] = _comparisons(outcome)
    else:
        schemes = list(zip(outcome.cascade.members, outcome.schemes, strict=True))
        body = {
            "name": outcome.cascade.name,
            "structures": [
                {**_structure(each), "project": entry}
                for entry, scheme in schemes
                for each in scheme.structures
            ],
            "comparisons": [
                {**each, "project": entry} for entry, scheme in schemes for each in _comparisons(scheme)
            ],
            "projects": [
                {"project": entry, "name": scheme.project.name, "scheme": _joint(scheme.joint)}
                for entry, scheme in schemes
            ],
        }
        dams = [
            {**earth_dam_json(dam), "project": entry}
            for entry, scheme in schemes
            for dam in scheme.project.earth_dams
            if dam
        ]
    return _strict({"version": VERSION, **body, "scheme": _joint(outcome.joint), "earth_dams": dams})


def _structure(outcome: StructureOutcome) -> Json:
    structure, risk = outcome.structure, outcome.risk
    return {
        "id": structure.id,
        "name": structure.name,
        "type": structure.type.id,
        "variant_of": structure.spec.variant_of,
        "concrete": volume._asdict() if (volume := concrete_volume(structure)) else None,
        "class": structure.criteria.consequence_class.id,
        **(risk.model_dump(include=_RUN) if risk else {}),
        "fingerprint": outcome.fingerprint,
        "allowable": outcome.allowable,
        "age": structure.history.age,
        "passes_allowable": exceedance(risk.by_year, outcome.allowable)._asdict()
        if risk and risk.by_year
        else None,
        "verdict": outcome.status if outcome.current_risk else "undecided",
        "trial_seismic_reduction": outcome.trial_reduction,
        "k_ok": outcome.k_ok,
        "conclusion": [sentence.text for sentence in conclusion(outcome)],
        "modes": [{"id": mode.id, **mode.model_dump()} for mode in risk.modes] if risk else [],
        "checks": [_check(check) for check in outcome.checks],
        "combinations": [_combination(result) for result in outcome.combinations],
        "influences": [_influence(outcome, each) for each in risk.influences] if risk else [],
        "assumptions": [each._asdict() for each in outcome.assumptions],
        "fragility": [_study(study) for study, _state in outcome.fragilities],
        "sizing": [_study(study) for study, _state in outcome.sizings],
        "sources": {
            name: variable.source for name, variable in structure.variables.items() if variable.source
        },
        "recalled": [
            {"key": each.key, "name": str(each.label), "source": each.source, "clause": each.clause}
            for each in recalled([outcome])
        ],
        "unconfirmed": [{"name": factor.key, "value": factor.value} for factor in outcome.unconfirmed],
        "doubts": [_doubt(doubt) for doubt in outcome.doubts],
        "not_checked": [str(each) for each in outcome.not_checked],
        "warnings": [str(each) for each in (*outcome.warnings, *(doubt.message for doubt in outcome.doubts))],
    }


def _comparisons(scheme: SchemeOutcome) -> list[Json]:
    families = ([each.structure for each in family.values()] for family in compared(scheme))
    return [
        {
            "designs": [structure.id for structure in designs],
            "differences": [
                {"key": each.key, "label": each.label, "values": [own and own.value for own in each.settings]}
                for each in differences(designs)
            ],
        }
        for designs in families
    ]


def _influence(outcome: StructureOutcome, influence: Influence) -> Json:
    if influence.name not in outcome.structure.variables:
        return influence.model_dump()
    design, factor = implied_factor(outcome.structure, influence)
    return {**influence.model_dump(), "design": design, "partial_factor": factor}


def _doubt(doubt: Doubt) -> Json:
    return {
        "code": doubt.code,
        "name": doubt.name,
        "text": str(doubt.message),
        "accepted": doubt.accepted,
        "reason": doubt.reason,
    }


def _check(check: Check) -> Json:
    return {
        "combination": check.combination.spec.name,
        "kind": check.combination.spec.kind,
        "mode": check.mode.id,
        "section": check.section and str(check.section),
        "resistance": check.resistance,
        "load": check.load,
        "k": check.k,
        "k_n": check.k_n,
        "ok": check.ok,
    }


def _combination(result: CombinationResult) -> Json:
    return {
        "name": result.combination.spec.name,
        "kind": result.combination.spec.kind,
        "values": result.values,
        **_base(result.working.base),
        "load_tables": [
            {
                "id": table.id,
                "title": str(table.title),
                "rows": [
                    {
                        "id": row.id,
                        "name": str(row.name),
                        "vertical": row.vertical,
                        "horizontal": row.horizontal,
                        "arm": row.arm,
                        "moment": row.moment,
                        "gamma_f": row.factor,
                    }
                    for row in table.rows
                ],
                "sums": dict(zip(("vertical", "horizontal", "moment"), table.sums, strict=True)),
            }
            for table in result.working.tables
        ],
    }


def _base(base: BasePressure | None) -> Json:
    return {"base": {key: value for key, value in asdict(base).items() if value is not None}} if base else {}


def _study(study: Record) -> Json:
    return {
        **study.model_dump(exclude={"version", "fingerprint", "revision"}),
        "warnings": [str(each) for each in study.warnings],
    }


def _joint(joint: JointOutcome) -> Json | None:
    if (risk := joint.risk) is None:
        return None
    largest = joint.largest
    return {
        **risk.model_dump(include=_RUN),
        "complete": joint.complete,
        "largest": largest and largest.risk and {"id": largest.structure.id, "annual": largest.risk.annual.p},
        "independent": joint.independent,
        "shares": [{"id": member.structure.id, "share": share} for member, share in joint.shares],
        "warnings": [str(warning) for warning in risk.warnings],
    }


def _strict(value: Any) -> Any:
    """JSON has no NaN or infinity, and scripts rely on an upper bound that is above 0."""
    if isinstance(value, dict):
        if value == {"p": 0, "low": 0, "high": 0}:
            return {**value, "high": sys.float_info.min}
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
