"""Experience studies, by the route's own code."""

from collections.abc import Mapping
from datetime import date
from typing import TYPE_CHECKING, Any

from app.files.tapes.reader import TapeForm
from app.portfolios.experience.fitting import study_tape
from app.portfolios.experience.orders import experience_order
from app.portfolios.experience.requests import ExperienceForm
from app.settings import Settings
from app.shapes.errors import read_form
from lifequote._errors import one_error_type
from lifequote._figures import Answer
from lifequote._inputs import FilePath, as_form, merged, read_file
from lifequote._tables import tables_for

if TYPE_CHECKING:
    import pandas as pd


class Experience(Answer):
    """A study: its `ratio` and factors, and tables such as `by.underwriter` and `by_month`."""


def experience(
    tape: "FilePath | pd.DataFrame",
    study_end: date | str,
    assumptions: Mapping[str, Any] | None = None,
    **options: Any,
) -> Experience:
    """Compare a tape's deaths with those expected, as `POST /v1/fits/experience` does.

    A keyword is an assumption, such as `mortality`, or a form field that says how to read the
    tape, such as `sheet` or `columns`.
    """
    with one_error_type():
        settings = Settings()
        data, _, known = read_file(tape, "max_tape_bytes", settings)
        given = known | merged(assumptions, options)
        fields = {name: given.pop(name) for name in TapeForm.model_fields if name in given}
        form = read_form(ExperienceForm, as_form(fields | {"study_end": study_end}))
        columns = given.pop("columns", {})
        order = experience_order(data, form, given, columns, settings)
        reply = study_tape(order, tables_for(order.assumptions.table_ids()), settings)
        return Experience(f"Experience up to {form.study_end}", reply)
