"""Lock heads and dams that are simple enough to work out by hand. Water weighs 10 kN/m³."""

import math
import re

import numpy as np

from core.assessment.checks import check_structure
from tests.support.projects import faults, project_data, structure

FILL = {"backfill_unit_weight": 18, "backfill_porosity": 0.3, "backfill_friction_angle": 30}
HEAT = {
    "min_temperature": -10,
    "temperature_amplitude": 30,
    "closure_temperature": 5,
    "concrete_expansion": 1e-5,
    "expanding_length": 10,
    "subgrade_modulus": 8000,
}
SILT = {"silt_level": 4, "silt_unit_weight": 16, "silt_friction_angle": 30}
WIND = {"wind_speed": 20, "fetch": 5, "reservoir_depth": 30}


def block(name, x, length, y, width, **more):
    return {"name": name, "x": x, "length": length, "y": y, "width": width, **more}


def face(name, side, water, width=10, bottom=0, top=12, **more):
    return {"name": name, "side": side, "width": width, "bottom": bottom, "top": top, "water": water, **more}


def _merged(data, options, tables, inputs, more):
    data["options"] |= options or {}
    data["tables"] |= tables or {}
    data["inputs"] |= inputs
    return {"id": "s", "class": "CC3", **data, **(more or {})}


def head(options=None, tables=None, more=None, **inputs):
    """A solid block 20 m long, 10 m wide and 12 m high, between 10 m and 4 m of water."""
    data = {
        "type": "lock_head",
        "options": {"backfill": "none", "flotation": "yes"},
        "tables": {
            "blocks": [block("Block", 0, 20, 0, 10, bottom=0, top=12)],
            "water_faces": [face("Up", "upstream", "upper"), face("Down", "downstream", "lower")],
        },
        "inputs": {
            "length": 20,
            "width": 10,
            "base_elevation": 0,
            "concrete_unit_weight": 25,
            "friction": 0.5,
            "cohesion": 20,
            "heel_seepage": 1,
            "toe_seepage": 0,
            "upstream_level": 10,
            "tailwater_level": 4,
            "chamber_level": 7,
            "groundwater_share": 0.5,
            "water_unit_weight": 10,
            "acceleration": 0,
            "period": 0.2,
            "equipment_weight": 0,
            "equipment_position": 5,
            "equipment_elevation": 14,
        },
    }
    return _merged(data, options, tables, inputs, more)


def filled_head(options=None, side="upstream", pressure="active", **inputs):
    """With 12 m of backfill on one side, in place of the open water."""
    tables = {"water_faces": [], "backfill_faces": [face("Fill", side, "ground", pressure=pressure)]}
    return head({"backfill": "reactive", **(options or {})}, tables, **{**FILL, **HEAT, **inputs})


def corners(*points):
    return [{"x": x, "elevation": z} for x, z in points]


def zone(name, bottom, top, strength=10, unit_weight=22.4):
    return {"name": name, "bottom": bottom, "top": top, "unit_weight": unit_weight, "strength": strength}


def dam(options=None, tables=None, more=None, **inputs):
    """10 m high and full to the crest, with a crest of 1 m, a base of 8.25 m and a batter of 0.1."""
    data = {
        "type": "gravity_dam",
        "options": {"seepage_control": "none", "silt": "no", "waves": "no"},
        "tables": {"profile": corners((0, 0), (1, 10), (2, 10), (8.25, 0)), "zones": [zone("All", 0, 10)]},
        "inputs": {
            "friction": 0.75,
            "cohesion": 0,
            "rock_strength": 5,
            "upstream_level": 10,
            "tailwater_level": 0,
            "water_unit_weight": 10,
            "acceleration": 0,
            "concrete_modulus": 25000,
            "concrete_poisson": 0.2,
            "normal_level": 10,
        },
    }
    return _merged(data, options, tables, inputs, more)


def refusal(data):
    return faults(project_data(data))


class Outcome:
    """The first load combination of a structure."""

    def __init__(self, data):
        self.structure = structure(data)
        result = check_structure(self.structure)[0]
        self.values, self.working = result.values, result.working
        self.checks = {check.mode.id: check for check in result.checks}
        self.warnings = "\n".join(map(str, result.working.warnings))

    def row(self, key, table=0):
        """Vertical force, horizontal force and moment, or None where there is no such load."""
        rows = {row.id: (row.vertical, row.horizontal, row.moment) for row in self.working.tables[table].rows}
        return rows.get(key)

    def step(self, symbol):
        return next(step.result for step in self.working.steps if step.symbol == symbol)

    def margins(self, **changed):
        """R − F by mode, as a sampler sees it. The values need not lie within their physical range."""
        equations = self.structure.equations
        found = equations.evaluate({**self.values, **changed}, "trial")
        return {
            mode.id: margin.resistance - margin.load
            for mode, margin in zip(equations.modes, found, strict=True)
        }

    def least(self, **changed):
        return np.min(np.broadcast_arrays(*self.margins(**changed).values()), axis=0)


def recalculated(step):
    """What an engineer gets from the numbers printed in a step. None for a sum or a spectrum."""
    text = step.in_numbers()
    if re.search("[Σβ±]", text):
        return None
    text = re.sub(r"\|([^|]+)\|", r"abs(\1)", text)
    spelling = {"−": "-", "·": "*", "²": "**2", "^": "**", ";": ",", "√": "sqrt", "π": "pi", "°": "*pi/180"}
    return eval(text.translate(str.maketrans(spelling)), dict(vars(math)))
