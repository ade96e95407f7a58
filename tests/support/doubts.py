"""The doubts of a structure given as JSON data, and their corrections."""

from core.assessment.doubts import doubts_about
from core.project.json_data import with_edits
from core.project.project import review
from core.project.templates import new_site, new_structure
from tests.support.projects import project_data, sample, valid


def new(type_id, site=True):
    """A project with one structure, as the wizard starts it."""
    data = project_data(**({"site": new_site()} if site else {}))
    return {**data, "structures": [new_structure(type_id, data, review(data).site)]}


def fault_case(name):
    data = sample("faults")
    return {**data, "structures": [each for each in data["structures"] if each["id"] == name]}


def changed(data, edits=(), /, **inputs):
    """`edits` and `inputs` are those of the first structure."""
    edits = {**dict(edits), **{("inputs", name): value for name, value in inputs.items()}}
    return with_edits(data, {("structures", 0, *path): value for path, value in edits.items()})


def at_site(data, **inputs):
    return with_edits(data, {("site", "inputs", name): value for name, value in inputs.items()})


def doubts(data):
    return doubts_about(valid(data).structures[0])


def keys(data):
    return [doubt.key for doubt in doubts(data) if not doubt.accepted]


def only_doubt(data, key):
    assert keys(data) == [key]
    return doubts(data)[0]


def corrected(data, doubt, which=0):
    base = ("site",) if doubt.at_site else ("structures", 0)
    return with_edits(data, {(*base, *path): value for path, value in doubt.corrections[which].edits})
