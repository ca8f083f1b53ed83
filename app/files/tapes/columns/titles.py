"""The units that a title or a note states for whole columns, as in "All amounts in $000"."""

import re
from collections.abc import Iterable, Iterator, Sequence
from statistics import median

from app.files.grid.cells import quoted
from app.files.tapes.columns.column import Column, measuring, named
from app.files.tapes.columns.footnotes import spelled_out
from app.files.tapes.questions import Question
from app.files.tapes.words.headings import unit_in
from app.files.tapes.words.meanings import EXPECTANCY, LISTED, MONEY, REPORT_DATE, relevant
from app.files.tapes.words.units import CURRENCY, NO_UNIT, Unit, split_unit, unit_name, words_of
from app.files.tapes.words.vocabulary import EXPECTANCY_WORDS
from domain.errors import Notice

_PREMIUMS = ("annual_premium", LISTED)
_SUBJECTS = {
    re.compile(r"\b(?:faces?|benefits?|ndb|db|sums? (?:as|in)sured)\b"): ("death_benefit",),
    re.compile(r"\bprem(?:iums?)?\b"): _PREMIUMS,
    re.compile(r"\bloans?\b"): ("loan",),
    re.compile(rf"\b{EXPECTANCY_WORDS}s?\b"): (EXPECTANCY,),
}
_CLEAR_SCALE = re.compile(
    rf"\b(?:in |{CURRENCY} ?)(?:thousand|million|billion|mn|mio|mm|m|k|bn|ribu|juta)|000"
    rf"|(?:thousand|million|billion)s|\b(?:k|m|t) ?{CURRENCY}$"
)
_CLEAR_PERIOD = re.compile(
    r"\bprem\w* (?:amounts |figures )?(?:(?:are|is|shown|stated|quoted|given|expressed|as|on a"
    r"|mode|frequency|basis|paid|payable|due) )*"
    rf"(?:(?:in )?{CURRENCY} )?(?:per |monthly|quarterly|semi|half|annual|yearly)"
)
_DATES_REPORTS = re.compile(
    rf"\b(?:{EXPECTANCY_WORDS}s?|underwritten)\b.*\b(?:as of|as at|dated?|on|in) (?:\w+ )?\d"
)
_CLEAR_TIME = re.compile(r"\b(?:in|are|basis|les?|expectanc\w+) (?:years|yrs|months)\b")
_SUMMARY = re.compile(r"(?i)(?:total|aggregate|average|avg|weighted|wtd)\b.*[ $]\d[\d.,]*")
"""A line such as "Total face ($mm) 13.0" gives the unit of its own figure, and of no column."""
_EXCEPT = re.compile(r"(?i)\b(?:except|excluding|other than|apart from)\b")
_M_FOR_THOUSANDS = re.compile(
    r"(?i)\bm ?[$€£]? ?(?:[=:(]|means|denotes|stands for) ?(?=(?:in )?(?:thousand|\$?'?000))"
)
"""A key such as "M$ = thousands" says that its M is the Roman numeral."""
_USUAL_FACES = 50_000, 50_000_000


def apply_titles(
    columns: Sequence[Column], clear: Iterable[str], distant: Iterable[str] = ()
) -> None:
    """Give columns the units that the `clear` lines state, where their headings state none.

    A `distant` line, on another sheet or between two policies, may be about other figures, so
    what it states is asked about, unless it is a scale that the face amounts bear out.
    """
    said: dict[Column, Unit] = {}
    lines = [(text, True) for line in clear for text in spelled_out(line, columns)]
    for line, is_near in [*lines, *((x, False) for x in distant)]:
        for names, unit, is_clear in _statements(line):
            is_borne_out = "death_benefit" in names and _makes_usual_faces(unit, columns)
            is_sure = (is_clear and is_near) or is_borne_out
            targets = [x for x in named(columns, *names) if _adds(unit, x)]
            clashes = any(
                said.get(x, NO_UNIT).over(unit) != unit.over(said.get(x, NO_UNIT)) for x in targets
            )
            is_known = all(unit.over(said.get(x, NO_UNIT)) == said.get(x) for x in targets)
            if not is_known and (clashes or not (is_sure or _is_usual(unit))):
                raise _unclear(line, targets, unit, bool(named(columns, "premium_mode")))
            if is_sure:
                said |= {x: unit.over(said.get(x, NO_UNIT)) for x in targets}
                for column in targets if unit.scale else ():
                    column.scale_title = line
    for column, unit in said.items():
        column.unit = column.unit.over(unit)


def check_section_modes(columns: Sequence[Column], lines: Iterable[str]) -> None:
    """A column has one unit, so none that is stated for it could suit sections of several modes."""
    modes = {unit.per_year: x for x in lines for _, unit, _ in _statements(x) if unit.per_year}
    if len(modes) < 2 or named(columns, "premium_mode"):
        return
    for column in named(columns, "annual_premium"):
        if column.is_documented or unit_in(column.heading).per_year:
            continue
        if column.stated_unit.per_year != 1:
            first, second, *_ = map(quoted, modes.values())
            message = (
                f"The sections {first} and {second} name different premium modes. If column "
                f"{column.place} holds single payments, add a column `premium_mode` to the file."
            )
            answer = measuring("It holds yearly amounts", ([column], "yearly"))
            raise Question("ambiguous_unit", message, [answer], column.key)


