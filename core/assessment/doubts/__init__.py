"""The doubts about a structure's inputs, and which of them the engineer has accepted."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from core.assessment.doubts.acceptance import judged
from core.assessment.doubts.design_values import contradictions
from core.assessment.doubts.entries import input_entry
from core.assessment.doubts.history import impossible_history
from core.assessment.doubts.laws import doubtful_laws
from core.assessment.doubts.ranges import misplaced_values, unusual_values
from core.assessment.doubts.sensitivity import Sensitivity
from core.doubts import Doubt
from core.i18n import msg
from core.project.json_data import Edits, as_dict, as_list, with_edits
from core.project.project import review
from core.project.storage import Data
from core.project.structure import Structure

# A value out of its range is out of proportion and at odds with its law too, but it is one slip.
_ECHOES = ("level_order", "out_of_proportion", "design_against_law")


def doubts_about(structure: Structure, of_run: Iterable[Doubt] = ()) -> tuple[Doubt, ...]:
    """One for each code and name. It costs about one call of the equations."""
    with np.errstate(all="ignore"):
        return judged(structure, [_placed(structure, doubt) for doubt in (*_raised(structure), *of_run)])


def sealed(data: Data) -> Data:
    """A project in which each hand-written acceptance is tied to today's values, as the window's own are."""
    edits: Edits = {}
    for index, item in enumerate(map(as_dict, as_list(data.get("structures")))):
        loose = as_dict(item.get("accepted")).keys() - as_dict(item.get("accepted_for")).keys()
        if loose and (structure := review(data).structures[index : index + 1]) and structure[0]:
            for doubt in (each for each in doubts_about(structure[0]) if each.key in loose):
                edits["structures", index, "accepted_for", doubt.key] = doubt.rests_on
    result: Data = with_edits(data, edits)
    return result


def _raised(structure: Structure) -> Iterator[Doubt]:
    states = [structure.values(combination) for combination in structure.combinations]
    unusual = list(unusual_values(structure))
    yield from unusual
    sensitivity = Sensitivity(structure)
    further = [*misplaced_values(structure, states), *doubtful_laws(structure, sensitivity)]
    if sensitivity.nothing_varies():
        further.append(
            Doubt(
                "nothing_random",
                structure.equations.modes[0].id,
                msg(
                    "Nothing that the structure depends on is random, so its probability of failure says nothing. Give the uncertain inputs their laws."
                ),
                ("inputs",),
            )
        )
    else:
        further += contradictions(structure, states, sensitivity)
    slipped = {(doubt.at_site, doubt.path) for doubt in unusual}
    yield from (
        doubt for doubt in further if (doubt.at_site, doubt.path) not in slipped or doubt.code not in _ECHOES
    )
    yield from impossible_history(structure)
    for combination, x in zip(structure.combinations, states, strict=True):
        yield from structure.equations.doubts(x, combination.spec.kind)


def _placed(structure: Structure, doubt: Doubt) -> Doubt:
    """A doubt with no path stands at the input that it names."""
    if doubt.path or doubt.name not in structure.variables:
        return doubt
    entry = input_entry(structure, structure.variables[doubt.name])
    return replace(doubt, path=entry.path, at_site=entry.at_site and not doubt.corrections)
