"""Inputs whose laws were fitted to a saved series: making them, finding them, and fitting them again."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from core.errors import InputError, KeyPath
from core.i18n import Message, _, msg
from core.observations.fitting import Fit, rank
from core.observations.records import Series
from core.probability.laws import BASIS_LABELS, Basis, Law
from core.project.json_data import Edits, as_dict, as_list, is_number, value_at, with_edits
from core.project.pool_levels import NORMAL_LEVEL
from core.project.project import Project
from core.project.site import FIELDS, TAILWATER
from core.project.storage import Data
from core.project.structure import Structure
from core.project.variables import Variable
from core.structures.declarations import Input

_POOL, _TAILWATER = "upstream_level", "tailwater_level"
_FLOOD_DRIVER = "flood"
# What a series can give a site, and what each of its values must then be.
SITE_BASES: dict[str, Basis] = {
    _POOL: "annual_max",
    _TAILWATER: "annual_max",
    "wind_speed": "annual_max",
    "min_temperature": "annual_min",
    "temperature_amplitude": "annual_max",
}
SITE_INPUTS = {field.name: field for field in FIELDS if isinstance(field, Input) and field.name in SITE_BASES}
# What the engineer said of an input, and a new fit leaves alone unless it has its own.
KEPT_KEYS = ("design", "driver", "change_per_year")
_KEPT_FOR_THE_SAME_SERIES = ("lower", "upper", "curve")


@dataclass(frozen=True)
class FittedInput:
    path: KeyPath  # in the project
    title: str
    is_outdated: bool


def linked(law: Data, series: Series, method: str, old: Any = None) -> Data:
    """A fitted law, marked with its series, in the place of the input's `old` value."""
    old = as_dict(old)
    is_same = value_at(old, ("fitted_to", "series")) == series.id
    kept = {
        key: old[key] for key in (*KEPT_KEYS, *(_KEPT_FOR_THE_SAME_SERIES if is_same else ())) if key in old
    }
    link = {"fitted_by": method, "fitted_to": {"series": series.id, "digest": series.digest}}
    return {"law": law["law"], **kept, **law, **link}


def series_of(project: Project, law: Any) -> tuple[Series, bool] | None:
    """The series that this law was fitted to, and whether it has changed since."""
    link = as_dict(as_dict(law).get("fitted_to"))
    series = next((each for each in project.series if each and each.id == link.get("series")), None)
    return (series, series.digest != link.get("digest")) if series else None


def fitted_inputs(project: Project, series: Series) -> list[FittedInput]:
    return [
        FittedInput(path, _("{name}: {text}", name=owner, text=variable.label), link.digest != series.digest)
        for path, owner, variable in _typed_inputs(project)
        if variable.law and (link := variable.law.fitted_to) and link.series == series.id
    ]


def without_series(project: Project, index: int) -> Data:
    """Its inputs keep their laws, and forget it, so that a later series of the same id is not taken for theirs."""
    series = project.series[index]
    users = fitted_inputs(project, series) if series else []
    data = with_edits(project.data, {(*user.path, "fitted_to"): None for user in users})
    return with_edits(data, {("series", index): None})


def outdated_fits(project: Project, structure: Structure) -> tuple[Message, ...]:
    found = []
    for variable in structure.variables.values() if project.series else ():
        link = variable.law.fitted_to if variable.law else None
        series = next((each for each in project.series if link and each and each.id == link.series), None)
        if link and series and series.digest != link.digest:
            found.append(
                msg(
                    "The series “{series}” has changed since the law of “{name}” was fitted to it. Fit the law again.",
                    series=series.name or series.id,
                    name=variable.title,
                )
            )
    return tuple(found)


def refitted(old: Data, series: Series) -> Data:
    """The same law, by the same method and on the same basis, from the series as it now stands."""
    law = Law.read(old)
    options = series.model_copy(update={"uncertain": series.uncertain or law.sample_size is not None})
    fit = rank(series.values, law.basis, law.law, law.fitted_by, options, series.labels).fits[0]
    return linked(fit.law.dump(), series, fit.method, old)


def likely_quantity(series: Series) -> str:
    """By its basis and its unit."""
    fitting = [name for name, basis in SITE_BASES.items() if series.basis in (basis, "lifetime")]
    units = {name: (SITE_INPUTS[name].unit, _(SITE_INPUTS[name].unit)) for name in fitting}
    return next((name for name in fitting if series.unit in units[name]), fitting[0])


def site_law(project: Project, series: Series, fit: Fit, quantity: str, curve: Sequence[Any] | None) -> Data:
    """The law of a site's quantity, on its own basis. `curve` is the rating table of a series of discharges."""
    basis, site = SITE_BASES[quantity], project.data.get("site")
    if series.basis not in (basis, "lifetime"):
        raise InputError(
            msg(
                "Each value of this series is an {given}, and this quantity needs an {needed}.",
                given=msg(BASIS_LABELS[series.basis]),
                needed=msg(BASIS_LABELS[basis]),
            )
        )
    if fit.law.basis != basis:
        fit = rank(series.values, basis, fit.law.law, fit.method, series, series.labels).fits[0]
    law = linked(fit.law.dump(), series, fit.method, value_at(site, ("inputs", quantity)))
    law.pop("curve", None)
    if curve is not None:
        law["curve"] = list(curve)
    if quantity == _POOL and "design" not in law and is_number(normal := value_at(site, NORMAL_LEVEL)):
        law["design"] = normal
    if quantity == _TAILWATER:
        law["driver"] = value_at(site, ("inputs", _POOL, "driver")) or _FLOOD_DRIVER
    elif quantity == _POOL and (driver := value_at(site, ("inputs", _TAILWATER, "driver"))):
        law.setdefault("driver", driver)
    return law


def site_edits(project: Project, quantity: str, law: Data) -> Edits:
    """A tailwater takes the place of the tailwater table, and shares the pool's flood."""
    edits: Edits = {("site", "inputs", quantity): law, ("site", "sources", quantity): "measured"}
    if quantity == _TAILWATER:
        edits["site", "tables", TAILWATER.name] = edits["site", "sources", TAILWATER.name] = None
        if "law" in as_dict(value_at(project.data, ("site", "inputs", _POOL))):
            edits["site", "inputs", _POOL, "driver"] = law["driver"]
    return edits


def site_remarks(project: Project, series: Series, quantity: str, has_curve: bool) -> list[Message]:
    """What the engineer should know before the series becomes this quantity."""
    unit, remarks = _(SITE_INPUTS[quantity].unit), []
    if series.unit and series.unit not in (unit, SITE_INPUTS[quantity].unit) and not has_curve:
        remarks.append(
            msg(
                "The series is in {theirs}, and this input is in {ours}. Nothing is converted.",
                theirs=series.unit,
                ours=unit,
            )
        )
    if quantity == _TAILWATER:
        remarks.append(
            msg("The tailwater will take the same probability as the pool, since one flood raises both.")
        )
        if as_list(value_at(project.data, ("site", "tables", TAILWATER.name))):
            remarks.append(msg("This law takes the place of the tailwater table."))
    return remarks


def _typed_inputs(project: Project) -> Iterator[tuple[KeyPath, str, Variable]]:
    for variable in project.site.variables.values() if project.site else ():
        yield ("site", *variable.path), _("Site"), variable
    for index, structure in enumerate(project.structures):
        for variable in structure.variables.values() if structure else ():
            if structure and not variable.site:
                yield ("structures", index, *variable.path), structure.name, variable
