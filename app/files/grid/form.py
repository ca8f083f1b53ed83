"""The form fields that say how to open a file of any kind."""

from pydantic import Field

from app.files.grid.numbers import DecimalMark
from app.shapes.base import Label, Model


class FileForm(Model):
    """The form fields that go with a file of any kind."""

    sheet: Label | None = Field(None, description="The name of the workbook's sheet to read.")
    encoding: Label | None = Field(
        None, description="The encoding of a text file, such as `cp1250`. By default, detected."
    )
    decimal: DecimalMark | None = Field(
        None, description="The decimal mark, where a number such as `1,234` leaves it in doubt."
    )
