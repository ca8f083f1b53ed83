"""What headings say: which life table function a column holds, and for which years."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import product
from typing import Literal

from app.files.grid.words import Sex, normalised, sex_of

Function = Literal["q", "rate", "p", "l", "L", "m", "other"]
"""`rate` is a "mortality rate": q to an actuary, but m to a demographer. `L` is person-years."""

_SYMBOL = re.compile(
    r"(?<![A-Za-z'])n?(?!(?i:[mdeatncsr]y))((?i:[qpmldeatncsr]))[\u0300-\u036f]?"
    r"(?:_?| ?_?[(\[{] ?)[xyXY](?![a-z]|[A-Z]{2})"
)
_SYMBOLS: dict[str, Function] = {"q": "q", "p": "p", "l": "l", "s": "l", "m": "m"}
_NOT_A_FUNCTION = re.compile(
    r"\b(?:margin|marge|error|erreur|variance|deviation|confidence|ci|se|sd|lower|upper|improvement"
    r"|projection scale|trend|lapse|withdrawal|log|ln|logit|mu|μ ?x?|force|hazard|m e)\b"
)
# Rates "with margin" or "before improvement" are still rates.
_ALLOWANCE = re.compile(
    r"\b(?:with|without|incl\w*|excl\w*|before|after|no|mit|ohne|avec|sans) (?:\w+ )?"
    r"(?:margin|marge|improvement|projection scale|trend)\b"
)
_FACTOR = re.compile(
    r"\b(?:fa[ck]?t(?:ors?|ores|oren|eurs?)|\w+faktor(?:en)?|coef\w+|multipl\w+|ratios?|weights?"
    r"|discount|adjustments?|loadings?|reductions?|abattements?|scale|a e)\b"
)
_NUMBERING = re.compile(
    r"(?:table|tab|tabel|tabelle|tableau|tabla|tabela|cuadro|tavola|sheet|annex|appendix|lampiran)"
    r" ?(?:no )?(?:[a-z]? ?\d+[a-z]?(?: \d+)*|[ivx]+|[a-z])"
)
_CHANCE = r"(?:prob\w*|chance|risk|risque|riesgo|risco|peluang|kemungkinan|proportion)"
_DEATH = r"(?:dying|death|mort\w*|muerte|morir|morrer|deces|fallec\w*|obito|kematian|meninggal)"
_LIVING = r"(?:surviv\w*|survie|superviv\w*|sobreviv\w*|hidup)"
_WORDS: list[tuple[Function, str]] = [
    # "Central Java" is a place, and a "central projection" is one of several.
    ("m", rf"\bcentral (?:{_DEATH}|rates?)\b|\brates? central\b"),
    ("m", r"\b(?:taux|tasas?|taxas?) (?:\w+ ){0,2}central"),
    ("m", r"death rates period|^deathrate$|age specific death|sterbeziffer|sterberate"),
    ("q", rf"{_CHANCE} (?:\w+ ){{0,3}}{_DEATH}|{_DEATH} {_CHANCE}|probdeath|(?<![a-z])q(?![a-z])"),
    ("q", r"sterbe ?wahrsch|sterftekans|overlijdenskans|sterftequot|quotients?\b|cociente"),
    ("p", rf"{_CHANCE} (?:\w+ ){{0,3}}{_LIVING}|{_LIVING} (?:{_CHANCE}|rate)|probsurv"),
    ("p", r"u?e?berlebens ?wahrsch|overlevingskans"),
    ("other", r"expect|esperan|erwartung|verwachting|harapan|lifeexp|lived|vecues|vividos|durchl"),
    ("other", r"stationa|estacionaria|por vivir|person years|exposure|pylived|vissuti|prospettiv"),
    ("rate", rf"{_DEATH} rates?|\b(?:rates?|taux|tasas?|taxas?|tingkat|angka) (?:\w+ )?{_DEATH}"),
    ("rate", r"deaths per 1 ?000\b"),
    ("l", r"survivors|surviving|survivants|survie|supervivientes|sobrevivi?entes|berlebende"),
    (
        "l",
        r"levenden|lebende|number (?:of )?(?:lives|living|alive)|left alive|jumlah (?:\w+ )*hidup"
        r"|sopravviventi",
    ),
    (
        "other",
        r"deaths|dying|\bdeces|defunciones|obitos|gestorbene|overleden|jumlah|premi|interest",
    ),
]
_PATTERNS = [(function, re.compile(pattern)) for function, pattern in _WORDS]

_AGE_HEADING = re.compile(
    r"(?<![a-z])(?:ages?|agegrp|usia|umur|\w*alter|altersjahre?|edad(?:es)?|idades?|leeftijd\w*)"
    r"(?![a-z])|^(?:x|y|eta|anb|alb|x years|row column)$"
)
_BY_ATTAINED_AGE = re.compile(r"\[ ?x ?- ?[a-z1-9] ?\] ?\+|\bby attained age", re.IGNORECASE)
NOT_AGES = re.compile(
    r"no|nr|nomor|id|index|row|unnamed 0|t|k|n|.*\b(?:dur\w*|term|policy|month)\b.*"
)
YEAR_HEADING = re.compile(
    r"\b(?:years?|tahun|jahr|annee|ano|jaar|period\w*|time|date|zeit|cohort)\b"
)

_YEAR = r"(?:1[6-9]|2[0-2])\d\d"
_PERIOD = re.compile(
    rf"(?<![\d.,])({_YEAR})(?: ?(?:[-/_]|to|bis) ?({_YEAR}|\d\d))?(?!\d|[.,]\d|[A-Z]\d{{3}})"
)
_DAY = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}|(?i:modified|updated|©).*")
_LETTER = re.compile(r"(?:.*(?:[ \d]|[qlp]x))?([mfwlphv])|([mfwlphv]) .*")
_LETTER_PAIRS = [set(pair) for pair in ("mf", "mw", "mv", "lp", "hf", "hm", "pw")]
_TWIN_LETTERS = (("m", "f"), ("h", "f"), ("m", "v"))


def function_of(texts: Sequence[str]) -> Function | None:
    """From the lines of one heading, lowest first."""
    return _function_of(tuple(texts))


@lru_cache(4096)
def _function_of(texts: tuple[str, ...]) -> Function | None:
    words = " ".join(normalised(text) for text in reversed(texts))
    if _NOT_A_FUNCTION.search(_ALLOWANCE.sub("", words)):
        return "other"
    in_words = next((function for function, pattern in _PATTERNS if pattern.search(words)), None)
    for text in texts:
        if found := _SYMBOL.search(unicodedata.normalize("NFKD", text)):
            if found[1] in "qQ" and re.match(r"\(?1 ?- ?q", text, re.IGNORECASE):
                return "p"
            if found[1] == "L" and not found[0].endswith("LX"):
                return in_words or "L"
            # S(x) is a survival curve, but Sx is a commutation column.
            is_sum = found[0] == "Sx" and in_words != "l"
            return "other" if is_sum else _SYMBOLS.get(found[1].lower(), "other")
    return in_words


def states_attained_ages(text: str) -> bool:
    """Whether a text says that a row of select rates is for one attained age, as q[x-t]+t does."""
    return _BY_ATTAINED_AGE.search(text) is not None


def years_after_x(heading: str) -> int:
    """2 for `qx+2` or `l(x+2)`, and 0 for any heading that is not such a symbol."""
    found = re.fullmatch(r"[qpl]_?[({\[]?x\]?\+(\d\d?)[)}\]]?", heading.replace(" ", "").lower())
    return int(found[1]) if found else 0


def names_a_factor(text: str) -> bool:
    return _FACTOR.search(normalised(text)) is not None


def is_numbering(text: str) -> bool:
    """Whether a text only numbers a table, as "Table 2" and "Sheet1" do."""
    return _NUMBERING.fullmatch(normalised(text)) is not None


@lru_cache(4096)
def names_ages(text: str) -> bool:
    return bool(_AGE_HEADING.search(normalised(text))) and function_of([text]) is None


@lru_cache(4096)
def period_in(text: str) -> str | None:
    """The year or years that a text names, as `2021` or `2020-2022`."""
    found = list(_PERIOD.finditer(_DAY.sub("", text.removesuffix(".0"))))
    if not found:
        return None
    first, last = next((each for each in found if each[2]), found[0]).groups()
    if last and len(last) == 2:
        last = str(int(first) + (int(last) - int(first)) % 100)
    return f"{first}-{last}" if last and last > first else first


def lettered_sexes(texts: Sequence[str]) -> list[Sex | None]:
    """A letter means a sex only beside its counterpart: `qx_m` and `qx_f`, or `qx` and `qy`."""
    words = [normalised(text) for text in texts]
    matches = [_LETTER.fullmatch(each) for each in words]
    letters = [found and (found[1] or found[2]) for found in matches]
    among = frozenset(letter for letter in letters if letter)
    if any(pair <= among for pair in _LETTER_PAIRS) and not {"q", "d", "e"} & set(words):
        return [sex_of(letter, among) if letter else None for letter in letters]
    lives = [re.match(r"[qlp] ?([xy])\b", each) for each in words]
    if {found[1] for found in lives if found} == {"x", "y"}:
        return [("male" if found[1] == "x" else "female") if found else None for found in lives]
    return _twins(words)


def _twins(words: list[str]) -> list[Sex | None]:
    """Names of tables that differ only in the letter of a sex: TH 00-02 and TF 00-02.

    Other words may stand around the name.
    """
    found = (re.search(r"\b[a-z]{2,4} ?\d+(?: \d+)*\b", each) for each in words)
    codes = [each[0] if each else "" for each in found]
    names = set(codes)
    sexes: dict[str, Sex] = {}
    for name, (his, hers), at in product(names, _TWIN_LETTERS, range(4)):
        if name[at : at + 1] == his and (twin := name[:at] + hers + name[at + 1 :]) in names:
            sexes |= {name: "male", twin: "female"}
    return [sexes.get(code) for code in codes]
