"""The shape of a project file. What its values mean is checked in `site` and `structure`."""

from __future__ import annotations

from typing import Annotated, Any, Literal

from pydantic import Field

from core.i18n import N_
from core.norms import Kind
from core.reliability.problem import Method
from core.schema import Count, Model, Name, Number, Positive, Text

PROJECT_FORMAT = "hydrorisk-project"
CASCADE_FORMAT = "hydrorisk-cascade"
FIRST_VERSION = 1  # of a new file, until it uses something newer
NEWEST_VERSION = 2

MAX_FILE_MB = 20
MAX_ITEMS = 1000  # structures, earth dam records or series in a project
MAX_INPUTS = 500
MAX_MODES = 100
MAX_TRIALS = 10**12

Source = Literal["design", "measured", "published", "assumed", "calibrated"]
SOURCE_LABELS: dict[str, str] = {
    "design": N_("from the design"),
    "measured": N_("from observations"),
    "published": N_("published"),
    "assumed": N_("assumed"),
    "calibrated": N_("assumed, set to match the published k"),
}
RunBasis = Literal["lifetime", "single_year", "year_by_year"]
RUN_BASIS_LABELS: dict[str, str] = {
    "lifetime": N_("Service life"),
    "single_year": N_("Single year"),
    "year_by_year": N_("Year by year"),
}

Correlation = tuple[Name, Name, Number]


class SiteReference(Model):
    site: Name


class FormSpec(Model):
    """What a site and a structure have in common. `sources` and `notes` are by input or table name."""

    inputs: Annotated[dict[Name, Any], Field(max_length=MAX_INPUTS)] = {}
    options: dict[str, Any] = {}
    tables: dict[str, list[dict[str, Any]]] = {}
    correlations: Annotated[tuple[Correlation, ...], Field(max_length=5000)] = ()
    sources: dict[str, Source] = {}
    notes: dict[str, Text] = {}
    materials: dict[str, Name] = {}  # by input: the material that filled it
    confirmed: tuple[str, ...] = ()  # unconfirmed defaults that the engineer has checked


class CombinationSpec(Model):
    name: Name
    kind: Kind
    values: dict[str, Any] = {}
    gamma_n: Positive | None = None  # in place of the structure's
    gamma_c: dict[str, Positive] = {}  # by mode


class FactorsSpec(Model):
    """The engineer's own values in place of the code's."""

    gamma_n: Positive | None = None
    allowable: Annotated[Positive, Field(lt=1)] | None = None
    gamma_lc: dict[Kind, Positive] = {}
    gamma_c: dict[str, Positive] = {}  # by mode
    gamma_f: dict[str, Positive] = {}  # by row of the load table


class ModeSpec(Model):
    resistance: Text
    load: Text


class BorneLoadSpec(Model):
    name: Name
    values: dict[str, Any] = {}


class HistorySpec(Model):
    age: Annotated[Count, Field(ge=0)] = 0
    survived: Annotated[tuple[BorneLoadSpec, ...], Field(max_length=100)] = ()


class StructureSpec(FormSpec):
    id: Name
    type: Name
    consequence_class: Name = Field(alias="class")
    inputs: Annotated[dict[Name, Any], Field(max_length=MAX_INPUTS)]
    name: Text = ""
    description: Text = ""
    variant_of: Name | None = None  # the id of the structure that this is an alternative to
    service_life: Annotated[Number, Field(ge=1, le=10_000)] | None = None
    combinations: Annotated[tuple[CombinationSpec, ...], Field(max_length=100)] = ()
    factors: FactorsSpec = FactorsSpec()
    history: HistorySpec = HistorySpec()
    accepted: dict[str, Text] = {}  # the reason for each accepted doubt, by “code:name”
    accepted_for: dict[str, Text] = {}  # a digest of the values that each was accepted for
    # Only for the type `formula`.
    define: Annotated[dict[Name, Text], Field(max_length=MAX_INPUTS)] = {}
    modes: Annotated[dict[Name, ModeSpec], Field(max_length=MAX_MODES)] = {}
    units: dict[str, Text] = {}


class RunSettings(Model):
    basis: RunBasis = "lifetime"
    method: Method = "auto"
    precision: Annotated[Number, Field(ge=1e-4, le=0.5)] = 0.05
    seed: Annotated[int, Field(strict=True, ge=0)] = 1
    trials: Annotated[int, Field(ge=1, le=MAX_TRIALS)] | None = None
    max_trials: Annotated[int, Field(ge=1, le=MAX_TRIALS)] | None = None


class TitleBlock(Model):
    office: Text = ""
    object: Text = ""
    document_code: Text = ""
    revision: Text = ""
    date: Text = ""  # as it is to be printed; empty for the day of the export
    author: Text = ""
    checker: Text = ""
    chief_engineer: Text = ""


class FileHead(Model):
    """What a project and a cascade file have in common."""

    format: str
    version: int
    name: Text
    description: Text = ""
    title_block: TitleBlock = TitleBlock()
    settings: RunSettings = RunSettings()
    results: Any = None  # read by `core.assessment.results`


Items = Annotated[list[Any], Field(max_length=MAX_ITEMS)]


class ProjectSpec(FileHead):
    """The site and each item are read on their own, so that a fault in one leaves the others usable."""

    default_class: Name = "CC2-1"  # for new structures
    # The clause that each formula or default was checked against, by the keys of `confirmations`.
    confirmed: Annotated[dict[str, Text], Field(max_length=MAX_ITEMS)] = {}
    site: Any = None
    structures: Items
    earth_dams: Items = []
    series: Items = []


class CascadeSpec(FileHead):
    projects: Annotated[tuple[Annotated[Text, Field(min_length=1)], ...], Field(max_length=100)]
    temperature_correlation: Annotated[Number, Field(ge=0, le=1)] = 0
