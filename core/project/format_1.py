"""All that release 1.0.0 can read. This vocabulary is frozen: whatever lies outside it needs format 2.

A shape tells whether a piece of JSON keeps to the vocabulary. It passes values that are merely wrong
or unfinished, since 1.0.0 opens those too and marks their fields.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping
from typing import Any

from core.project.json_data import as_dict, as_list

Shape = Callable[[Any], bool]


def _plain(value: Any) -> bool:
    return all(map(_plain, value)) if isinstance(value, list) else not isinstance(value, dict)


def _one_of(words: str) -> Shape:
    return lambda value: value in words.split() if isinstance(value, str) else _plain(value)


def _keys(plain: str = "", /, **shaped: Shape) -> Shape:
    shapes = dict.fromkeys(plain.split(), _plain) | shaped
    return lambda data: all(key in shapes and shapes[key](value) for key, value in as_dict(data).items())


def _each(shape: Shape) -> Shape:
    """Of a list, or of an object whose keys are the user's own."""
    return lambda data: all(map(shape, as_list(data) or as_dict(data).values()))


_FITTED = "normal lognormal gumbel gamma pearson3 weibull gev"
_BASIS = _one_of("lifetime annual_max annual_min")
_VALUE = _keys(
    "site mean sd cv skew location scale shape values exceedance lower upper design driver",
    law=_one_of(f"{_FITTED} uniform discrete table"),
    basis=_BASIS,
)
_FORM = {
    "correlations": _plain,
    "sources": _each(_one_of("design measured published assumed calibrated")),
    "notes": _each(_plain),
    "confirmed": _plain,
}


def _type(
    required: str,
    optional: str = "",
    fixed: str = "",
    options: Mapping[str, str] | None = None,
    required_with: Mapping[tuple[str, str], str] | None = None,
    **tables: Shape,
) -> Shape:
    """`required_with` holds the inputs that some values of an option call for. The first value is its default."""
    choices, conditional = options or {}, required_with or {}
    names = " ".join((required, optional, *conditional.values())).split()
    inputs = _keys(**{name: _plain if name in fixed.split() else _VALUE for name in names})
    known_options = _keys(**{name: _one_of(values) for name, values in choices.items()})
    known_tables = _keys(**{name: _each(row) for name, row in tables.items()})

    def fits(data: Any) -> bool:
        chosen = {name: values.split()[0] for name, values in choices.items()} | as_dict(data.get("options"))
        needed = [each for (name, values), each in conditional.items() if chosen[name] in values.split()]
        return (
            as_dict(data.get("inputs")).keys() >= set(" ".join((required, *needed)).split())
            and inputs(data.get("inputs"))
            and known_options(data.get("options"))
            and known_tables(data.get("tables"))
        )

    return fits


_PLAN = "name x length y width"
_SIDE = _one_of("upstream downstream left right")
_WATER = _one_of("upper lower chamber ground")
_GROUNDWATER = _one_of("upper lower chamber ground dry")
_OWN_LOAD = _keys("name position elevation", vertical=_VALUE, horizontal=_VALUE)
_TENSION = (
    "tension_basic tension_special_body tension_special_contact tension_seismic_body tension_seismic_contact"
)

# fmt: off
_TYPES: dict[str, Shape] = {
    "lock_head": _type(
        "length width base_elevation concrete_unit_weight friction heel_seepage toe_seepage upstream_level tailwater_level "
        "chamber_level acceleration period equipment_weight equipment_position equipment_elevation",
        "base_angle uplift_factor water_unit_weight seismic_reduction added_weight",
        "length width base_elevation base_angle period equipment_position equipment_elevation",
        {"direction": "along across", "flotation": "no yes", "foundation": "rock soil", "groundwater": "share level",
         "backfill": "reactive plain none", "soil_category": "I II III"},
        {
            ("foundation", "rock"): "cohesion",
            ("groundwater", "share"): "groundwater_share",
            ("groundwater", "level"): "groundwater_level",
            ("backfill", "reactive plain"): "backfill_unit_weight backfill_porosity backfill_friction_angle",
            ("backfill", "reactive"): "min_temperature temperature_amplitude closure_temperature concrete_expansion "
                                      "expanding_length subgrade_modulus",
        },
        blocks=_keys(f"{_PLAN} bottom top", kind=_one_of("concrete void")),
        water_faces=_keys("name width bottom top", side=_SIDE, water=_WATER),
        water_areas=_keys(f"{_PLAN} floor", water=_WATER),
        backfill_faces=_keys("name width bottom top", side=_SIDE, water=_GROUNDWATER, pressure=_one_of("active rest")),
        backfill_blocks=_keys(f"{_PLAN} bottom top", water=_GROUNDWATER),
        own_loads=_OWN_LOAD,
    ),
    "gravity_dam": _type(
        "friction cohesion rock_strength upstream_level tailwater_level acceleration concrete_modulus concrete_poisson normal_level",
        "weight_factor joint_friction joint_cohesion body_drain_ratio water_unit_weight uplift_factor seismic_reduction "
        f"bridge_weight live_load added_weight curtain_ratio drain_ratio wave_ratio {_TENSION}",
        f"concrete_modulus concrete_poisson normal_level curtain_distance drain_distance {_TENSION}",
        {"seepage_control": "both curtain drains none", "silt": "yes no", "waves": "yes no", "soil_category": "I II III"},
        {
            ("seepage_control", "both curtain"): "curtain_distance",
            ("seepage_control", "both drains"): "drain_distance",
            ("silt", "yes"): "silt_level silt_unit_weight silt_friction_angle",
            ("waves", "yes"): "wind_speed fetch reservoir_depth",
        },
        profile=_keys("x elevation"),
        zones=_keys("name bottom top unit_weight", strength=_VALUE),
        sections=_keys("elevation drain_distance"),
        own_loads=_OWN_LOAD,
    ),
    "penstock": _type(
        "axis_elevation shell_radius shell_thickness inner_steel_radius inner_steel_area outer_steel_radius outer_steel_area "
        "outer_radius upstream_level surge_ratio shell_strength inner_steel_strength outer_steel_strength shell_modulus "
        "shell_poisson steel_modulus concrete_tensile_strength steel_expansion concrete_conductivity surface_heat_transfer "
        "summer_air summer_water winter_air winter_water summer_closure winter_closure",
        "water_unit_weight",
    ),
    "tunnel_lining": _type(
        "axis_elevation inner_radius outer_radius overbreak steel_radius steel_area upstream_level water_hammer pulsation "
        "steel_strength steel_modulus concrete_tensile_strength rock_resistance acceleration",
        "water_unit_weight sound_speed ground_period",
    ),
}
# fmt: on

