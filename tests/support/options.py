"""Takes a structure's template through a choice of options to a run and a report."""

import itertools
import random
import re

from core.assessment.outcome import scheme_outcome
from core.project.free_tables import with_free_tables
from core.project.json_data import with_edits
from core.project.model import RunSettings
from core.project.starting_values import StartingValues
from core.reports.content.report import build_report
from core.reports.plain_text import blocks_text
from core.structures.catalogue import TYPES
from core.structures.declarations import Choice, applies
from tests.support.doubts import new
from tests.support.projects import valid
from tests.support.workbooks import run


def every_choice(type_id):
    """Each combination of the options that are in play together."""
    fields = [field for field in TYPES[type_id].fields if isinstance(field, Choice)]
    products = itertools.product(*(field.values for field in fields))
    every = (dict(zip((field.name for field in fields), values, strict=True)) for values in products)
    in_play = (
        tuple((field.name, each[field.name]) for field in fields if applies(field, each)) for each in every
    )
    return list(dict.fromkeys(in_play))


def covering(choices, together):
    """A few of `choices` in which every `together` values that can meet do meet."""
    choices = random.Random(1).sample(choices, len(choices))
    met, kept = set(), []
    for least in (0.5, 0.25, 0.1, 0.04, 0.01, 0):
        for choice in choices if least == 0 else choices[:400]:
            groups = set(itertools.combinations(choice, min(together, len(choice))))
            if len(groups - met) > least * len(groups):
                met |= groups
                kept.append(choice)
    return kept


def chosen(template, choice):
    """The project after the engineer has set the options, as the window follows that."""
    project = valid(template)
    (data,), (structure,) = template["structures"], project.structures
    edited = with_free_tables(
        structure, with_edits(data, {("options", name): value for name, value in choice})
    )
    return valid(
        {**template, "structures": [StartingValues(structure.type).followed(data, edited, project.site)]}
    )


def reported(type_id, choices):
    """Yields each choice with its outcome after a short run, its report, and all the report's text."""
    template = new(type_id)
    for choice in choices:
        project = chosen(template, choice)
        outcome = scheme_outcome(project, run(project, RunSettings(method="mc", trials=64)))
        report = build_report(outcome)
        yield choice, outcome, report, blocks_text([*report.front, *report.method, *report.chapters])


def check_told(choice, outcome, text):
    """What must hold of any report."""
    (each,) = outcome.structures
    assert each.current_risk.trials == 64, choice
    assert not re.search(r"(?<![\w.])[-−]0(\.0+)?(?![\w.])|\bnan\b|\binf\b|[{}]", text), choice
    formulas = each.structure.formulas
    assert all(f.source for f in formulas if f.standing != "derived"), choice
    recalled = {f.id: f for f in formulas if f.standing == "unconfirmed"}
    assert "" not in recalled and len(recalled) == sum(f.standing == "unconfirmed" for f in formulas), choice
    for step in (step for result in each.combinations for step in result.working.steps):
        # Or confirming every listed formula would leave the step unconfirmed.
        assert step.standing != "unconfirmed" or (step.rests_on and step.rests_on.id in recalled), (
            choice,
            step.symbol,
        )
