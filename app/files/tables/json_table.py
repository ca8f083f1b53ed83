"""A table given as JSON, in a request or saved as a file."""

import re
from itertools import pairwise
from typing import Annotated, Self

from pydantic import Discriminator, Field, Tag, model_validator

from app.files.tables.building import mortality_table
from app.shapes.base import WHOLE, Label, Model, Share
from domain.errors import InputError
from domain.mortality.table import OLDEST_AGE, MortalityTable

_AT_MOST_ALL_AGES = Field(min_length=1, max_length=OLDEST_AGE + 1)

_Rates = Annotated[
    Annotated[dict[str, Share], _AT_MOST_ALL_AGES, Tag("<by age>")]
    | Annotated[list[Share], _AT_MOST_ALL_AGES, Tag("<list>")],
    Discriminator(lambda value: "<list>" if isinstance(value, list) else "<by age>"),
]


def _age(key: str, field: str) -> int:
    if not re.fullmatch("0|[1-9][0-9]{0,2}", key) or int(key) > OLDEST_AGE:
        raise InputError(f'Give a whole age from 0 to {OLDEST_AGE}, such as "35".', field, key)
    return int(key)


class TableRequest(Model):
    name: Label | None = Field(None, description="The table's name.")
    source: Label | None = Field(None, description="Who published the table.")
    rates: _Rates = Field(
        description='Ultimate yearly probabilities of death for every age, as `{"35": 0.0011}`; '
        "or as a list, with `first_age`."
    )
    first_age: Annotated[int, Field(ge=0, le=OLDEST_AGE), WHOLE] | None = Field(
        None, description="The age, in years, of the first rate in a list."
    )
    select_rates: dict[str, Annotated[list[Share | None], Field(max_length=OLDEST_AGE)]] = Field(
        default_factory=dict,
        description="By age at selection, the probabilities of death in the first, second, ... "
        "year; null where the ultimate rate applies.",
    )

    @model_validator(mode="after")
    def _is_a_table(self) -> Self:
        self.table()
        return self

    def table(self) -> MortalityTable:
        select = {_age(key, "select_rates"): row for key, row in self.select_rates.items()}
        if isinstance(self.rates, list):
            if self.first_age is None:
                raise InputError("Give the age of the first rate in the list.", "first_age")
            return mortality_table(self.first_age, self.rates, select)
        ages = sorted(_age(key, "rates") for key in self.rates)
        if self.first_age not in (None, ages[0]):
            raise InputError(f"The rates start at age {ages[0]}; leave this out.", "first_age")
        for age, later in pairwise(ages):
            if later > age + 1:
                message = f"Age {later} follows age {age}. Give a rate for every age between them."
                raise InputError(message, "rates", str(later))
        return mortality_table(ages[0], [self.rates[str(age)] for age in ages], select)
