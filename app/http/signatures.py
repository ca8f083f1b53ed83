"""Read what an endpoint takes from its annotations, which FastAPI also reads for OpenAPI."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Any, get_args, get_origin, get_type_hints

from fastapi import Request, params
from pydantic import BaseModel, TypeAdapter, ValidationError

from app.shapes.errors import from_mistakes


@dataclass(frozen=True)
class Parameter:
    name: str
    """The endpoint's name for it."""
    alias: str
    """The caller's name for it."""
    annotation: Any

    @cached_property
    def _adapter(self) -> TypeAdapter[Any]:
        return TypeAdapter(self.annotation)

    def read(self, text: str) -> Any:
        try:
            return self._adapter.validate_python(text)
        except ValidationError as error:
            mistakes = [{**each, "loc": (self.alias,)} for each in error.errors()]
            raise from_mistakes(mistakes, None) from None


@dataclass
class Signature:
    """The names are those of the endpoint's arguments."""

    request_name: str = ""
    body_name: str = ""
    body: type[BaseModel] | None = None
    path: list[Parameter] = field(default_factory=list)
    query: list[Parameter] = field(default_factory=list)
    headers: list[Parameter] = field(default_factory=list)


def signature_of(endpoint: Callable[..., Any]) -> Signature:
    """Each parameter must be `Annotated` with its place: `Path`, `Query` or `Header`."""
    signature = Signature()
    places = {
        params.Path: signature.path,
        params.Query: signature.query,
        params.Header: signature.headers,
    }
    hints = get_type_hints(endpoint, include_extras=True)
    hints.pop("return", None)
    for name, hint in hints.items():
        bare, *marks = get_args(hint) if get_origin(hint) is Annotated else (hint,)
        place = next((each for each in marks if type(each) in places), None)
        if place is not None:
            places[type(place)].append(Parameter(name, place.alias or name, hint))
        elif bare is Request:
            signature.request_name = name
        elif isinstance(bare, type) and issubclass(bare, BaseModel):
            signature.body_name, signature.body = name, bare
        else:
            raise TypeError(f"Annotate `{name}` of {endpoint.__name__} with Path, Query or Header.")
    return signature


def read_parameters(parameters: list[Parameter], given: Mapping[str, str]) -> dict[str, Any]:
    """The arguments that the caller gave. The others keep the endpoint's defaults."""
    return {
        each.name: each.read(text)
        for each in parameters
        if (text := given.get(each.alias)) is not None
    }
