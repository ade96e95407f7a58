"""Own formulas that can be calculated, but probably do not say what the engineer meant."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping

import numpy as np

from core.doubts import Correction, Doubt
from core.errors import KeyPath
from core.i18n import N_, msg
from core.probability.arrays import Real
from core.structures.base import Numbers, Values
from core.structures.formula.expression import Argument, Expression, names_in, run
from core.structures.formula.tokens import Ambiguity, Cause, Edit, edited

# Each expression under its path in the file, such as ("define", "W") or ("modes", "sliding", "load").
Expressions = Mapping[KeyPath, Expression]

_WHY: dict[Cause, str] = {
    "comma": N_("A comma between digits may be a decimal mark."),
    "thousands": N_("The comma may part thousands."),
    "log": N_("Here log is the natural logarithm, and in Excel it is the decimal one."),
    "minus": N_("Excel applies a minus sign before a power, and mathematics after it."),
    "powers": N_("Excel takes a chain of powers from the left, and mathematics from the right."),
}
_DEGREES = re.compile(r"[°º˚]|deg(rees?)?\.?|град(ус\w*)?\.?", re.IGNORECASE)
_RADIANS = re.compile(r"rad(ians?)?\.?|рад(іан\w*|иан\w*)?\.?", re.IGNORECASE)
_ANGLE_NAME = re.compile(
    r"alpha|alfa|beta|delta|theta|teta|phi|fi(?![a-z])|psi|ang|кут|уг[ол]|[αβδθφϕψ]", re.I
)
_CONVERTS = re.compile(r"\b(radians|радианы|pi|пи|π|a(rc)?(sin|cos|tan|tg)|180)\b", re.IGNORECASE)
_SHOWN = 200  # characters of a formula in a message


def two_readings(expressions: Expressions) -> Iterator[Doubt]:
    named = set()
    for path, expression in expressions.items():
        by_cause: dict[Cause, list[Ambiguity]] = defaultdict(list)
        for ambiguity in expression.ambiguities:
            by_cause[ambiguity.cause].append(ambiguity)
        for cause, places in by_cause.items():
            used = edited(expression.text, [edit for place in places for edit in place.used])
            other = edited(expression.text, [edit for place in places for edit in place.other])
            name = str(path[1]) if (cause, path[1]) not in named else f"{path[1]}.{path[-1]}"
            named.add((cause, name))
            yield Doubt(
                "two_readings" if cause == "comma" else f"two_readings_{cause}",
                name,
                msg(
                    "The formula of “{name}” has two readings. It is calculated as {used}, but may mean {other}. {why}",
                    name=path[1],
                    used=_short(used),
                    other=_short(other),
                    why=msg(_WHY[cause]),
                ),
                path,
                tuple(
                    _rewriting({path: text})
                    for text in ((used, other) if cause == "thousands" else (other, used))
                ),
            )


def two_spellings(expressions: Expressions) -> Iterator[Doubt]:
    """Letter case is forgiven, but whoever writes both G and g probably means two things."""
    uses = [(path, token, name) for path, each in expressions.items() for token, name in each.uses]
    exact = {name for _path, token, name in uses if token.text == name}
    for path, token, name in uses:
        if token.text != name and name in exact:
            text = expressions[path].text
            yield Doubt(
                "two_spellings",
                token.text,
                msg(
                    "The formulas use both “{name}” and “{typed}”, and both are calculated as “{name}”. If “{typed}” is another quantity, add it to the inputs.",
                    name=name,
                    typed=token.text,
                ),
                path,
                (_rewriting({path: edited(text, [Edit(token.start, token.end, name)])}),),
            )


def degrees_for_radians(
    expressions: Expressions,
    units: Mapping[str, str],
    x: Numbers,
    with_definitions: Callable[[Values], dict[str, Real]],
) -> Iterator[Doubt]:
    angles = [
        (path, argument)
        for path, expression in expressions.items()
        for argument in expression.arguments
        if argument.function in ("sin", "cos", "tan", "cot")
    ]
    if not angles:
        return
    # Column 0 holds the values, and each further column has one angle raised by a degree.
    in_degrees = [name for name, unit in units.items() if name in x and _DEGREES.fullmatch(unit.strip())]
    steps = np.eye(len(in_degrees) + 1)[1:]
    values = with_definitions(
        {**x, **{name: x[name] + step for name, step in zip(in_degrees, steps, strict=True)}}
    )
    edits: dict[str, dict[KeyPath, list[Edit]]] = defaultdict(lambda: defaultdict(list))
    first: dict[str, tuple[KeyPath, Argument]] = {}
    for path, argument in angles:
        expression, names = expressions[path], sorted(names_in(argument.program))
        angle = np.broadcast_to(run(argument.program, values), len(in_degrees) + 1)
        # A degree more moves a converted angle by 0.017.
        culprits = [
            name for name, moved in zip(in_degrees, angle[1:], strict=True) if abs(moved - angle[0]) > 0.1
        ]
        converts = bool(_CONVERTS.search(expression.text, argument.start, argument.end))
        spans = [(argument.start, argument.end)]
        if culprits and converts:
            spans = [
                (token.start, token.end)
                for token, name in expression.uses
                if name in culprits and argument.start <= token.start < argument.end
            ]
        elif converts:
            spans = []
        at_design = {name: np.ravel(values[name])[0] for name in names}
        if culprits or _too_large(argument, at_design, converts, units):
            name = next(iter(culprits or names), str(path[1]))
            first.setdefault(name, (path, argument))
            for start, end in spans:
                edits[name][path] += [Edit(start, start, "radians("), Edit(end, end, ")")]
    for name, (path, argument) in first.items():
        texts = {place: edited(expressions[place].text, each) for place, each in edits[name].items()}
        angle_text = _short(expressions[path].text[argument.start : argument.end])
        yield Doubt(
            "degrees_for_radians",
            name,
            msg(
                "“{angle}” seems to be in degrees, but {function} takes radians. Convert degrees with radians(…).",
                angle=angle_text,
                function=argument.function,
            ),
            path,
            (_rewriting(texts),) if texts else (),
            rests_on=[expressions[place].text for place in texts],
        )


def _too_large(argument: Argument, x: Values, converts: bool, units: Mapping[str, str]) -> bool:
    """Whether an angle of unknown unit is likelier to be degrees. A phase such as ω·t is no angle."""
    at_zero, angle, at_double = (
        float(run(argument.program, {name: scale * value for name, value in x.items()}))
        for scale in (0, 1, 2)
    )
    if (
        any(_RADIANS.fullmatch(units.get(name, "").strip()) for name in x)
        or not math.pi / 2 < abs(angle) <= 360
    ):
        return False
    is_slope = argument.function in ("tan", "cot")
    if not is_slope and not math.isclose(at_double - angle, angle - at_zero, abs_tol=1e-9):
        return False
    if abs(angle) > 2 * math.pi * (1 + 1e-9):
        return True
    return not converts and (is_slope or any(map(_ANGLE_NAME.match, x)))


def _rewriting(texts: Mapping[KeyPath, str]) -> Correction:
    label = msg("Write {text}", text=_short(next(iter(texts.values())), 60))
    return Correction(label, tuple(texts.items()))


def _short(text: str, limit: int = _SHOWN) -> str:
    return text if len(text) <= limit else text[: limit - 1] + "…"
