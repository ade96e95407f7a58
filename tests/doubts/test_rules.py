"""Each rule on further samples of its kind, and on sound inputs that resemble them."""

import pytest

import resources
from core.assessment.doubts import doubts_about
from core.project import storage
from core.project.free_tables import with_free_tables
from core.project.json_data import value_at, with_edits
from core.project.project import review
from core.project.starting_values import StartingValues
from core.project.templates import new_structure, new_zoned_site
from core.structures.catalogue import TYPES
from core.structures.declarations import Choice
from tests.support.doubts import at_site, changed, corrected, doubts, keys, new, only_doubt
from tests.support.projects import SAMPLES, formula, normal, project_data, sample

SOUND = [
    *resources.EXAMPLES.glob("*.hrisk"),
    *(SAMPLES / "saved").glob("project-*.hrisk"),
    *(SAMPLES / f"{name}.hrisk" for name in ("benchmarks", "penstock", "tunnel")),
]
ANNUAL = {"basis": "annual_max"}
TABLE = {"law": "table", "exceedance": [[0.9, 8], [0.5, 10], [0.1, 12]]}


def own(resistance, load, **inputs):
    return project_data(formula(resistance, load, inputs))


def law(name, mean, sd, **more):
    return {"law": name, "mean": mean, "sd": sd, **more}


@pytest.mark.parametrize("path", sorted(SOUND), ids=lambda path: path.stem)
def test_no_example_or_sound_sample_raises_a_doubt(path):
    data = storage.read_data(path)
    structures = [] if storage.is_cascade(data) else review(data).ready
    assert not [doubt.key for structure in structures for doubt in doubts_about(structure)]


@pytest.mark.parametrize("site", [True, False])
@pytest.mark.parametrize("type_id", TYPES)
def test_no_new_structure_raises_a_doubt(type_id, site):
    assert not keys(new(type_id, site))


@pytest.mark.parametrize(
    ("name", "typed", "meant", "named"),
    [
        ("steel_strength", 365_000, 365, "kPa"),
        ("concrete_tensile_strength", 18.35, 1.8, "kgf/cm²"),
        ("steel_modulus", 200, 200_000, "GPa"),
        ("steel_area", 4926, 49.26, "mm²/m"),
        ("overbreak", 100, 0.1, "mm"),
        ("sound_speed", 130, 1300, "decimal mark"),
    ],
)
def test_a_slip_of_units_is_named_and_corrected(name, typed, meant, named):
    data = changed(sample("tunnel"), **{name: typed})
    doubt = only_doubt(data, f"unusual_value:{name}")
    assert named in str(doubt.message)
    assert corrected(data, doubt)["structures"][0]["inputs"][name] == meant


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (normal(430_000, 25_000, design=365_000), normal(430, 25, design=365)),
        (normal(430_000, 25, design=365), normal(430, 25, design=365)),
        (normal(430, 25, design=365_000), normal(430, 25, design=365)),
    ],
)
def test_the_correction_of_a_law_moves_only_what_slipped(typed, meant):
    data = changed(sample("tunnel"), steel_strength=typed)
    mended = corrected(data, only_doubt(data, "unusual_value:steel_strength"))
    assert mended["structures"][0]["inputs"]["steel_strength"] == meant


def test_a_lost_sign_is_restored():
    data = changed(sample("penstock"), winter_air=normal(32.5, 4.62, basis="annual_min"))
    mended = corrected(data, only_doubt(data, "unusual_value:winter_air"))
    assert mended["structures"][0]["inputs"]["winter_air"]["mean"] == -32.5
    assert keys(changed(sample("penstock"), winter_closure=16.5)) == ["out_of_proportion:winter_closure"]


@pytest.mark.parametrize(
    ("path", "typed", "meant"),
    [
        (("factors", "gamma_n"), 0.125, 1.25),
        (("factors", "gamma_lc", "special"), 90, 0.9),
        (("factors", "gamma_c", "steel"), 11, 1.1),
        (("factors", "allowable"), 0.005, 5e-5),
        (("combinations", 1, "gamma_c", "steel"), 9, 0.9),
        (("combinations", 0, "values", "water_hammer"), 178, 0.178),
        (("service_life",), 1000, 100),
    ],
)
def test_factors_and_combinations_have_ranges_too(path, typed, meant):
    data = changed(sample("tunnel"), {path: typed})
    (doubt,) = doubts(data)
    assert (doubt.code, doubt.path) == ("unusual_value", path)
    assert value_at(corrected(data, doubt)["structures"][0], path) == meant


def test_an_own_formula_is_checked_by_its_units():
    data = changed(own("g * R", "10", g=2.4, R=normal(10, 1)), {("units", "g"): "кН/м3"})
    assert "t/m³" in str(only_doubt(data, "unusual_value:g").message)


