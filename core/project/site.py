"""The hazards of a site, described once for all of its structures."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import pairwise
from typing import Any

import numpy as np

from core.errors import InputError
from core.i18n import N_, msg
from core.loads import attenuation
from core.probability.arrays import Real
from core.probability.laws import Law
from core.project import zoning
from core.project.checked_inputs import CheckedInputs, own_input
from core.project.model import FormSpec
from core.project.variables import Correlations, Derived, Variable, read_correlations
from core.structures import common
from core.structures.base import Formula
from core.structures.common import CELSIUS, EARTHQUAKE, KM, WATER, M, normal
from core.structures.declarations import Choice, Field, Input, InputTable

CLIMATE = N_("Climate")

# fmt: off
_TAILWATER_LEVEL = Input("tailwater_level", "Z_t", M, N_("Tailwater level"), N_("Leave it out when the tailwater table gives it."), WATER)
TAILWATER = InputTable(
    "tailwater", N_("Tailwater against the pool"),
    (Input("pool", "Z", M, N_("Upstream level"), fixed=True), Input("tailwater", "Z_t", M, N_("Tailwater level"), fixed=True)),
    N_("Straight lines between the rows. Level below the first row, and extended along the last two."),
    WATER, named=False, start=({"pool": 100, "tailwater": 88}, {"pool": 101.5, "tailwater": 89}),
)
SEISMIC_SOURCES = InputTable(
    "seismic_sources", N_("Seismic sources"),
    (
        Input("intensity", "I_0", N_("points"), N_("Intensity at the source"), N_("As a law, the highest intensity of the year."),
              start={"law": "gumbel", "mean": 4.5, "sd": 0.9, "basis": "annual_max", "upper": 10}, basis="annual_max", usual=(1, 12)),
        Input("depth", "h", KM, N_("Depth"), start=15, above=0, fixed=True, usual=(1, 700)),
        Input("distance", "D", KM, N_("Distance"), start=200, low=0, fixed=True, usual=(1, 2500)),
        Choice("kind", N_("Kind"), {"crustal": N_("crustal"), "deep": N_("deep")}),
    ),
    N_("In place of a law of acceleration. The strongest shaking from any source governs."),
    EARTHQUAKE, max_rows=50,
)
DESIGN_ACCELERATION = Input("design_acceleration", "a_d", common.G, N_("Design acceleration"), N_("For the earthquake combination."), EARTHQUAKE, 0.05, low=0, high=5, fixed=True, usual=(0.005, 1))
FIELDS: tuple[Field, ...] = (
    Input("normal_level", "Z_n", M, N_("Normal pool level"), N_("For the basic and the earthquake combination."), WATER, 100, fixed=True),
    Input("check_level", "Z_c", M, N_("Check flood level"), N_("For the check flood combination."), WATER, 101.5, fixed=True),
    common.upstream_level(common.level_curve(100, 101.5)),
    _TAILWATER_LEVEL,
    TAILWATER,
    Input("min_temperature", "T_min", CELSIUS, N_("Lowest monthly temperature"), N_("Mean air temperature of the coldest month of the year."),
          CLIMATE, normal(-6, 3, basis="annual_min"), low=common.ABSOLUTE_ZERO, basis="annual_min", usual=(-60, 29)),
    Input("temperature_amplitude", "A_T", CELSIUS, N_("Annual amplitude"), N_("The warmest monthly mean less the coldest."),
          CLIMATE, normal(27, 3.3, basis="annual_max"), low=0, basis="annual_max", usual=(1, 70)),
    Input("wind_speed", "V", common.M_PER_S, N_("Wind speed"), N_("At 10 m above the water. As a law, the strongest wind of the year."),
          CLIMATE, {"law": "gumbel", "mean": 18, "sd": 3, "basis": "annual_max"}, low=0, basis="annual_max", usual=(1, 70)),
    DESIGN_ACCELERATION,
    common.ACCELERATION,
    *zoning.TABLES,
    SEISMIC_SOURCES,
    Input("microzonation", "ΔI", N_("points"), N_("Microzonation increment"), N_("Added to the intensity that the sources give."), EARTHQUAKE, default=0, low=-3, high=3, usual=(-2, 2)),
    Input("crustal_decay", "ν_c", "", N_("Attenuation, crustal sources"), N_("Points lost when the distance from the focus grows tenfold."),
          EARTHQUAKE, default=attenuation.DECAY["crustal"], standing="unconfirmed", above=0, fixed=True, usual=(2, 7)),
    Input("deep_decay", "ν_d", "", N_("Attenuation, deep sources"), N_("Points lost when the distance from the focus grows tenfold."),
          EARTHQUAKE, default=attenuation.DECAY["deep"], standing="unconfirmed", above=0, fixed=True, usual=(2, 7)),
)
_SOURCE_FORMULAS = (
    Formula(N_("Intensity at the site"), "I = max(I_0 − ν·log10(√(D² + h²)/h)) + ΔI", "unconfirmed", "dbn_seismic", "site_intensity"),
    zoning.INTENSITY_FORMULA,
)
# fmt: on
FROM_ZONING = ("acceleration", "design_acceleration")
TEMPERATURE_PAIR = ("min_temperature", "temperature_amplitude")


@dataclass(frozen=True)
class Site:
    spec: FormSpec
    variables: Mapping[str, Variable]
    tables: Mapping[str, tuple[Mapping[str, Any], ...]]
    correlations: Correlations


def read_site(data: object) -> Site:
    """A site may also hold inputs of the engineer's own naming, for its structures to share."""
    spec = FormSpec.read({} if data is None else data)
    declared = {field.name for field in FIELDS if isinstance(field, Input)}
    own = [own_input(name) for name in spec.inputs if name not in declared]
    form = CheckedInputs((*FIELDS, *own), spec, optional=True)
    for variable in form.variables.values():
        if variable.site:
            form.faults.add(msg("An input of the site cannot be taken from the site."), *variable.path)
    form.faults.raise_any()
    variables = {name: replace(variable, site=name) for name, variable in form.variables.items()}
    variables |= _zoned(form)
    for table, gives, derive in (
        (TAILWATER, _TAILWATER_LEVEL, _tailwater),
        (SEISMIC_SOURCES, common.ACCELERATION, _shaking),
    ):
        if rows := form.tables[table.name]:
            with form.faults.catch("tables", table.name):
                if gives.name in variables:
                    raise InputError(
                        msg("Give either this table or the input “{name}”, not both.", name=gives.name)
                    )
                variables[gives.name] = Variable(
                    gives.name,
                    gives,
                    derive(rows, variables),
                    ("tables", table.name),
                    site=gives.name,
                    source=spec.sources.get(table.name),
                    note=spec.notes.get(table.name, ""),
                    formulas=_SOURCE_FORMULAS if table is SEISMIC_SOURCES else (),
                )
    form.faults.raise_any()
    return Site(spec, variables, form.tables, read_correlations(spec.correlations, variables, {}))


