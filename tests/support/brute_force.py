"""Heads and walls worked out the slow way, from their pages of the manual and with none of the product's code.

Every pressure is summed over thin slices, every weight over small cells, and Coulomb's thrust is found by
trying wedges. A force is (down, towards the toe, x from the heel, z over the base).
"""

import math
from itertools import pairwise

import numpy as np

SLICES = 1200


def middles(start, end, count=SLICES):
    step = max(end - start, 0) / count
    return start + step * (np.arange(count) + 0.5), step


def on_upright(pressure, top, width=1.0, at=0.0, lean=0.0, bottom=0.0):
    """One force for a pressure that is a function of z. It leans down by `lean` radians."""
    z, step = middles(bottom, top)
    forces = pressure(z) * step * width
    force = forces.sum()
    return force * math.sin(lean), force * math.cos(lean), at, (forces @ z) / force if force else 0.0


def wedge_coefficient(phi, delta, beta, shaking):
    """The greatest thrust of any plane wedge behind an upright of height 1, in a fill of weight 2."""
    plane = np.linspace(beta + 1e-4, math.pi / 2 - 1e-4, 20_000)
    weight = 1 / (np.tan(plane) - math.tan(beta))
    return np.max(
        weight * (np.sin(plane - phi) + shaking * np.cos(plane - phi)) / np.cos(plane - phi - delta)
    )


def vertical_stress(x, surface, water):
    buoyed = (1 - x["backfill_porosity"]) * x["water_unit_weight"]
    return lambda z: (
        x["backfill_unit_weight"] * (surface - z) - buoyed * np.clip(min(water, surface) - z, 0, None)
    )


def reactive(x, stress, reserve, length):
    coldest = x["min_temperature"]
    warming = coldest + x["temperature_amplitude"] - min(coldest, x["closure_temperature"])
    pressure = x["subgrade_modulus"] * x["concrete_expansion"] * warming * length
    return lambda z: np.minimum(pressure, reserve * stress(z))


def water_forces(x, level, top, width, side, shaking):
    """Still, and shaken. `side` is 1 at the heel, and `shaking` has the sign of the earthquake's way."""
    gamma = x["water_unit_weight"]
    still = on_upright(lambda z: side * gamma * np.clip(level - z, 0, None), top, width)
    shaken = on_upright(
        lambda z: 0.8145 * shaking * gamma * np.sqrt(max(level, 0) * np.clip(level - z, 0, None)), top, width
    )
    return [still, shaken]


def bearing_capacity(x, normal, shear, length, width):
    phi, c = math.radians(x["soil_friction_angle"]), x["soil_cohesion"]
    tan = math.tan(phi)
    n_q = math.exp(math.pi * tan) * math.tan(math.pi / 4 + phi / 2) ** 2
    n_c, n_gamma = (n_q - 1) / tan, 2 * (n_q - 1) * tan
    short, long = sorted((length, width or math.inf))
    area, m = length * (width or 1), (2 + length / width) / (1 + length / width) if width else 2
    s_q, t = 1 + short / long * math.sin(phi), max(1 - abs(shear) / (normal + area * c / tan), 0)
    terms = (
        c * n_c * (s_q * n_q - 1) / (n_q - 1) * (t**m - (1 - t**m) / (n_c * tan)),
        x["surcharge"] * n_q * s_q * t**m,
        x["soil_unit_weight"] * short * n_gamma * (1 - 0.3 * short / long) * t ** (m + 1) / 2,
    )
    return area * max(sum(terms), 0)


def margins(x, forces_of, span, width):
    """The least R − F in sliding and in bearing on soil, and the least net moment about either edge."""
    sliding, bearing, about = [], [], {1: [], -1: []}
    for way in (1, -1):
        for heave in (1, -1):
            down, ahead, at, height = np.array(forces_of(way, heave)).T
            normal, shear = down.sum(), ahead.sum()
            from_heel = down @ at + ahead @ height
            about[way].append(normal * span - from_heel if way > 0 else from_heel)
            sliding.append(normal * x["friction"] - way * shear)
            length = span - 2 * abs(from_heel / normal - span / 2)
            bearing.append((bearing_capacity(x, normal, shear, length, width) if length > 0 else 0) - normal)
    return {
        "sliding": min(sliding),
        "overturning": min(min(about[1]), 2 * min(about[-1])),
        "bearing": min(bearing),
    }


def shaken(x, masses, way, heave):
    """Weights (force, x, z), with their inertia on the plateau of the spectrum."""
    share = 2.5 * x["seismic_reduction"] * x["acceleration"]
    return [(g * (1 - heave * share * x["vertical_share"]), g * share * way, at, z) for g, at, z in masses]


