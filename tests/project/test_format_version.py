"""A file says version 2 exactly when release 1.0.0 would not understand it."""

import pytest

import resources
from core.project import storage
from core.project.json_data import with_edits
from core.project.project import load_project
from tests.support.projects import SAMPLES, sample

HEAD, DAM, PENSTOCK, OWN = (("structures", index) for index in (0, 1, 2, 4))
FORMULA = (*OWN, "modes", "Strength", "load")


def saved_version(data):
    return storage.parse(storage.serialise(data))["version"]


@pytest.mark.parametrize(
    "name", ["saved/project-1", "saved/cascade-1", "faults", "benchmarks", "comma_in_min"]
)
def test_a_file_that_uses_nothing_new_stays_as_it_is(name):
    assert saved_version(sample(name)) == saved_version({**sample(name), "version": 2}) == 1


@pytest.mark.parametrize(
    ("path", "value", "version"),
    [
        ((*HEAD, "accepted"), {"a:b": "reason"}, 2),
        ((*HEAD, "variant_of"), "gravity_dam", 2),
        ((*HEAD, "type"), "wall", 2),
        ((*HEAD, "options", "bearing"), "no", 2),
        ((*HEAD, "options", "foundation"), "soil", 1),
        ((*HEAD, "inputs", "surcharge"), 20, 2),
        ((*HEAD, "inputs", "period"), None, 2),
        ((*HEAD, "inputs", "period"), "", 1),
        ((*HEAD, "inputs", "groundwater_level"), None, 1),
        ((*HEAD, "inputs", "friction", "design"), {"factor": 0.8}, 2),
        ((*HEAD, "inputs", "friction", "design"), 0.5, 1),
        ((*HEAD, "inputs", "friction", "law"), "gumbel_min", 2),
        ((*HEAD, "combinations", 0, "gamma_n"), 1.1, 2),
        ((*HEAD, "factors", "gamma_f"), {"weight": 0.95}, 2),
        ((*DAM, "tables", "zones", 0, "strength", "sample_size"), 30, 2),
        ((*DAM, "tables", "anchors"), [], 2),
        ((*PENSTOCK, "inputs", "upstream_level"), 50, 1),
        (("site", "inputs", "upstream_level", "extend"), "both", 2),
        (("site", "inputs", "my_own"), {"law": "normal", "mean": 1, "sd": 1}, 1),
        (("settings", "basis"), "year_by_year", 2),
        (("series", 0, "law"), "kritsky_menkel", 2),
        (FORMULA, "max(F, 1,5) + where(G >= 2e3, sqrt (R), -pi) ** .5", 1),
        (FORMULA, "=F", 2),
        (FORMULA, "max(F; 1)", 2),
        (FORMULA, "1,5 * F", 2),
        (FORMULA, "sqrt(1,5) * F", 2),
        (FORMULA, "ln(F)", 2),
        (FORMULA, "MAX(F, 1)", 2),
        (FORMULA, "f", 2),
        (FORMULA, "F * (R <> 1)", 2),
    ],
)
def test_anything_new_makes_it_version_2(path, value, version):
    assert saved_version(with_edits(sample("saved/project-1"), {path: value})) == version


@pytest.mark.parametrize("version", [1, 2])
def test_new_keys_are_read_under_either_version(version, tmp_path):
    text = (SAMPLES / "tunnel.hrisk").read_text("utf-8").replace('"version": 1', f'"version": {version}')
    (tmp_path / "a.hrisk").write_text(text.replace('"design": 365', '"design": {"factor": 0.8}'), "utf-8")
    assert (
        load_project(tmp_path / "a.hrisk").structures[0].variables["steel_strength"].law.design_value == 344
    )


def test_each_bundled_example_says_the_version_that_it_needs():
    examples = {path.stem: storage.read_data(path) for path in resources.EXAMPLES.glob("*.hrisk")}
    assert [name for name, data in examples.items() if data["version"] != saved_version(data)] == []
