"""What every structure type provides: one set of equations for the check and for every sampler."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

from core.doubts import Doubt
from core.drawing.scene import Scene
from core.errors import KeyPath
from core.i18n import Message
from core.norms import GAMMA_C, Default
from core.probability.arrays import Real
from core.structures.declarations import Field, Layout
from core.structures.recording import Recorded
from core.structures.starting import Starting
from core.structures.working import Formula as Formula
from core.structures.working import Working

# The kind of the load combination being checked, or a trial of a sampler.
Situation = Literal["basic", "special", "trial"]
Values = Mapping[str, Real]
Numbers = Mapping[str, float]


@dataclass(frozen=True)
class Mode:
    id: str
    label: Message
    unit: str  # of its resistance and load
    symbol: str = "k"
    gamma_c: Default = GAMMA_C
    k_n: float | None = None  # set where the code's factors do not apply


class Margin(NamedTuple):
    """The mode fails when the resistance is below the load."""

    resistance: Real
    load: Real


@dataclass(frozen=True)
class Expected:
    """Where an input belongs, given its neighbours. Outside `low` to `high` it raises a doubt.

    An elevation is then out of order, and any other input out of proportion.
    """

    name: str | KeyPath  # an input, or a fixed cell such as ("tables", "sections", 0, "elevation")
    rule: Message  # a whole sentence, such as “Silt lies between the base and the crest.”
    low: float = -math.inf
    high: float = math.inf


class Volume(NamedTuple):
    value: float
    unit: str  # m³, or m³/m for one metre of a long structure


@dataclass(frozen=True)
class FreeTables:
    """What a structure that is given by its sizes looks like when it is given by tables, as JSON data."""

    geometry: str  # the value of the option `geometry` that reads the tables
    tables: Mapping[str, Sequence[Mapping[str, Any]]]
    inputs: Mapping[str, float] = field(default_factory=dict)
    cells: Mapping[tuple[str, int, str], float] = field(default_factory=dict)  # by table, row and column


class Equations(ABC):
    """One structure's mechanics. The constructor takes a `Layout`, and solves its geometry once.

    It raises `InputError`, with a path such as ("tables", "profile", 2), for a layout it cannot use.
    """

    modes: tuple[Mode, ...]
    formulas: tuple[Formula, ...] = ()
    not_checked: tuple[Message, ...] = ()  # ways to fail that `modes` leave out, each a noun phrase
    load_names: Mapping[str, Message] = {}  # every row that its load tables can have, for γ_f
    trial_reduction: str | None = None  # the input that trials take as the seismic reduction factor K
    free_tables: FreeTables | None = None  # set while it is given by its sizes
    is_recordable = False  # `evaluate` keeps to what `core.structures.recording` can replay
    is_light = False  # `evaluate` holds only a few dozen arrays at a time
    # Levels that rise in ordinary work: a trial must also stand at the values of the basic combinations.
    working_levels: tuple[str, ...] = ()
    pool_only_loads = False  # no margin grows with the pool, so trials need only its highest level
    # Raised with each correction, so that saved results show as out of date: `revision` where trials
    # change, `check_revision` where only k does. The constructor may set them for the layouts concerned.
    revision = 0
    check_revision = 0

    @abstractmethod
    def evaluate(self, x: Values, situation: Situation) -> Sequence[Margin]:
        """Resistance and load for each of `modes`. Pure: it changes neither `x` nor itself."""

    @abstractmethod
    def explain(self, x: Numbers, situation: Situation) -> Working:
        """The same calculation for one set of values, step by step."""

    @cached_property
    def trial_margins(self) -> Callable[[Values], Sequence[Real]]:
        """R − F of each mode in trials. It is `evaluate`, replayed where that can be recorded."""

        def margins(x: Values) -> list[Real]:
            return [resistance - load for resistance, load in self.evaluate(x, "trial")]

        return Recorded(margins) if self.is_recordable else margins

    def conflicts(self, x: Numbers) -> Mapping[str, Message]:
        """Inputs whose values contradict each other's, by name."""
        return {}

    def expected(self, x: Numbers) -> Iterable[Expected]:
        """The order of the levels and the proportions of the sizes. Asked for each combination."""
        return ()

    def doubts(self, x: Numbers, situation: Situation) -> Iterable[Doubt]:
        """Doubts that only this type can raise. Asked for each combination, while the engineer types."""
        return ()

    def concrete_volume(self, x: Numbers) -> Volume | None:
        return None

    def drawing(self, x: Numbers, situation: Situation) -> Scene | None:
        return None


@dataclass(frozen=True)
class StructureType:
    id: str
    label: str
    summary: str
    fields: tuple[Field, ...]  # in the order of the form; each `group` is a page of the wizard
    build: Callable[[Layout], Equations]
    # The standard load combinations, as JSON data. A value is a number or {"site": name}.
    combinations: tuple[Mapping[str, Any], ...] = ()
    open_inputs: bool = False  # the engineer names the inputs
    # Pearson coefficients that a new structure starts with: (input, input, coefficient).
    correlations: tuple[tuple[str, str, float], ...] = ()
    starting: Starting = field(default_factory=Starting)
    main_size: str = ""  # the input that sizing offers first, if not the first of those marked `sizing`
