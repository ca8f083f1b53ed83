"""The query parameters of every paged list."""

from typing import Annotated

from fastapi import Query

Limit = Annotated[int, Query(ge=1, le=100, description="The most items on one page.")]

Cursor = Annotated[
    str | None, Query(max_length=200, description="`next_cursor` from the page before.")
]