def as_inputs(site: Site | None) -> dict[str, Any]:
    """The earthquakes of a site as the two inputs that could stand for its zoning map."""
    if site is None or not any(site.tables[table.name] for table in zoning.TABLES):
        return {}
    law, design = (site.variables[name].value for name in FROM_ZONING)
    assert isinstance(law, Law)
    rounded = {
        key: float(f"{value:.4g}") if isinstance(value, float) else value for key, value in law.dump().items()
    }
    return dict(zip(FROM_ZONING, (rounded, design), strict=True))


def _zoned(form: CheckedInputs) -> dict[str, Variable]:
    """The law of the acceleration and its design value, where a zoning map gives them."""
    given = [table for table in (*zoning.TABLES, SEISMIC_SOURCES) if form.tables[table.name]]
    if not given or given[0] is SEISMIC_SOURCES:
        return {}
    table, path = given[0], ("tables", given[0].name)
    if rivals := [other.name for other in given[1:]] + [
        name for name in FROM_ZONING if name in form.variables
    ]:
        raise InputError(
            msg("The zoning map gives the earthquakes, so leave out “{name}”.", name=rivals[0]), *path
        )
    try:
        law, design, formulas = zoning.earthquakes(table, form.tables[table.name])
    except InputError as error:
        raise InputError(error.faults, *path) from None
    declared = {field.name: field for field in FIELDS if isinstance(field, Input)}
    source, note = form.spec.sources.get(table.name), form.spec.notes.get(table.name, "")
    values: tuple[float | Law, ...] = (law, design)
    return {
        name: Variable(
            name, declared[name], value, path, site=name, source=source, note=note, formulas=formulas
        )
        for name, value in zip(FROM_ZONING, values, strict=True)
    }


def _tailwater(rows: Sequence[Mapping[str, Any]], variables: Mapping[str, Variable]) -> Derived:
    if "upstream_level" not in variables:
        raise InputError(msg("The tailwater table needs the site's upstream level."))
    for index, (lower, higher) in enumerate(pairwise(rows), 1):
        if higher["pool"] <= lower["pool"]:
            raise InputError(
                msg("The table is out of order: the upstream level must rise from row to row."), index, "pool"
            )
        if higher["tailwater"] < lower["tailwater"]:
            raise InputError(
                msg("The table is out of order: the tailwater must not fall as the pool rises."),
                index,
                "tailwater",
            )
    pools, tails = [row["pool"] for row in rows], [row["tailwater"] for row in rows]
    slopes = np.diff(tails) / np.diff(pools)
    bends = np.diff(slopes, prepend=0).tolist()

    def level(pool: Real) -> Real:
        # A sum of hinges: on a few rows it is several times faster than np.interp.
        return sum(
            (bend * np.maximum(pool - start, 0.0) for bend, start in zip(bends, pools, strict=False)),
            tails[0],
        )

    description = msg("from the upstream level, by the tailwater table")
    corners = tuple(pool for pool, bend in zip(pools, bends, strict=False) if abs(bend) > 1e-9)
    return Derived(("upstream_level",), level, description, [pools, tails], bends=corners)


def _shaking(rows: Sequence[Mapping[str, Any]], variables: Mapping[str, Variable]) -> Derived:
    decays = sorted({f"{row['kind']}_decay" for row in rows})

    def acceleration(increment: Real, *values: Any) -> Real:
        decay = dict(zip(decays, values, strict=False))
        felt = (
            intensity
            - attenuation.intensity_drop(row["distance"], row["depth"], decay[f"{row['kind']}_decay"])
            for row, intensity in zip(rows, values[len(decays) :], strict=True)
        )
        return attenuation.acceleration(reduce(np.maximum, felt) + increment)

    needs = ("microzonation", *decays, *(row["intensity"] for row in rows))
    # There is no earthquake in a deterministic check unless its combination names one.
    return Derived(needs, acceleration, msg("from the seismic sources"), list(rows), design=0.0)
