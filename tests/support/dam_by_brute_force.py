"""A gravity dam worked out the slow way, with none of the program's formulas.

Pressures are summed over many short pieces of the outline, weights over thin layers, and a crack is walked
in small steps from the heel. Moments are taken about the middle of each plane.
"""

import math
from itertools import pairwise

import numpy as np

from tests.support.massive import corners, dam, zone

PIECES = 1500


def random_dam(random):
    """Two faces with bends, two concretes, and every load that needs no modes of vibration."""
    height = random.uniform(15, 90)
    levels = np.array([0, *np.sort(random.uniform(0.3, 0.9, 3)), 1]) * height
    front = np.cumsum([0, *(np.diff(levels) * random.choice([0, 0.05, 0.15, -0.05], 4))])
    widths = (height - levels) * random.uniform(0.55, 0.85) * random.uniform(0.9, 1.1, 5) + 0.07 * height
    outline = [*zip(front, levels, strict=True), *list(zip(front + widths, levels, strict=True))[::-1]]
    border, pool = random.uniform(0.3, 0.7) * height, random.uniform(0.75, 1.03) * height
    anchor = {"name": "A", "force": random.choice([0, height**2]), "angle": random.uniform(-20, 30)}
    return dam(
        {
            "seepage_control": str(random.choice(["both", "curtain", "drains", "none"])),
            "cracking": str(random.choice(["yes", "yes", "no"])),
            "seismic_method": "coefficient",
            "silt": "yes",
            "ice": "yes",
        },
        {
            "profile": corners(*((float(x), float(z)) for x, z in outline)),
            "zones": [zone("Low", 0, border, 9, 24), zone("High", border, height, 6, 22.5)],
            "anchors": [anchor | {"force": float(anchor["force"]), "position": 2, "elevation": 0.8 * height}],
        },
        {"combinations": [{"name": "One", "kind": "special"}]},
        upstream_level=float(pool if random.random() < 0.85 else 0.3 * height),
        tailwater_level=float(random.choice([-1, 0.25 * height, random.uniform(0.2, 0.5) * height])),
        base_angle=float(random.choice([0, 0, random.uniform(-8, 8)])),
        curtain_distance=0.04 * height,
        drain_distance=random.uniform(0.06, 0.2) * height,
        body_drain_distance=float(random.choice([0, 0.04 * height])),
        uplift_factor=float(random.choice([1, random.uniform(0.6, 1.2)])),
        cohesion=300,
        joint_cohesion=200,
        silt_level=0.35 * height,
        silt_unit_weight=16,
        silt_friction_angle=20,
        ice_pressure=float(random.choice([0, 150])),
        ice_thickness=0.8,
        acceleration=float(random.choice([0, random.uniform(0.02, 0.12)])),
        vertical_share=float(random.choice([0, 0.6])),
    )


