"""Replies as HTTP responses: JSON, and files to download."""

from collections.abc import Mapping
from typing import Any

from fastapi import Response

from app.shapes.replies import to_json


def json_response(
    reply: Any, status: int = 200, headers: Mapping[str, str] | None = None
) -> Response:
    """`reply` is a value, or the bytes of its JSON."""
    body = reply if isinstance(reply, bytes) else to_json(reply)
    return Response(body, status, headers, "application/json")


def download(content: bytes | str, media_type: str, filename: str) -> Response:
    """`filename` is of the service's own making, never a caller's text."""
    return Response(content, media_type=media_type, headers=attachment(filename))


def attachment(filename: str) -> dict[str, str]:
    return {"Content-Disposition": f'attachment; filename="{filename}"'}


def documented_file(media_type: str, description: str) -> dict[int | str, dict[str, Any]]:
    """OpenAPI's `responses` for a download."""
    schema = {"type": "string"} | ({} if media_type.startswith("text/") else {"format": "binary"})
    return {200: {"description": description, "content": {media_type: {"schema": schema}}}}