_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|([^\W\d]\w*)(\s*\()?|([<>=!]=|\S)")
_SIGNS = {"+", "-", "−", "*", "/", "^", "<", "<=", ">", ">=", "==", "!="}
# The commas that each function takes.
_COMMAS = {
    "min": range(1, 10**6),
    "max": range(1, 10**6),
    "where": range(2, 3),
    **dict.fromkeys(("", "abs", "sqrt", "exp", "log", "log10", "sin", "cos", "tan", "radians"), range(1)),
}


def _expression(text: Any, names: Collection[str]) -> bool:
    if not isinstance(text, str):
        return _plain(text)
    brackets = [("", 0)]  # each open one, with its function and its commas so far
    for name, is_call, sign in _TOKEN.findall(text):
        if is_call or sign == "(":
            brackets.append((name, 0))
        elif sign == ",":
            brackets[-1] = (brackets[-1][0], brackets[-1][1] + 1)
        elif sign == ")" and len(brackets) > 1:
            function, commas = brackets.pop()
            if commas not in _COMMAS.get(function, ()):
                return False
        elif (name and name not in names) or (sign and sign not in _SIGNS):
            return False
    return brackets[0][1] == 0 and not re.search(r"<\s*>", text)


def _own_formulas(data: Any) -> bool:
    names = {"pi", *as_dict(data.get("inputs")), *as_dict(data.get("define"))}

    def expression(text: Any) -> bool:
        return _expression(text, names)

    return (
        _each(_VALUE)(data.get("inputs"))
        and _each(expression)(data.get("define"))
        and _each(_keys(resistance=expression, load=expression))(data.get("modes"))
        and not (data.get("options") or data.get("tables"))
    )


def _by_type(_data: Any) -> bool:
    return True


_BY_NAME = _each(_plain)
_STRUCTURE = _keys(
    "id type class name description service_life",
    combinations=_each(
        _keys("name", kind=_one_of("basic special"), values=_each(_keys("site")), gamma_c=_BY_NAME)
    ),
    factors=_keys("gamma_n allowable", gamma_lc=_keys("basic special"), gamma_c=_BY_NAME),
    units=_BY_NAME,
    **dict.fromkeys(("inputs", "options", "tables", "define", "modes"), _by_type),
    **_FORM,
)


def _structure(data: Any) -> bool:
    if not isinstance(as_dict(data).get("type"), str):
        return True
    of_type = {**_TYPES, "formula": _own_formulas}.get(data["type"])
    return bool(of_type and _STRUCTURE(data) and of_type(data))


_FILE = _keys(
    "format version name description default_class projects temperature_correlation",
    title_block=_keys("office author checker"),
    settings=_keys(
        "precision seed trials max_trials",
        basis=_one_of("lifetime single_year"),
        method=_one_of("auto mc importance form"),
    ),
    results=lambda _results: True,  # 1.0.0 drops those that it cannot read, and they can be run again
    site=_keys(
        inputs=_each(_VALUE),
        options=_keys(),
        tables=_keys(
            tailwater=_each(_keys("pool tailwater")),
            seismic_sources=_each(
                _keys("name depth distance", intensity=_VALUE, kind=_one_of("crustal deep"))
            ),
        ),
        **_FORM,
    ),
    structures=_each(_structure),
    series=_each(
        _keys(
            "id name unit source values labels",
            basis=_BASIS,
            law=_one_of(_FITTED),
            method=_one_of("moments mle"),
        )
    ),
    earth_dams=_each(
        _keys(
            "id name source dams earlier_events first_year interval events recent horizon bands",
            indicators=_each(_keys("name unit values mean sd bands")),
        )
    ),
)


def fits_format_1(data: Mapping[str, Any]) -> bool:
    return _FILE(data)
