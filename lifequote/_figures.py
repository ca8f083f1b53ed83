"""A result's figures as attributes, and its tables as DataFrames."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import orjson

from app.files.records import flatten, is_table
from app.shapes.replies import to_json
from lifequote._display import Summary

if TYPE_CHECKING:
    import pandas as pd


def frame(rows: Any, columns: Any = None) -> "pd.DataFrame":
    """pandas loads here, on first use, as it takes longer to import than all the rest."""
    import pandas as pd

    table = pd.DataFrame(rows, columns=columns)
    return table.assign(date=pd.to_datetime(table["date"])) if "date" in table else table


class Figures(Mapping[str, Any]):
    """A group of figures, read as `group.name` or `group["name"]`. A table is a DataFrame."""

    def __init__(self, figures: Mapping[str, Any]) -> None:
        self._figures = figures

    def __getitem__(self, name: str) -> Any:
        value = self._figures[name]
        if name == "sensitivity":
            prices = frame(value["prices"], value["discount_rates"])
            by_months = prices.set_axis(value["life_expectancy_months"])
            return by_months.rename_axis(index="life_expectancy_months", columns="discount_rate")
        if is_table(value) or value == []:
            return frame([flatten(row) for row in value])
        return Figures(value) if isinstance(value, dict) else value

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._figures:
            raise AttributeError(f"There is no figure {name!r}. There are: {', '.join(self)}.")
        return self[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._figures)

    def __len__(self) -> int:
        return len(self._figures)

    def __eq__(self, other: object) -> bool:
        return self._figures == (other._figures if isinstance(other, Figures) else other)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self})

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        return Summary("", self._figures)


class Answer(Figures):
    """What a route would answer, with the figures of its result as attributes."""

    json: dict[str, Any]
    """The whole reply."""
    warnings: list[dict[str, str]]
    """What a careful actuary would flag; each has a `code` and a `message`."""

    def __init__(self, title: str, reply: Any) -> None:
        self._title, self.json = title, orjson.loads(to_json(reply))
        self.warnings = self.json["warnings"]
        super().__init__(self.json["result"])

    @property
    def assumptions(self) -> dict[str, Any]:
        """The request with every default spelled out, and the tables that were used."""
        assumed: dict[str, Any] = self.json["assumptions"]
        return assumed

    def _summary(self) -> Summary:
        return Summary(self._title, self._figures, self.warnings)
