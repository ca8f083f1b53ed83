"""Whom a table is for, as far as its name, headings and description say."""

import re
from collections.abc import Iterable, Mapping
from typing import Literal, TypeVar

from app.files.grid.words import normalised, sexes_in
from app.shapes.tables import TableAgeBasis, Traits

T = TypeVar("T")

_SMOKES = r"(?:smok(?:ers?|ing)|tobacco|fumeurs?|raucher|fumador(?:es)?|fumantes?|perokok|rokers?)"
_NOT = r"(?:non|no|not|never|nicht|nao|bukan|niet) ?"
_SMOKER = re.compile(rf"\b{_SMOKES}\b|\bsm\b")
_NON_SMOKER = re.compile(rf"\b{_NOT}{_SMOKES}\b|\b[mf]?ns\b")
# "Smoker distinct" names a family of tables, and the others a table for smokers and the rest.
_SMOKING_FAMILY = re.compile(rf"{_SMOKES} (?:distinct|status)")
_ANY_SMOKING = re.compile(r"\b(?:composite|uni ?smoke|unismoker|unknown)\b")
_BLEND = re.compile(r"\bblend|(?<!\d)\d\d? ?% ?(?:fe)?male")
_BASES: dict[TableAgeBasis, re.Pattern[str]] = {
    "nearest": re.compile(r"\banb\b|\bnearest (?:birthday|age)|\bage nearest"),
    "last": re.compile(r"\balb\b|\blast birthday|\bage last\b"),
    "next": re.compile(r"\baxb\b|\bnext birthday|\bage next\b"),
}
# The Continuous Mortality Investigation's names hold the sex: AM92, AFN00, PMA92, IFL00.
_CMI_NAME = re.compile(r"[aitprw]([mf])[a-z]?\d\d")


def traits_in(texts: Iterable[str]) -> Traits:
    """For each trait, the first of these texts that speaks of it decides.

    A text that names both sexes, say, leaves the sex unknown.
    """
    texts = list(texts)
    words = [normalised(text) for text in texts]
    return Traits(
        sex=_first_said(map(_sexes, texts, words)),
        smoker=_first_said(map(_smoking, words)),
        age_basis=_first_said(_matching(_BASES, each) for each in words),
    )


def _first_said(found: Iterable[set[T | None]]) -> T | None:
    said = next((each for each in found if each), set())
    return said.pop() if len(said) == 1 else None


def _matching(patterns: Mapping[T, re.Pattern[str]], words: str) -> set[T | None]:
    return {value for value, pattern in patterns.items() if pattern.search(words)}


def _sexes(text: str, words: str) -> set[Literal["male", "female"] | None]:
    if found := _CMI_NAME.fullmatch(words):
        return {"male" if found[1] == "m" else "female"}
    if _BLEND.search(text.lower()):
        return {None}
    return {None if sex == "unisex" else sex for sex in sexes_in(words)}


def _smoking(words: str) -> set[bool | None]:
    if _ANY_SMOKING.search(words):
        return {None}
    words = _SMOKING_FAMILY.sub("", words)
    others = _NON_SMOKER.sub("", words)
    found: set[bool | None] = {False} if others != words else set()
    return found | {True} if _SMOKER.search(others) else found