def stray_units(columns: Sequence[Column]) -> list[str]:
    """A scale that stands over a column without amounts, such as the last, is the whole tape's."""
    others = [x for x in columns if x.name not in MONEY and not (x.holds_numbers and not x.meaning)]
    texts = [text for column in others for text in column.texts if text != column.main_text]
    return [text for text in texts if (unit := split_unit(text)[1]).scale and not unit.months]


def scale_in_name(name: str) -> list[str]:
    """The name of the tape's sheet, if it states a scale, as "Tape ($000)" does."""
    return [name] if (split_unit(name)[1].scale or 1) > 1 else []


def dates_in_titles(columns: Sequence[Column], lines: Iterable[str]) -> list[Notice]:
    """A title such as "LEs as of March 2024" dates reports that are read as of today."""
    if not named(columns, EXPECTANCY) or named(columns, REPORT_DATE):
        return []
    message = (
        "The text {} may date the life expectancies, but they are read as of the valuation date. "
        "If they are older, add a column of their dates."
    )
    dated = [line for line in lines if _DATES_REPORTS.search(words_of(line))]
    return [Notice("report_date_not_read", message.format(quoted(x))) for x in dated[:1]]


def _adds(unit: Unit, column: Column) -> bool:
    """Whether the unit says something of this column that its heading leaves unsaid."""
    if column.name == LISTED and not (column.period and column.period.is_year):
        unit = Unit(scale=unit.scale)
    is_settled = column.is_documented and unit.scale is None
    return not is_settled and column.unit.over(relevant(unit, column.name)) != column.unit


def _is_usual(unit: Unit) -> bool:
    return unit in (Unit(scale=1), Unit(per_year=1), Unit(months=1))


def _makes_usual_faces(unit: Unit, columns: Sequence[Column]) -> bool:
    """Whether the face amounts are too small as they stand, and ordinary in this unit."""
    faces = [x for face in named(columns, "death_benefit") for x in face.figures if x > 0]
    least, most = _USUAL_FACES
    return bool(faces) and median(faces) < least <= median(faces) * (unit.scale or 1) <= most


def _subjects_in(text: str) -> tuple[str, ...]:
    words = words_of(text)
    return tuple(x for key, names in _SUBJECTS.items() if key.search(words) for x in names)


def _statements(line: str) -> Iterator[tuple[tuple[str, ...], Unit, bool]]:
    """For each unit in a line: the columns that it is about, and whether that is beyond doubt."""
    if _SUMMARY.fullmatch(line[:1000]):
        return
    rule, *exceptions = _EXCEPT.split(_M_FOR_THOUSANDS.sub(" in ", line[:1000]))
    excepted = _subjects_in(" ".join(exceptions))
    amounts = tuple(name for name in MONEY if name not in excepted)
    for sentence in re.split(r"[;|]|\. ", ";".join([rule, *exceptions])):
        subjects: tuple[str, ...] = ()
        for clause in re.split(r",(?!\d)| and ", sentence):
            words, unit = words_of(clause), split_unit(clause)[1]
            subjects += _subjects_in(clause)
            money = tuple(name for name in subjects if name in MONEY)
            if (unit.scale or 1) > 1:
                yield money or amounts, Unit(scale=unit.scale), bool(_CLEAR_SCALE.search(words))
            elif unit.scale and money and re.search(rf"\bin (?:\w+ )?{CURRENCY}", words):
                yield money, Unit(scale=1), True
            if unit.per_year is not None and LISTED in subjects:
                yield _PREMIUMS, Unit(per_year=unit.per_year), bool(_CLEAR_PERIOD.search(words))
            if unit.months and EXPECTANCY in subjects and _CLEAR_TIME.search(words):
                yield (EXPECTANCY,), Unit(months=unit.months), True
            subjects = subjects if unit == NO_UNIT else ()


def _unclear(line: str, columns: list[Column], unit: Unit, has_modes: bool) -> Question:
    name = unit_name(unit)
    usual = "ones" if unit.scale else "months" if unit.months else "yearly"
    column = columns[0]
    alike = [x for x in columns if x.name == column.name]
    message = f"The text {quoted(line)} may or may not give the unit of column {column.place}."
    others = [name, usual] if name != usual else [name, "thousands" if unit.scale else "monthly"]
    if has_modes and unit.per_year and column.name == "annual_premium":
        others.append("per_payment")
    whose = "Its unit is" if alike == columns else "All the amounts are in"
    answers = [measuring(f"{whose} {each}", (columns, each)) for each in others]
    if rest := [x for x in columns if x not in alike]:
        label = f"That column alone is in {name}"
        answers.append(measuring(label, (alike, name), (rest, others[1])))
    return Question("ambiguous_unit", message, answers, column.key)
