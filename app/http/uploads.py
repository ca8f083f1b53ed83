"""A file sent to a route: read it within its limit, and describe it in OpenAPI."""

from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

from fastapi import Request
from starlette.datastructures import FormData, UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser

from app.files.grid.cells import clean
from app.http.openapi import openapi_examples, schema_ref
from app.http.problems import Problem
from app.http.services import caller_of
from app.shapes.base import Model
from app.shapes.errors import read_form
from domain.errors import InputError

F = TypeVar("F", bound=Model)
FileLimit = Literal["max_table_bytes", "max_tape_bytes"]

_MOST_FIELDS = 50


@dataclass(frozen=True)
class Upload(Generic[F]):
    data: bytes
    filename: str
    """Without its folder; may be empty."""
    form: F


def is_upload(request: Request) -> bool:
    return request.headers.get("content-type", "").lower().startswith("multipart/form-data")


async def read_upload(request: Request, model: type[F], limit: FileLimit) -> Upload[F]:
    """The part named `file`, and the other parts as a `model`. `limit` names a setting."""
    settings = caller_of(request).settings
    most: int = getattr(settings, limit)
    parts = await _read_parts(request, settings.max_json_bytes)
    try:
        file = parts.get("file")
        if not isinstance(file, UploadFile):
            raise InputError("Attach the file as the part `file`: curl -F file=@NAME.", "file")
        if (file.size or 0) > most:
            variable = settings.variable(limit)
            detail = f"The file is larger than the limit of {most:,} bytes ({variable})."
            raise Problem(413, "limit_exceeded", detail)
        form = read_form(model, await _fields(parts, settings.max_json_bytes))
        name = clean(file.filename or "").replace("\\", "/").rpartition("/")[2][:200]
        return Upload(await file.read(), name, form)
    finally:
        await parts.close()


def json_or_file(
    body: type[Model], form: type[Model], examples: dict[str, str], file: str
) -> dict[str, Any]:
    """`openapi_extra` for a route that takes either. `file` says what the file holds."""
    fields = form.model_json_schema()
    properties = {"file": {"type": "string", "format": "binary", "description": file}}
    for name, schema in fields["properties"].items():
        # A form has no null: an optional field is left out.
        members = [each for each in schema.pop("anyOf", []) if each.get("type") != "null"]
        schema |= members[0] if len(members) == 1 else {"anyOf": members} if members else {}
        properties[name] = {key: value for key, value in schema.items() if value is not None}
    multipart = {
        "type": "object",
        "properties": properties,
        "required": ["file", *fields.get("required", [])],
        "additionalProperties": False,
    }
    content = {
        "application/json": {"schema": schema_ref(body), "examples": openapi_examples(examples)},
        "multipart/form-data": {"schema": multipart},
    }
    return {"requestBody": {"required": True, "content": content}}


async def _read_parts(request: Request, most_field_bytes: int) -> FormData:
    """The middleware has already put a limit on the whole body: see `body_limits`."""
    parser = MultiPartParser(
        request.headers,
        request.stream(),
        max_files=_MOST_FIELDS,
        max_fields=_MOST_FIELDS,
        max_part_size=most_field_bytes,
    )
    try:
        return await parser.parse()
    except MultiPartException as error:
        raise InputError(f"The form cannot be read. {error.message}", code="invalid_form") from None


async def _fields(parts: FormData, most_bytes: int) -> dict[str, str | None]:
    """A field may come as a file too, as it does from `curl -F assumptions=@basis.json`."""
    fields: dict[str, str | None] = {}
    for name, part in parts.multi_items():
        if len(parts.getlist(name)) > 1:
            raise InputError("This form field appears twice; keep one.", name)
        if name == "file":
            continue
        if isinstance(part, str):
            fields[name] = part
        elif (part.size or 0) > most_bytes:
            raise InputError(f"A form field holds at most {most_bytes:,} bytes.", name)
        else:
            fields[name] = (await part.read()).decode("utf-8-sig", "replace")
    return fields