def wall_margins(x, corners):
    """The base is at 0, with its heel at x = 0. Each level cuts the section in one piece."""
    span, top, gamma = corners[-1][0], max(z for _x, z in corners), x["water_unit_weight"]
    ground, chamber, level = x["groundwater_level"], x["chamber_level"], x["fill_level"]
    phi, beta, delta = (
        math.radians(x[name]) for name in ("backfill_friction_angle", "fill_slope", "wall_friction_angle")
    )

    def cut(z):
        sides = [(a, b) for a, b in pairwise(corners) if min(a[1], b[1]) < z <= max(a[1], b[1])]
        return sorted(a[0] + (b[0] - a[0]) * (z - a[1]) / (b[1] - a[1]) for a, b in sides)

    reach = cut(level)[0]
    surface = level + reach * math.tan(beta)
    stops = sorted({0, level, surface, ground, chamber, *(z for _x, z in corners)})
    masses, waters = [], []
    for low, high in pairwise(stops):
        elevations, step = middles(low, high, 60)
        for z in elevations:
            back, front = cut(z) if z < top else (reach, span)
            filled = back if z < level else max(surface - z, 0) / max(math.tan(beta), 1e-12)
            unit = x["backfill_unit_weight"] + (z < ground) * x["backfill_porosity"] * gamma
            masses.append((unit * filled * step, filled / 2, z))
            if z < top:
                masses.append((x["concrete_unit_weight"] * (front - back) * step, (front + back) / 2, z))
                waters.append(((z < ground) * gamma * (back - filled) * step, 0, (back + filled) / 2, z))
                waters.append(((z < chamber) * gamma * (span - front) * step, 0, (span + front) / 2, z))
    along, step = middles(0, span, 200)
    waters += [(-gamma * (ground + (chamber - ground) * at / span) * step, 0, at, 0) for at in along]
    stress, active = vertical_stress(x, surface, ground), wedge_coefficient(phi, delta, beta, 0)

    def forces(way, heave):
        shaking = way * x["seismic_reduction"] * x["acceleration"]
        coefficient, live = wedge_coefficient(phi, delta, beta, shaking), x["live_load"] * (way > 0)
        found = [on_upright(lambda z: coefficient * (stress(z) + live), surface, lean=delta)]
        if way > 0:
            reserve = math.tan(math.pi / 4 + phi / 2) ** 2 - active * math.cos(delta)
            found += [
                on_upright(reactive(x, stress, reserve, x["expanding_length"]), surface),
                (0, x["ship_pull"], 0, top),
            ]
        else:
            found.append((0, -x["ship_impact"], 0, chamber))
        found += water_forces(x, ground, top, 1, 1, shaking) + water_forces(x, chamber, top, 1, -1, shaking)
        return found + waters + shaken(x, masses, way, heave)

    return margins(x, forces, span, None)


def head_margins(x, *, along, upper):
    """A head by its sizes on a base at 0, with the same fill on both sides."""
    length, width, chamber, top, floor = (
        x[name] for name in ("length", "width", "chamber_width", "top_elevation", "floor_thickness")
    )
    pool, tail, gamma, fill = (
        x["upstream_level"],
        x["tailwater_level"],
        x["water_unit_weight"],
        x["fill_level"],
    )
    ground = tail + x["groundwater_share"] * (pool - tail)
    above, below = (pool, x["chamber_level"]) if upper else (x["chamber_level"], tail)
    gate, sill = length * x["gate_share"], x["sill_elevation"] if upper else floor
    ledges, step = width - chamber - 2 * x["wall_thickness"], floor + x["ledge_height"]
    span, breadth = (length, width) if along else (width, length)

    def prism(unit, start, end, across, low, high):
        return (
            unit * (end - start) * across * max(high - low, 0),
            (start + end) / 2 if along else width / 2,
            (low + high) / 2,
        )

    concrete = x["concrete_unit_weight"]
    pores = prism(x["backfill_porosity"] * gamma, 0, length, ledges, step, min(ground, fill))
    masses = [
        prism(concrete, 0, length, width, 0, floor),
        prism(concrete, 0, length, 2 * x["wall_thickness"], floor, top),
        prism(concrete, 0, length, ledges, floor, step),
        prism(concrete, 0, gate, chamber, floor, sill),
        prism(x["backfill_unit_weight"], 0, length, ledges, step, fill),
        (*pores[:2], (step + fill) / 2),
        (x["equipment_weight"], gate if along else width / 2, top),
    ]
    standing = (
        prism(gamma, 0, gate, chamber, sill, above),
        prism(gamma, gate, length, chamber, floor, below),
        prism(gamma, 0, length, ledges, fill, ground),
    )
    waters = [(force, 0, at, z) for force, at, z in standing]
    points, piece = middles(0, span, 200)
    shares = x["heel_seepage"] + (x["toe_seepage"] - x["heel_seepage"]) * points / span
    heads = tail + x["uplift_factor"] * shares * (pool - tail)
    waters += [(-gamma * head * piece * breadth, 0, at, 0) for head, at in zip(heads, points, strict=True)]
    phi, stress = math.radians(x["backfill_friction_angle"]), vertical_stress(x, fill, ground)
    active = wedge_coefficient(phi, 0, 0, 0)
    flanks = width - chamber
    faces = [(1, above, chamber), (-1, below, chamber), (1, ground, flanks), (-1, tail, flanks)]
    faces, fills = (
        (faces, {1: flanks})
        if along
        else ([(1, ground, length), (-1, ground, length)], {1: length, -1: length})
    )

    def forces(way, heave):
        shaking = way * x["seismic_reduction"] * x["acceleration"]
        found = [
            force for side, level, size in faces for force in water_forces(x, level, top, size, side, shaking)
        ]
        for side, size in fills.items():
            found.append(on_upright(stress, fill, side * size * wedge_coefficient(phi, 0, 0, side * shaking)))
            if side == way:
                found.append(
                    on_upright(reactive(x, stress, 1 / active - active, span / 2), fill, side * size)
                )
        return found + waters + shaken(x, masses, way, heave)

    return margins(x, forces, span, breadth)
