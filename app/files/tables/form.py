"""What a caller may say about a table file, and what the service says it read."""

from typing import Annotated, Literal, NotRequired

from pydantic import AfterValidator, Field

from app.files.grid.form import FileForm
from app.files.grid.reader import FileReadAs
from app.files.grid.words import normalised, sex_of, stated_scale
from app.shapes.base import Label, doc
from domain.errors import InputError

SelectAges = Literal["selection", "attained"]

SCALE_NAMES = {
    1: "probability",
    100: "percent",
    1000: "per_mille",
    10_000: "per_10000",
    100_000: "per_100000",
}

_PLAIN_SCALES = ("probability", "decimal", "fraction", "unit", "1")


def _per(scale: str) -> int:
    if normalised(scale) in _PLAIN_SCALES:
        return 1
    if scale in ("0.01", "0.001"):
        return round(1 / float(scale))
    if per := stated_scale(scale) or stated_scale(f"per {scale}"):
        return per
    raise InputError(f"Use one of: {', '.join(SCALE_NAMES.values())}.")


def _sex(text: str) -> str:
    if sex := sex_of(text):
        return sex
    raise InputError("Use male, female or unisex.")


class TableForm(FileForm):
    name: Label | None = Field(None, description="The table's name. By default, the file's.")
    source: Label | None = Field(None, description="Who published the table.")
    column: Label | None = Field(
        None, description="The heading or the letter of the column to read."
    )
    sex: Annotated[Label, AfterValidator(_sex)] | None = Field(
        None, description="`male`, `female` or `unisex`, where the file has several."
    )
    year: Label | None = Field(
        None, description="The calendar year or period, such as `2021` or `2018-2020`."
    )
    table: Label | None = Field(
        None, description="The title or label, such as a region, of one of several tables."
    )
    scale: Annotated[Label, AfterValidator(lambda text: SCALE_NAMES[_per(text)])] | None = Field(
        None,
        description="`probability`, `percent`, `per_mille`, `per_10000` or `per_100000`. By "
        "default, read from the file.",
    )
    holds: Literal["qx", "px", "lx", "mx", "improvement"] | None = Field(
        None, description="What the column holds. By default, read from its heading or figures."
    )
    select_ages: SelectAges | None = Field(
        None,
        description="The age that a row of select rates is for: `selection` for q[x]+t, or "
        "`attained` for q[x-t]+t. By default, read from the file.",
    )

    @property
    def per(self) -> int | None:
        return None if self.scale is None else _per(self.scale)


class TableReadAs(FileReadAs):
    column: Annotated[str | None, doc("The headings over the column that was read.")]
    column_letter: Annotated[str | None, doc("That column's letter, as in a spreadsheet.")]
    first_row: Annotated[int | None, doc("The row, from 1, where the table starts.")]
    holds: Annotated[str, doc("What the file gave: `qx`, `px`, `lx`, `mx` or `improvement`.")]
    scale: Annotated[str, doc("How its figures were written: `per_mille`, say, or `count`.")]
    sex: Annotated[str | None, doc("The sex that the file names for this table.")]
    select_ages: NotRequired[
        Annotated[SelectAges, doc("The age that a row of select rates was taken to be for.")]
    ]
    year: Annotated[str | None, doc("The year or period that the file names for this table.")]
