"""Headings and sexes in English, Indonesian, German, French, Spanish, Portuguese and Dutch."""

import re
import unicodedata
from typing import Literal

from app.files.grid.cells import Cell, text_of

Sex = Literal["male", "female", "unisex"]

_SEX_WORDS: dict[Sex, str] = {
    "male": "males?|m[ae]n|boys|pria|laki|lelaki|ma?e?nn(?:er|lich|liche)?|maenner|hommes?"
    "|masculin[oa]?s?|hombres?|varon(?:es)?|home[mn]s?|mannen|mannelijk|maschi",
    "female": "females?|wom[ae]n|girls|wanita|perempuan|frau(?:en)?|weiblich|weibliche|femmes?"
    "|feminin[oa]?s?|femenin[oa]s?|mujer(?:es)?|mulher(?:es)?|vrouw(?:en|elijk)?"
    "|femmine",
    "unisex": "unisex[eo]?|both sexes|all sexes|ambos (?:los |os )?sexos|deux sexes|gabungan"
    "|beide geschlechter|geschlechtsneutral",
}
_SEXES = {sex: re.compile(rf"(?<![a-z])(?:{x})(?![a-z])") for sex, x in _SEX_WORDS.items()}
_EVERYONE = re.compile(r"total|totaal|both|all|persons|ensemble|insgesamt|zusammen|jumlah|t")
_LETTERS: dict[str, Sex] = {
    **dict.fromkeys("mlh", "male"),  # male; laki-laki; homme, hombre, homem
    **dict.fromkeys("fwvp", "female"),  # female; weiblich, wanita; vrouw; perempuan
}
SEX_HEADING = re.compile(r"\b(?:sex[eo]?|sesso|gender|geschlecht|geslacht|kelamin|jk|genero)\b")
"""Matches the normalised heading of a column of sexes."""

_PER = r"\b(?:per|pro|por|pour|par|q?x|je|mal) ?"
_SCALES = {
    100_000: rf"{_PER}100 ?000\b|\b100 ?000 ?q",
    10_000: rf"{_PER}10 ?000\b|\b10 ?000 ?q",
    1000: rf"{_PER}(?:1 ?000\b|mill?e?\b|thousand|seribu|tausend|duizend)|\b1 ?000 ?q|\bq ?1000\b",
    100: rf"{_PER}(?:100\b|cent|ciento|zent|sen\b)|\bpct\b|\b100 ?q",
}


def normalised(cell: Cell) -> str:
    """Lower-case words without accents: "Date_of Birth" and "dateOfBirth" give "date of birth"."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text_of(cell)[:500])
    if not text.isascii():
        text = "".join(
            x for x in unicodedata.normalize("NFKD", text) if not unicodedata.combining(x)
        )
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))


def sexes_in(words: str) -> set[Sex]:
    """The sexes that a normalised title or heading names in full."""
    return {sex for sex, pattern in _SEXES.items() if pattern.search(words)}


def sex_of(cell: Cell, among: frozenset[str] = frozenset()) -> Sex | None:
    """The sex that a cell stands for, as a word or a letter.

    `among` holds the column's normalised values: beside H, M is mujer; beside W, P is pria.
    """
    words = normalised(cell)
    if words == "m" and "h" in among:
        return "female"
    if words == "p" and "w" in among:
        return "male"
    found = sexes_in(words)
    if found >= {"male", "female"} or _EVERYONE.fullmatch(words):
        return "unisex"
    return found.pop() if len(found) == 1 else _LETTERS.get(words)


def stated_scale(text: str) -> int | None:
    """What a heading says its figures are per: 100 for "(%)", 1000 for "per mille".

    The sign in "80% of standard" is no unit.
    """
    if "‰" in text or "0/00" in text or "%o" in text:
        return 1000
    words = normalised(text)
    found = (per for per, pattern in _SCALES.items() if re.search(pattern, words))
    return next(found, 100 if re.search(r"(?<!\d)%", text) else None)
