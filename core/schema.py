"""The base of every model read from a file, and pydantic's errors in the user's words."""

from __future__ import annotations

import json
import re
from functools import cache
from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator
from pydantic_core import ErrorDetails

from core.errors import Fault, InputError, unknown
from core.i18n import Message, msg

# Far beyond any quantity, and small enough that squares and products stay finite.
LARGEST = 1e30
_MOST_FAULTS = 100  # told of one object at a time

Number = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=-LARGEST, le=LARGEST)]
Positive = Annotated[float, Field(strict=True, allow_inf_nan=False, gt=0, le=LARGEST)]
Text = Annotated[str, Field(max_length=20_000)]
Name = Annotated[str, Field(min_length=1, max_length=500)]


class Model(BaseModel):
    """Immutable, and strict about its keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if isinstance(data, dict):
            known = _keys(cls)
            if strays := [key for key in data if key not in known][:_MOST_FAULTS]:
                raise InputError(Fault(unknown(str(key), known), (key,)) for key in strays)
        return data

    @classmethod
    def read(cls, data: object) -> Self:
        """Validate JSON data, or raise `InputError`."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            details = error.errors(include_url=False)[:_MOST_FAULTS]
            raise InputError([fault for detail in details for fault in _faults(detail)]) from None

    def dump(self) -> dict[str, Any]:
        """JSON data that `read` takes back, without the defaults."""
        return self.model_dump(mode="json", by_alias=True, exclude_defaults=True)


@cache
def _keys(model: type[Model]) -> tuple[str, ...]:
    return tuple(field.alias or name for name, field in model.model_fields.items())


def read_number(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise InputError(_not_a_number(value))
    if not abs(value) <= LARGEST:
        raise InputError(_too_large())
    return float(value)


def _whole(value: object) -> object:
    number = read_number(value)
    return int(number) if number.is_integer() else value


Count = Annotated[int, Field(strict=True, ge=0, le=10**9), BeforeValidator(_whole)]


def _too_large() -> Message:
    return msg("The number must be finite, and at most {limit} in size.", limit=LARGEST)


def _not_a_number(value: object) -> Message:
    if value is None or value == "":
        return msg("A value is needed here.")
    if isinstance(value, str) and re.fullmatch(r"\s*[-+]?\d+([.,]\d+)?([eE][-+]?\d+)?\s*", value):
        return msg("“{value}” is text. Write the number without quotes, with a decimal point.", value=value)
    return msg("“{value}” is not a number.", value=_shown(value))


def _shown(value: object) -> str:
    return (value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, default=str))[:60]


def _faults(detail: ErrorDetails) -> list[Fault]:
    path = tuple(key for key in detail["loc"] if key != "[key]")
    inner = detail.get("ctx", {}).get("error")
    if isinstance(inner, InputError):
        return InputError(inner.faults, *path).faults
    return [Fault(_explain(detail), path)]


def _explain(detail: ErrorDetails) -> Message:
    value, limits = detail["input"], detail.get("ctx", {})
    shown = _shown(value) if isinstance(value, str | int | float) else ""
    match detail["type"]:
        case "missing" | "string_too_short":
            return msg("A value is needed here.")
        case "float_type" | "float_parsing":
            return _too_large() if type(value) is int else _not_a_number(value)
        case "finite_number":
            return _too_large()
        case "int_type" | "int_parsing" | "int_from_float":
            return msg("“{value}” is not a whole number.", value=_shown(value))
        case "greater_than":
            return msg("{value} must be above {limit}.", value=shown, limit=limits["gt"])
        case "greater_than_equal":
            return msg("{value} must be at least {limit}.", value=shown, limit=limits["ge"])
        case "less_than":
            return msg("{value} must be below {limit}.", value=shown, limit=limits["lt"])
        case "less_than_equal":
            return msg("{value} must be at most {limit}.", value=shown, limit=limits["le"])
        case "literal_error" | "enum":
            return unknown(_shown(value), re.findall(r"'([^']*)'", limits["expected"]))
        case "string_type" | "string_unicode":
            return msg("Text in quotes is needed here.")
        case "bool_type" | "bool_parsing":
            return msg("Write true or false here.")
        case "string_too_long":
            return msg("The text is longer than the limit of {limit} characters.", limit=limits["max_length"])
        case "too_long":
            return msg("There are more entries than the limit of {limit}.", limit=limits["max_length"])
        case "too_short":
            return msg("There are too few entries: the least is {limit}.", limit=limits["min_length"])
        case "list_type" | "tuple_type":
            return msg("A list in square brackets is needed here.")
        case "dict_type" | "model_type" | "model_attributes_type":
            return msg("Named values in curly brackets are needed here.")
    return msg("The value cannot be used: {reason}.", reason=detail["msg"])
