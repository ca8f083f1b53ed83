"""The base of all request models, and the field types that they share.

Requests are pydantic models. Replies are `TypedDict`s: mypy checks how they are built, OpenAPI
describes them, and they cost nothing at run time.
"""

import re
from collections.abc import Callable, Container, Mapping
from datetime import date
from decimal import Decimal
from itertools import islice
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    GetCoreSchemaHandler,
    ModelWrapValidatorHandler,
    ValidationError,
    WithJsonSchema,
    model_validator,
)
from pydantic_core import CoreSchema

from app.shapes.lists import bound_lists
from app.shapes.mistakes import MOST_MISTAKES, ONE_LINE, with_hints
from domain.errors import InputError

LEAST_RATE = -0.5
MOST_MONEY = 1e18
MOST_YEARS = 150

_PERCENT = r"^ *[+-]?[0-9]{1,6}(\.[0-9]{1,15})? *% *$"
_SCALARS = frozenset([float, int, bool, str])


class Model(BaseModel):
    """Unknown fields, NaN and loose types are refused. A validator raises `InputError`."""

    model_config = ConfigDict(extra="forbid", strict=True, frozen=True, allow_inf_nan=False)

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, build: GetCoreSchemaHandler) -> CoreSchema:
        schema = build(source)
        bound_lists(build.resolve_ref_schema(schema))
        return schema

    @model_validator(mode="wrap")
    @classmethod
    def _explain_mistakes(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        if isinstance(data, dict) and len(data) > MOST_MISTAKES:
            data = _with_few_unknown_fields(data, cls)
        try:
            return handler(data)
        except ValidationError as error:
            raise with_hints(cls, error) from None


def _with_few_unknown_fields(data: dict[str, Any], model: type[Model]) -> dict[str, Any]:
    """Each unknown field is an error, and only the first errors are worth their cost."""
    return dict(islice(data.items(), len(model.model_fields) + MOST_MISTAKES)) | {
        name: data[name] for name in model.model_fields if name in data
    }


def with_defaults(request: Model, leave_out: Container[str] = ()) -> dict[str, Any]:
    """A request as plain values, with its defaults and without the fields that are null.

    `model_dump(exclude_none=True)` gives the same, but is slower: it works out again which form
    each field was given in.
    """
    return {
        name: value if type(value) in _SCALARS else _plain(value)
        for name, value in vars(request).items()
        if value is not None and name not in leave_out
    }


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [each if type(each) in _SCALARS else _plain(each) for each in value]
    return with_defaults(value) if isinstance(value, Model) else value


def doc(description: str) -> Any:
    """The description of a reply's field, for use in `Annotated`."""
    return Field(description=description)


def by_field(expected: str, tags: Mapping[str, str], otherwise: str | None = None) -> Discriminator:
    """Tell the members of a union apart, so that only the intended one reports its errors.

    An object takes the tag of the first of these field names that it has. Anything else takes
    `otherwise`. Write tags as `<name>`: pointers leave those out. Unions with a `type` or `model`
    field need only pydantic's `Field(discriminator=...)`.
    """

    def choose(value: Any) -> str | None:
        if not isinstance(value, dict):
            if not isinstance(value, BaseModel):
                return otherwise
            value = value.__dict__
        for name, tag in tags.items():
            if name in value:
                return tag
        return None

    return Discriminator(choose, custom_error_type="unknown_shape", custom_error_message=expected)


def _read_percent(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    if not re.fullmatch(_PERCENT, value):
        raise InputError('Give a number such as 0.12, or a percentage such as "12%".')
    return float(Decimal(value.strip(" %")) / 100)


def _at_most_one(least: float) -> Callable[[float], float]:
    def check(value: float) -> float:
        if value > 1:
            raise InputError(
                f"{value:g} means {value:.0%}, and the most is 1 (100%). For {value:g}%, write "
                f'{value / 100:g} or "{value:g}%".'
            )
        if value < least:
            raise InputError(f"Give a decimal from {least:g} to 1, such as 0.05 for 5%.")
        return value

    return check


def _decimal_schema(least: float) -> WithJsonSchema:
    number = {"type": "number", "minimum": least, "maximum": 1}
    return WithJsonSchema({"anyOf": [number, {"type": "string", "pattern": _PERCENT}]})


def _read_date(value: Any) -> date:
    try:
        if isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", value):
            value = date.fromisoformat(value)
    except ValueError:
        pass
    if type(value) is not date or not 1800 <= value.year <= 2300:
        raise InputError("Give a real date from 1800 to 2300 as YYYY-MM-DD, such as 2026-06-15.")
    return value


def _read_whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


WHOLE = BeforeValidator(_read_whole)
"""Lets 12.0 stand for 12, as JSON Schema does. It goes after the bounds in `Annotated`."""

PERCENT = BeforeValidator(_read_percent)
"""Lets "12%" stand for 0.12."""


def _percent_up_to_100(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    if (number := _read_percent(value)) > 1:
        raise InputError("The most is 100%.")
    return number


_RATE_PERCENT = BeforeValidator(_percent_up_to_100)

Rate = Annotated[
    float, _RATE_PERCENT, AfterValidator(_at_most_one(LEAST_RATE)), _decimal_schema(LEAST_RATE)
]
Share = Annotated[float, _RATE_PERCENT, AfterValidator(_at_most_one(0)), _decimal_schema(0)]
Money = Annotated[float, Field(ge=0, le=MOST_MONEY)]
PositiveMoney = Annotated[float, Field(ge=1e-9, le=MOST_MONEY)]
MoneyByYear = Annotated[list[Money], Field(min_length=1, max_length=MOST_YEARS)]
Years = Annotated[int, Field(ge=1, le=MOST_YEARS), WHOLE]
Seed = Annotated[int, Field(ge=0, le=2**53), WHOLE]
Day = Annotated[date, BeforeValidator(_read_date)]
Label = Annotated[str, Field(min_length=1, max_length=200, pattern=ONE_LINE)]