def test_levels_out_of_order():
    assert "level_order:axis_elevation" in keys(changed(sample("tunnel"), axis_elevation=646))
    assert "level_order:tailwater_level" in keys(changed(new("gravity_dam"), tailwater_level=108))
    assert "level_order:check_level" in keys(at_site(new("penstock"), check_level=99.5))
    data = with_edits(new("gravity_dam"), {("site", "tables", "tailwater", 1, "tailwater"): 890})
    assert "level_order:tailwater.2.tailwater" in keys(data)


def test_the_site_raises_doubts_only_for_the_structures_that_use_it():
    wind = law("gumbel", 18, 3)
    assert not keys(at_site(new("penstock"), wind_speed=wind))
    data = at_site(changed(new("gravity_dam"), {("options", "waves"): "yes"}), wind_speed=wind)
    doubt = only_doubt(data, "drawn_once:wind_speed")
    assert corrected(data, doubt)["site"]["inputs"]["wind_speed"] == wind | ANNUAL


def test_a_pool_is_known_in_an_own_formula():
    pool = law("gumbel", 12, 0.4)
    assert keys(at_site(own("20", "h", h={"site": "upstream_level"}), upstream_level=pool)) == [
        "drawn_once:h"
    ]
    assert keys(own("20", "upstream_level", upstream_level=pool)) == ["drawn_once:upstream_level"]
    assert not keys(own("20", "h", h=pool))


@pytest.mark.parametrize(
    ("resistance", "load", "x", "code"),
    [
        ("x", "5", TABLE, "law_end"),
        ("x", "5", TABLE | {"lower": 0}, "law_end"),
        ("20", "100 / x", TABLE, "law_end"),
        ("x", "5", TABLE | {"basis": "annual_min"}, "law_end"),
        ("x", "5", TABLE | {"lower": 8}, None),
        ("x", "5", TABLE | {"extend": "both"}, None),
        ("20", "x", TABLE, None),
        ("20", "x", law("pearson3", 10, 2, skew=-1), "law_end"),
        ("20", "x", law("pearson3", 10, 2, skew=1), None),
        ("x", "5", law("pearson3", 10, 1, skew=1), "law_end"),
        ("x", "5", law("gamma", 10, 4), None),
        ("x", "5", law("lognormal", 10, 2), None),
        ("x", "5", {"law": "uniform", "lower": 8, "upper": 12}, None),
        ("30", "x", {"law": "gev", "location": 10, "scale": 2, "shape": 0.05}, "law_end"),
        ("30", "x", {"law": "gev", "location": 10, "scale": 2, "shape": 0.2, "upper": 19}, None),
        ("30", "x", {"law": "gev", "location": 10, "scale": 2, "shape": -0.1}, None),
        ("x", "5", law("gumbel", 10, 1), "wrong_tail"),
        ("x", "5", {"law": "gev", "location": 10, "scale": 1, "shape": -0.1}, "wrong_tail"),
        ("20", "x", law("gumbel_min", 10, 1, **ANNUAL), "wrong_tail"),
        ("20", "x", law("weibull", 10, 1), "wrong_tail"),
        ("30", "x", {"law": "weibull", "scale": 10, "shape": 2}, None),
        ("x", "5", law("weibull", 10, 1), None),
        ("20", "-x", law("gumbel_min", -10, 1, basis="annual_min"), None),
        ("20", "x", normal(10, 1, basis="annual_min"), "helpful_extreme"),
        ("20", "100 / x", law("gumbel", 10, 1, **ANNUAL), "helpful_extreme"),
        ("20", "x", normal(10, 1, **ANNUAL), None),
        ("20", "x", {"law": "normal", "mean": 10, "cv": 2}, "scatter"),
        ("20", "x", {"law": "lognormal", "mean": 1, "cv": 1.2}, None),
        ("x", "5", normal(10, 1, change_per_year=-0.2), "fast_change"),
        ("x", "5", normal(10, 1, change_per_year=-0.002), None),
        ("x", "5", normal(10, 1, design=12), "design_against_law"),
        ("x", "5", normal(10, 1, design={"fractile": 0.95}), "design_against_law"),
        ("x", "5", normal(10, 1, design={"factor": 0.08}), "design_against_law"),
        ("x", "5", normal(20, 1, design=8), "design_against_law"),
        ("x", "5", normal(10, 1, design=6), None),
        ("x", "5", normal(10, 0.1, design={"factor": 0.9}), None),
        ("20", "x", normal(10, 1, design=8), "design_against_law"),
        ("20", "x", normal(10, 1, design=12), None),
        ("20", "x", normal(10, 1, design=16, **ANNUAL), "design_against_law"),
        ("20", "x", normal(10, 1, design=1, **ANNUAL), "design_against_law"),
        ("20", "x", normal(10, 1, design=13.7, **ANNUAL), None),
    ],
)
def test_a_law_against_the_side_that_is_dangerous(resistance, load, x, code):
    data = own(resistance + " * y", load, x=x, y=normal(1, 0.05))
    assert keys(data) == ([f"{code}:x"] if code else [])
    for doubt in doubts(data):
        for which in range(len(doubt.corrections)):
            assert doubt.key not in keys(corrected(data, doubt, which))


