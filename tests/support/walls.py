"""Walls that are simple enough to work out by hand."""

from tests.support.massive import corners


def wall(options=None, tables=None, more=None, **inputs):
    """An L, 6 m wide and 8 m high: a slab 1 m thick, and a stem from 4 to 5 m. Water weighs 10 kN/m³."""
    profile = corners((0, 0), (0, 1), (4, 1), (4, 8), (5, 8), (5, 1), (6, 1), (6, 0))
    return {
        "id": "s",
        "type": "wall",
        "class": "CC3",
        "options": {"foundation": "soil", **(options or {})},
        "tables": {"profile": profile, **(tables or {})},
        "inputs": {
            "concrete_unit_weight": 25,
            "friction": 0.5,
            "fill_level": 8,
            "fill_slope": 0,
            "backfill_unit_weight": 18,
            "backfill_porosity": 0.3,
            "backfill_friction_angle": 30,
            "groundwater_level": 0,
            "chamber_level": 0,
            "water_unit_weight": 10,
            **inputs,
        },
        **(more or {}),
    }
