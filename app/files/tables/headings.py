"""What the text above a block says about each of its columns."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from typing import Self, TypeVar

from app.files.grid.cells import Row, text_of
from app.files.grid.headings import row_texts, stack_headings
from app.files.grid.words import Sex, normalised, sex_of, sexes_in, stated_scale
from app.files.tables.blocks import Block
from app.files.tables.vocabulary import (
    Function,
    function_of,
    is_numbering,
    lettered_sexes,
    period_in,
)

T = TypeVar("T")
_EVERYONE = re.compile(
    r"^(?:total|ensemble|insgesamt|totaal|persons)$|\dx\d+ total\b|for the total population"
)


@dataclass(frozen=True)
class Heading:
    names: tuple[str, ...] = ()
    """The texts over this column or its group of columns, lowest first."""
    titles: tuple[str, ...] = ()
    """The texts over the whole block, lowest first."""
    function: Function | None = None
    title_function: Function | None = None
    sex: Sex | None = None
    year: str | None = None
    scale: int | None = None
    title_scale: int | None = None
    sex_is_coded: bool = False

    def over(self, wider: Self) -> Self:
        """With what this leaves unsaid taken from a heading that is further away."""
        merged = {x.name: getattr(self, x.name) or getattr(wider, x.name) for x in fields(self)}
        return type(self)(**merged)


def of_titles(titles: Sequence[str]) -> Heading:
    functions = (function_of([title]) for title in titles)
    return Heading(
        titles=tuple(titles),
        title_function=_first(functions),
        sex=_first(map(_one_sex, titles)),
        year=_first(map(period_in, titles)),
        title_scale=_first(map(stated_scale, titles)),
    )


def read_headings(block: Block, columns: list[int]) -> dict[int, Heading]:
    """`columns` are the block's columns of figures."""
    above = list(map(_numbered_title_joined, block.above))
    stack = stack_headings(above, columns, span=block.columns, key_column=block.ages_in)
    own, names, titles = stack.own, stack.names, stack.titles
    corner = "".join(text_of(row.at(block.ages_in)) for row in block.above[-1:])
    common = Heading(sex=_one_sex(corner)).over(of_titles(titles))
    by_letter = _sexes_by_letter(names)
    return {x: _of_names(own[x], names[x], by_letter[x]).over(common) for x in columns}


def _numbered_title_joined(row: Row) -> Row:
    """`Table 2` in one cell and its title in the next are one title, and head no columns."""
    texts = row_texts(row)
    if len(texts) == 2 and is_numbering(texts.get(0, "")):
        return Row(row.number, [": ".join(texts.values())])
    return row


def _of_names(own: list[str], names: list[str], by_letter: Sex | None) -> Heading:
    spelt = (sex_of(name) for name in names if len(name) > 1)
    return Heading(
        names=tuple(dict.fromkeys(names)),
        function=function_of(own) or _first(function_of([name]) for name in names),
        sex=_first(map(_one_sex, names)) or by_letter or _first(spelt),
        year=_first(map(period_in, names)),
        scale=_first(map(stated_scale, names)),
    )


def _sexes_by_letter(names: dict[int, list[str]]) -> dict[int, Sex | None]:
    sexes: dict[int, Sex | None] = dict.fromkeys(names)
    for level in range(min(3, max(map(len, names.values())))):
        texts = ["".join(each[level : level + 1]) for each in names.values()]
        for index, sex in zip(names, lettered_sexes(texts), strict=True):
            sexes[index] = sexes[index] or sex
    return sexes


def _one_sex(text: str) -> Sex | None:
    found = sexes_in(normalised(text))
    if not found and _EVERYONE.search(normalised(text)):
        return "unisex"
    return found.pop() if len(found) == 1 else None


def _first(values: Iterable[T | None]) -> T | None:
    return next((value for value in values if value is not None), None)