def test_a_deviation_typed_for_a_coefficient_of_variation():
    for typed in (normal(3000, 0.15), {"law": "normal", "mean": 3000, "cv": 0.0015}):
        data = changed(sample("tunnel"), rock_resistance=typed)
        mended = corrected(data, only_doubt(data, "scatter:rock_resistance"))
        assert mended["structures"][0]["inputs"]["rock_resistance"] == {
            "law": "normal",
            "mean": 3000,
            "cv": 0.15,
        }


def test_a_combination_that_its_law_never_reaches():
    flood = ("combinations", 1, "values", "upstream_level")
    assert (
        only_doubt(changed(sample("penstock"), {flood: 554.5}), "design_against_law:upstream_level").path
        == flood
    )
    hammer = ("combinations", 1, "values", "water_hammer")
    assert keys(changed(sample("tunnel"), {hammer: 0.5})) == ["design_against_law:water_hammer"]
    assert keys(changed(sample("tunnel"), acceleration=0)) == ["event_not_drawn:acceleration"]


@pytest.mark.parametrize(
    ("design", "is_doubted"), [(0.005, True), (0.05, False), (0.14, False), (0.15, True)]
)
def test_a_design_earthquake_against_its_law(design, is_doubted):
    data = changed(sample("tunnel"), {("combinations", 2, "values", "acceleration"): design})
    assert keys(data) == ["design_against_law:acceleration"] * is_doubted


def test_a_maximum_earthquake_may_be_rarer_than_the_design_one():
    # By the law, 0.17 g returns in exp(√85) = 10,000 years, and 0.2 g in 22,000.
    def with_maximum(acceleration):
        maximum = {
            "name": "Maximum",
            "kind": "special",
            "gamma_n": 1.1,
            "values": {"acceleration": acceleration},
        }
        return changed(sample("tunnel"), {("combinations", 3): maximum})

    assert not keys(with_maximum(0.17))
    assert only_doubt(with_maximum(0.2), "design_against_law:acceleration").path[:2] == ("combinations", 3)


@pytest.mark.parametrize(
    ("basic", "special", "doubted"),
    [
        ({}, {"R": 3000}, "R"),
        ({}, {"R": 375}, None),
        ({}, {"F": 16}, None),
        ({"F": 16}, {"F": 20}, "F"),
        ({}, {"F": 400}, "F"),
    ],
)
def test_a_combination_against_a_law_drawn_once(basic, special, doubted):
    combinations = [
        {"name": "A", "kind": "basic", "values": basic},
        {"name": "B", "kind": "special", "values": special},
    ]
    data = changed(own("R", "F", R=normal(300, 10), F=normal(160, 25)), {("combinations",): combinations})
    assert keys(data) == ([f"design_against_law:{doubted}"] if doubted else [])


def test_the_site_is_checked_against_itself_without_any_combination():
    data = changed(new("tunnel_lining"), {("combinations",): None})
    assert not keys(data)
    assert keys(at_site(data, design_acceleration=0.2)) == ["design_against_law:acceleration"]
    assert keys(at_site(data, check_level=104)) == ["design_against_law:upstream_level"]
    assert keys(at_site(data, check_level=99)) == ["level_order:check_level"]


def test_a_normal_level_raised_without_its_law():
    doubt = only_doubt(at_site(new("penstock"), normal_level=101), "design_against_law:upstream_level")
    assert doubt.path == ("inputs", "normal_level")


@pytest.mark.parametrize("type_id", TYPES)
def test_no_choice_of_one_option_raises_a_doubt(type_id):
    project = {**new(type_id), "site": new_zoned_site()}
    site = review(project).site
    start = new_structure(type_id, project_data(), site)
    for choice in (field for field in TYPES[type_id].fields if isinstance(field, Choice)):
        for value in choice.values:
            chosen = with_edits(start, {("options", choice.name): value})
            chosen = with_free_tables(review({**project, "structures": [start]}).structures[0], chosen)
            chosen = StartingValues(TYPES[type_id]).followed(start, chosen, site, is_new=True)
            found = [key for key in keys({**project, "structures": [chosen]}) if not key.startswith("crack_")]
            assert not found, (choice.name, value)


def test_a_design_earthquake_against_its_seismic_sources():
    data = sample("saved/project-1")
    data["structures"] = data["structures"][3:]
    assert keys(at_site(data, design_acceleration=0.2)) == ["design_against_law:acceleration"]


def test_a_law_that_no_mode_uses_is_nothing_random():
    assert keys(own("10", "5", x=normal(1, 1))) == ["nothing_random:mode"]
    assert not keys(own("10", "5 + 9 * (x > 6)", x=normal(0, 1)))
