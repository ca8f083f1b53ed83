"""What a caller may say about a series file, and what the service says it read."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from app.files.grid.dates import DateOrder
from app.files.grid.form import FileForm
from app.files.grid.reader import FileReadAs
from app.shapes.base import Day, Label, doc
from domain.errors import InputError

SeriesKind = Literal["rates", "prices", "returns"]
SeriesScale = Literal["decimal", "percent"]


class SeriesForm(FileForm):
    column: Label | None = Field(
        None, description="The heading or the letter of the column of values."
    )
    series: Label | None = Field(
        None, description="Where several series are stacked in one column, the label of one."
    )
    scale: SeriesScale | None = Field(
        None, description="Whether 5% is written 0.05 or 5. By default, read from the file."
    )
    date_order: DateOrder | None = Field(
        None, description="Day or month first, where a date such as `01/02/2024` leaves a doubt."
    )
    periods_per_year: int | None = Field(
        None, ge=1, le=366, description="Values in a year. By default, read from the dates."
    )
    date_from: Day | None = Field(
        None,
        description="Leave out the values before this day. A month, quarter or year in the file "
        "counts as its first day.",
    )
    date_to: Day | None = Field(None, description="Leave out the values after this day.")

    @model_validator(mode="after")
    def _dates_are_in_order(self) -> Self:
        if self.date_from and self.date_to and self.date_to < self.date_from:
            raise InputError(f"Give a day on or after date_from, {self.date_from}.", "date_to")
        return self

    def covers(self, day: date) -> bool:
        return (self.date_from or day) <= day <= (self.date_to or day)


class ReturnsForm(SeriesForm):
    kind: Literal["prices", "returns", "log_returns"] | None = Field(
        None, description="What the column holds. By default, read from its heading and values."
    )


class SeriesReadAs(FileReadAs):
    column: Annotated[str, doc("The heading of the column of values, or else its letter.")]
    date_column: Annotated[str | None, doc("That of the dates; null if there are none.")]
    kind: Annotated[str, doc("`rates`, `prices`, `returns` or `log_returns`.")]
    scale: Annotated[SeriesScale, doc("Whether the file's figures were divided by 100.")]
    date_order: Annotated[DateOrder | None, doc("Day or month first; null if it did not matter.")]
    order: Annotated[str, doc("The file's order: `oldest_first`, `newest_first` or `unsorted`.")]
    first_date: Annotated[str | None, doc("The oldest date, as YYYY-MM-DD.")]
    last_date: Annotated[str | None, doc("The newest date, as YYYY-MM-DD.")]
    rows: Annotated[int, doc("The number of values in the file, within the dates asked for.")]
    observations: Annotated[int, doc("The number of values that were fitted.")]
    periods_per_year: Annotated[int, doc("Values in a year.")]
    resampling: Annotated[
        str | None, doc("How uneven dates became a monthly series; null if they were even.")
    ]