class SlowDam:
    def __init__(self, data):
        self.x, self.options, self.tables = data["inputs"], data["options"], data["tables"]
        points = np.array([(row["x"], row["elevation"]) for row in self.tables["profile"]])
        self.front, self.back = points[:5], points[:4:-1]
        self.crest = points[:, 1].max()
        self.contact = self._contact()

    def planes(self):
        """Heel and toe of each."""
        levels = sorted({*self.front[1:-1, 1], self.tables["zones"][0]["top"]})
        return [self.contact, *((self._on(self.front, z), self._on(self.back, z)) for z in levels)]

    def _on(self, face, z):
        return np.array([np.interp(z, face[:, 1], face[:, 0]), z])

    def _contact(self):
        slope, heel, toe = math.tan(math.radians(self.x["base_angle"])), self.front[0], self.back[0]
        for _ in range(100):
            if slope > 0:
                toe = self._on(self.back, slope * (toe[0] - heel[0]))
            else:
                heel = self._on(self.front, -slope * (toe[0] - heel[0]))
        return heel, toe

    def check(self, heel, toe):
        """k in sliding, the least moment about the toe, the greatest stress on the plane, and the crack."""
        span = math.dist(heel, toe)
        along = (toe - heel) / span
        inward, middle = np.array([along[1], -along[0]]), (heel + toe) / 2

        def resolved(points, forces):
            """The normal force, the shear, and the moment that tips towards the toe."""
            arms = np.atleast_2d(points) - middle
            forces = np.atleast_2d(forces)
            tipping = arms[:, 1] * forces[:, 0] - arms[:, 0] * forces[:, 1]
            return np.array([(forces @ inward).sum(), (forces @ along).sum(), tipping.sum()])

        still, sway, lift = (sum(resolved(*load) for load in loads) for loads in self._loads(heel, toe))

        def with_uplift(crack):
            places, pressures, lengths = self._uplift(heel, toe, crack)
            return still + resolved(heel + places[:, None] * along, -inward * (pressures * lengths)[:, None])

        def tip_is_pressed(crack):
            normal, _shear, tipping = with_uplift(crack)
            return tipping <= normal * (span / 6 + crack / 3)

        walk = np.sort([*np.linspace(0, span, 80), *(at / along[0] - 1e-7 for at, _ in self._controls(heel))])
        stop = next((index for index, crack in enumerate(walk) if tip_is_pressed(crack)), None)
        crack = span if stop is None else 0.0
        if stop:
            low, crack = walk[stop - 1], walk[stop]
            for _ in range(30):
                half = (low + crack) / 2
                low, crack = (low, half) if tip_is_pressed(half) else (half, crack)

        def states(crack):
            return np.array([with_uplift(crack) + h * sway + v * lift for h in (1, -1) for v in (1, -1)]).T

        normal, shear, tipping = states(crack)
        longest = np.clip(3 * tipping / normal - span / 2, 0, span).max() if normal.min() > 0 else span
        cracks = self.options["cracking"] == "yes"
        if not cracks:
            normal, shear, tipping = states(0.0)
        offset = np.abs(tipping / normal)
        pressed = np.clip(3 * (span / 2 - offset), 0, span) if cracks else np.full(4, span)
        with np.errstate(divide="ignore"):
            stress = np.where(pressed < span, 2 * normal / pressed, normal / span * (1 + 6 * offset / span))
        cohesion = self.x["cohesion" if heel is self.contact[0] else "joint_cohesion"]
        driven = np.abs(shear) > 1e-9
        sliding = ((0.75 * normal + cohesion * pressed.min())[driven] / np.abs(shear[driven])).min(
            initial=np.inf
        )
        return {
            "sliding": 0.0 if cracks and longest == span else sliding,
            "moment": (normal * span / 2 - tipping).min(),
            "stress": stress.max() / 1000,
            "eccentricity": (tipping / normal).max(),
            "crack": longest,
            "span": span,
        }

    def _controls(self, heel):
        x = self.x
        if heel is not self.contact[0]:
            return [(x["body_drain_distance"], 0.2)] if x["body_drain_distance"] else []
        both = [(x["curtain_distance"], 0.4), (x["drain_distance"], 0.2)]
        return {"both": both, "curtain": both[:1], "drains": both[1:], "none": []}[
            self.options["seepage_control"]
        ]

    def _uplift(self, heel, toe, crack):
        x, span = self.x, math.dist(heel, toe)
        tail = [max(x["tailwater_level"] - z, 0) for z in (heel[1], toe[1])]
        head = max(x["upstream_level"] - heel[1], 0) - tail[0]
        factor = x["uplift_factor"] if head > 0 else 1
        controls = [(at * span / (toe[0] - heel[0]), share) for at, share in self._controls(heel)]
        nodes = np.array([(crack, 1), *(node for node in controls if node[0] > crack), (span, 0)])
        edges = np.concatenate([np.linspace(a, b, 200) for a, b in pairwise([0, *nodes[:, 0]])])
        places = (edges[1:] + edges[:-1]) / 2
        shares = np.where(places < crack, max(factor, 1), factor * np.interp(places, *nodes.T))
        return places, 10 * (np.interp(places, [0, span], tail) + head * shares), np.diff(edges)

    def _loads(self, heel, toe):
        """Points and forces: those that stay, those of the earthquake towards the toe, and its upward ones."""
        x, a = self.x, self.x["acceleration"]
        points, weights = self._layers(heel, toe)
        still = [(points, np.outer(weights, [0, -1]))]
        sway = [(points, np.outer(weights * a, [1, 0]))]
        lift = [(points, np.outer(weights * a * x["vertical_share"], [0, 1]))]
        pool, tail = x["upstream_level"], x["tailwater_level"]
        for face, foot, level, bed, sign in (
            (self.front, heel, pool, self.contact[0][1], 1),
            (self.back, toe, tail, self.contact[1][1], -1),
        ):
            breaks = (level, x["silt_level"], *face[:, 1])
            stops = sorted({foot[1], *(z for z in breaks if foot[1] < z <= self.crest)})
            z = np.concatenate([np.linspace(low, high, PIECES) for low, high in pairwise(stops)])
            line = np.array([np.interp(z, face[:, 1], face[:, 0]), z]).T
            (dx, dz), at = np.diff(line, axis=0).T, (line[1:] + line[:-1]) / 2
            depth = np.maximum(level - at[:, 1], 0)
            still.append((at, sign * 10 * depth[:, None] * np.array([dz, -dx]).T))
            pulse = 1.5 * 0.543 * a * 10 * np.sqrt(max(level - bed, 0) * depth)
            sway.append((at, np.outer(pulse * dz, [1, 0])))
            if sign > 0:
                under = np.maximum(x["silt_level"] - at[:, 1], 0)
                stress = 16 * under - 10 * np.minimum(under, depth)
                calm, shaken = (_wedge(math.radians(20), math.atan(k)) for k in (0, a))
                still.append((at, stress[:, None] * np.array([calm * dz, -dx]).T))
                sway.append((at, np.outer(stress * (shaken - calm) * dz, [1, 0])))
                top = min(level, self.crest)
                iced = np.clip(top - foot[1], 0, 0.8)
                still.append(([0, top - iced / 2], [x["ice_pressure"] * iced, 0]))
        anchor = self.tables["anchors"][0]
        if anchor["elevation"] >= heel[1]:
            angle, point = math.radians(anchor["angle"]), [self.contact[0][0] + 2, anchor["elevation"]]
            still.append((point, [-anchor["force"] * math.sin(angle), -anchor["force"] * math.cos(angle)]))
        return still, sway, lift

    def _layers(self, heel, toe):
        border, low = self.tables["zones"][0]["top"], min(heel[1], toe[1])
        stops = sorted({low, max(heel[1], toe[1]), *(z for z in (border, *self.front[:, 1]) if z > low)})
        edges = np.concatenate([np.linspace(a, b, PIECES) for a, b in pairwise(stops)])
        z = (edges[1:] + edges[:-1]) / 2
        left, right = (np.interp(z, face[:, 1], face[:, 0]) for face in (self.front, self.back))
        if heel[1] != toe[1]:
            on_base = heel[0] + (z - heel[1]) * (toe[0] - heel[0]) / (toe[1] - heel[1])
            right = np.where(z < toe[1], on_base, right)
            left = np.where(z < heel[1], on_base, left)
        weights = np.where(z < border, 24, 22.5) * (right - left) * np.diff(edges)
        return np.array([(left + right) / 2, z]).T, weights


def _wedge(phi, tilt):
    """Mononobe–Okabe, as the books print it."""
    root = math.sqrt(math.sin(phi) * math.sin(phi - tilt) / math.cos(tilt))
    return math.cos(phi - tilt) ** 2 / (math.cos(tilt) * (1 + root)) ** 2
