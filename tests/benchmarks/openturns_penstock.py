"""The penstock of tests/samples in OpenTURNS, in the fastest forms that we found for it."""

from math import log

import openturns as ot

YEARS = 100
NORMALS = {
    "surge": (0.2, 0.12),
    "plate": (206000, 6180),
    "steel": (206000, 6180),
    "tensile": (1.405, 0.19),
    "strength1": (300, 24),
    "strength2": (362.5, 29),
    "strength3": (362.5, 29),
}
# Each is the largest of 100 standard normals.
EXTREMES = ["flood", "heat", "warmth", "frost"]


def _equations():
    """The same six margins as one symbolic function, with all that is constant worked out beforehand."""
    radii, areas = (3.75, 3.9, 5.1), (0.025, 0.0154, 0.0113)
    wall = log(5.25 / 3.75) + 1.7 / (20 * 5.25)
    first, second = (ot.DistFunc.qNormal(p, True) for p in (1e-3, 1e-4))
    moduli = ("shell", "steel", "steel")
    lines = [
        f"var shell := plate / {1 - 0.3**2}",
        f"var p := 0.00981 * (216.4 + {4.5 / (second - first)} * max(flood - {first}, 0)) * (1 + surge)",
        f"var pull := tensile * {2 / 3 * 1.5 / (areas[1] + areas[2])}",
        f"var c := shell * {areas[0] / radii[0]} + steel * {areas[1] / radii[1] + areas[2] / radii[2]}",
        "var sw := 19.5 + 1.22 * warmth",
        "var sa := 19.5 + 4.14 * heat",
        "var wa := -32.5 - 4.62 * frost",
    ]
    margins = []
    for season, water, air, closure in (("s", "sw", "sa", -16.5), ("w", "4", "wa", 10.5)):
        for j, (radius, modulus) in enumerate(zip(radii, moduli, strict=True)):
            ring = f"{water} - ({air} - {water}) * {log(radius / 3.75) / wall}" if j else water
            lines.append(
                f"var {season}{j} := {modulus} * 1.1e-5 * ({closure} - {ring})" + " + pull" * bool(j)
            )
            margins.append(f"strength{j + 1} - {modulus} * {season}u / {radius} - {season}{j}")
        held = " - ".join(f"{area} * {season}{j}" for j, area in enumerate(areas))
        lines.append(f"var {season}u := (p * 3.75 - {held}) / c")
    return [*lines, f"g := min({', '.join(margins)})"]


def _event(extremes, names, lines):
    laws = [ot.Normal(*moments) for moments in NORMALS.values()] + [extremes] * len(EXTREMES)
    function = ot.SymbolicFunction([*NORMALS, *names], ["g"], "; ".join(lines))
    output = ot.CompositeRandomVector(function, ot.RandomVector(ot.JointDistribution(laws)))
    return ot.ThresholdEvent(output, ot.Less(), 0.0)


def events():
    # Abramowitz and Stegun 26.2.23 turns a uniform into the lifetime maximum, to 4.5e-4.
    inverse = [
        f"var t{name} := sqrt(-2 * log(1 - u{name} ^ {1 / YEARS})); var {name} := t{name} - "
        f"(2.515517 + t{name} * (0.802853 + t{name} * 0.010328)) / "
        f"(1 + t{name} * (1.432788 + t{name} * (0.189269 + t{name} * 0.001308)))"
        for name in EXTREMES
    ]
    return {
        "its own law of a maximum": _event(
            ot.MaximumDistribution(ot.Normal(), YEARS), EXTREMES, _equations()
        ),
        "maxima inside the function": _event(
            ot.Uniform(0, 1), [f"u{name}" for name in EXTREMES], inverse + _equations()
        ),
    }


def run(event, block, trials, threads):
    ot.TBB.SetThreadsNumber(threads)
    algorithm = ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment())
    algorithm.setBlockSize(block)
    algorithm.setMaximumOuterSampling(trials // block)
    algorithm.setMaximumCoefficientOfVariation(0)
    algorithm.run()
    return algorithm.getResult().getProbabilityEstimate()
