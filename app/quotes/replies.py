"""The replies of the quote routes."""

from datetime import date, datetime
from typing import Annotated, Any, Literal, NotRequired

from pydantic import ConfigDict, with_config
from typing_extensions import TypedDict

from app.quotes.kind import KindName
from app.shapes.base import doc
from app.shapes.context import Extra
from app.shapes.replies import Warnings
from app.shapes.tables import TableUsed


@with_config(ConfigDict(extra="allow"))
class Assumptions(TypedDict):
    """These fields, and beside them the whole request with every default spelled out."""

    valuation_date: Annotated[date, doc("The day on which ages and values were taken.")]
    seed: Annotated[int | None, doc("The seed of the simulation; null if nothing was simulated.")]
    tables: Annotated[list[TableUsed], doc("Every table and improvement scale that was used.")]
    include: Annotated[list[Extra], doc("The extra parts that were asked for.")]
    view: NotRequired[Annotated[Literal["summary"], doc("Present if the result is a summary.")]]


only_in_summary = with_config(ConfigDict(json_schema_extra={"x-only-with": "view=summary"}))
"""Marks a shape of result that a caller gets only by asking for it."""


class QuoteHead(TypedDict):
    id: Annotated[str | None, doc("The quote's id; null with `?store=false`.")]
    kind: Annotated[KindName, doc("What was priced.")]
    created_at: Annotated[datetime, doc("When it was priced, in UTC.")]
    engine_version: Annotated[str, doc("The version of lifequote that priced it.")]
    request: Annotated[dict[str, Any], doc("The request as it was sent.")]
    assumptions: Annotated[Assumptions, doc("All that the result depends on.")]
    warnings: Warnings


class Quote(QuoteHead):
    result: Annotated[dict[str, Any], doc("The figures, as the route of this kind describes them.")]


class QuotePage(TypedDict):
    data: Annotated[list[Quote], doc("Quotes, newest first.")]
    next_cursor: Annotated[str | None, doc("Pass as `cursor` for the next page; null on the last.")]


class Difference(TypedDict):
    pointer: Annotated[str, doc("JSON Pointer into the quote.")]
    stored: Annotated[Any, doc("The value in the stored quote.")]
    recomputed: Annotated[Any, doc("The value now.")]


class Replay(TypedDict):
    id: Annotated[str, doc("The quote's id.")]
    matches: Annotated[bool, doc("Whether every stored figure came out again, to 1 part in 10^7.")]
    differences: Annotated[list[Difference], doc("The first hundred figures that did not.")]
    stored_engine_version: Annotated[str, doc("The version that first priced it.")]
    engine_version: Annotated[str, doc("The version that priced it now.")]
    result: Annotated[dict[str, Any], doc("The figures as computed now.")]
    warnings: Warnings
