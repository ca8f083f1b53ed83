"""Give each column the meaning and the unit that its own headings, or the sender, state."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import combinations

from app.files.grid.cells import quoted, text_of
from app.files.grid.dates import DateOrder
from app.files.grid.words import normalised
from app.files.tapes.columns.column import Column, is_figure, named
from app.files.tapes.questions import Question
from app.files.tapes.words.choices import CHOICES
from app.files.tapes.words.headings import Meaning, meaning_of, meanings_of, unit_in
from app.files.tapes.words.meanings import ANY_DATE, LISTED, OF_REPORT, kind_of, relevant, units_of
from app.files.tapes.words.periods import PREMIUM_WORD, Period, order_of_dues, period_of
from app.files.tapes.words.statuses import status_of, ticked_status
from app.files.tapes.words.units import NAMED_UNITS, NO_UNIT, Unit, is_unit, split_unit
from app.files.tapes.words.vocabulary import QUALIFIER, UNDERWRITER
from domain.errors import InputError

_ANY_DAY = date(2000, 1, 1)
_MOST_TEXTS = 4
_NARROWING = re.compile(r"^(?:single|last|next|total|joint|owner s?|owner|beneficiary)$")
_MAY_BE_TEXT = re.compile(r"(?i)\bimpairment(?: ?\d)?$")  # a rating, or the name of an illness
_A_TABLE = re.compile(r"(?:(?:19|20)\d\d )?(?:vbt|cso)(?: (?:19|20)\d\d)?")
_ODD_UNIT = re.compile(
    r"\b(?:hundreds|lakhs?|crores?|cents|bps|weeks?|days?|daily|(?:bi ?)?weekly|fortnight\w*"
    r"|bi ?(?:annual|monthly)\w*)\b"
)


def describe(columns: Sequence[Column]) -> None:
    """Take each column's meaning and unit from its headings."""
    seen: set[str] = set()
    for column in columns:
        column.meaning = _meaning(column, column.all_texts)
        own = _meaning(column, column.texts)
        # "Insured 2" reaches up to the next text, which may be past that insured's columns.
        is_second = column.meaning is not None and column.meaning.insured == 1
        if is_second and column.name not in seen and own and own.name == "status":
            column.meaning = own
        seen.add(column.name)
        for text in reversed(column.texts):
            column.unit = column.unit.over(unit_in(text))
        for text in reversed(column.groups):
            column.unit = column.unit.over(_unit_of_group(text, column))


def find_periods(columns: Sequence[Column], today: date, order: DateOrder | None) -> None:
    """Find the columns that a day, month or year heads, and those that say they hold premiums."""
    unread = [x for x in columns if not x.is_left_out and not x.stated_name and x.texts]
    order = order or order_of_dues(text for x in unread for text in x.texts)
    stacked = [x for x in named(unread, "annual_premium") if any(map(str.isdigit, x.heading))]
    stacked = [x for x in stacked if len(x.texts) > 1]  # "2026" above "Premium"
    for column in [x for x in unread if x.meaning is None] + stacked * (len(stacked) > 1):
        texts = [text for text in column.all_texts if not is_unit(text)]
        for count in range(min(2, len(texts)), 0, -1):
            if period := period_of(" ".join(texts[-count:]), today, order):
                column.period = period
                if _holds_premiums(period, texts, texts[:-count]):
                    column.meaning = Meaning(LISTED)
                break
    for column in columns:
        if column.stated_name and column.meaning is None and not column.is_left_out:
            column.period = period_of(column.stated_name, today, order)
            column.meaning = Meaning(LISTED)
        if column.period and column.unit.months:  # the "Year" of "Year 1" is no unit
            says_monthly = "monthly" in normalised(" ".join(column.all_texts))
            column.unit = Unit(column.unit.scale, 12 if says_monthly else None)


def rename(columns: Sequence[Column], renames: Mapping[str, str]) -> set[str]:
    """Apply what the sender says of these columns. Returns the keys that picked a column."""
    by_key = {column.key.replace("$", "").upper(): column for column in columns}
    by_heading: dict[str, list[Column]] = {}
    for column in columns:
        for text in {
            *column.texts,
            column.heading,
            column.main_text,
            " ".join(column.all_texts),
        } - {""}:
            by_heading.setdefault(text, []).append(column)
    headings = {key: by_heading[key] for key in renames if key in by_heading}
    letters = {
        key: [by_key[letter]]
        for key in renames
        if key not in headings and (letter := key.replace("$", "").upper()) in by_key
    }
    for key, picked in (headings | letters).items():
        for column in picked:
            _state(column, renames[key], key)
    return {*headings, *letters}


def is_column(name: str) -> bool:
    """Whether this is a name that `columns` or a JSON policy may use."""
    if (meaning := meaning_of(name)) is not None:
        return meaning.name != ANY_DATE
    try:
        period = period_of(name, _ANY_DAY, None)
    except Question:
        return True
    return period is not None and (period.kind != "number" or bool(PREMIUM_WORD.search(name)))


def _meaning(column: Column, all_texts: list[str]) -> Meaning | None:
    """The meaning of as many of the texts as have one together."""
    texts = [text for text in all_texts if not is_unit(text)][-_MOST_TEXTS:]
    units = " ".join(text for text in column.texts if is_unit(text))
    if normalised(column.heading) == "m f":
        texts.append("sex")
    elif not texts and normalised(units).startswith("of "):
        texts.append("rating")  # "% of standard"
    for kept in _selections(len(texts)):
        dropped = [text for at, text in enumerate(texts) if at not in kept]
        if any(text in column.texts and _qualifies(text) for text in dropped):
            continue
        if len(texts) - 1 not in kept and not _is_remark(
            texts[-1], [texts[x] for x in kept], column
        ):
            continue
        heading = " ".join([*(texts[at] for at in kept), units]).strip()
        found = next((x for x in meanings_of(heading) if _fits(x, column)), None)
        if found and not (found.name == ANY_DATE and _names_a_date(column.main_text, dropped)):
            return found
    return None


def _names_a_date(main_text: str, dropped: list[str]) -> bool:
    """Below "DOB", the word "date" gives only the type of the cells."""
    meaning = meaning_of(main_text) if main_text in dropped else None
    return meaning is not None and kind_of(meaning.name) == "date"


def _selections(count: int) -> Iterator[tuple[int, ...]]:
    """Larger ones first. The lowest text is the column's own, so it is the last to be dropped."""
    subsets = [x for n in range(count, 0, -1) for x in combinations(range(count), n)]
    yield from sorted(subsets, key=lambda x: (count - 1 not in x, -len(x), -sum(x)))


def _is_remark(lowest: str, kept: list[str], column: Column) -> bool:
    """Whether the lowest text only comments on a main heading above it, and names no period."""
    return column.main_text in kept and not any(map(str.isdigit, lowest))


def _qualifies(text: str) -> bool:
    """Whether a heading would mean something else without this text."""
    words = normalised(text)
    is_telling = QUALIFIER.search(words) or _NARROWING.search(words)
    return bool(_ODD_UNIT.search(words) or (is_telling and len(words.split()) <= 2))


def _fits(meaning: Meaning, column: Column) -> bool:
    """Whether the cells bear a loose heading out: a "Rating" may be the insurer's "A+"."""
    kind = kind_of(meaning.name)
    if meaning.name == "insured_role" or (meaning.is_loose and kind == "choice"):
        return meaning.name == "sex" or column.holds(CHOICES[meaning.name].any_word)
    if meaning.name.endswith("status") and meaning.is_loose:
        said = [(text_of(x), column.heading) for x in column.filled]
        known = [status_of(x, {}) is not None or ticked_status(x, y) is not None for x, y in said]
        return any(known) and all(known)
    if meaning.name.endswith("status"):
        return not column.holds_dates
    if meaning.name == "multiplier" and column.filled and column.holds(_A_TABLE, every=True):
        return False
    if meaning.name == "multiplier" and _MAY_BE_TEXT.search(column.heading):
        return not column.filled or any(map(is_figure, column.filled))
    if not meaning.is_loose or kind == "text" or (column.has_errors and not column.sound):
        return True
    if kind == "date":
        return column.holds_dates
    if meaning.name == "maturity_age" and any(1900 < x < 2200 for x in column.figures):
        return False  # "Maturity Year"
    return column.holds_numbers and not (kind == "age" and column.holds_dates)


def _unit_of_group(text: str, column: Column) -> Unit:
    """The unit in a text such as "Face ($000)" or "Year 3" is not its neighbours' too."""
    meaning, unit = meaning_of(text), unit_in(text)
    if meaning and column.meaning and meaning.name != "policy_id":  # "Policy ($000)" is a group
        return unit if meaning.name == column.name else NO_UNIT
    is_about_it = is_unit(text) or PREMIUM_WORD.search(text) or UNDERWRITER.search(normalised(text))
    return unit if is_about_it else Unit(scale=unit.scale)


def _holds_premiums(period: Period, texts: list[str], above: list[str]) -> bool:
    """A bare day or month is a premium's by custom. A bare year or number could be anything's."""
    words = normalised(" ".join(texts))
    if PREMIUM_WORD.search(words):
        return not QUALIFIER.search(words)
    return not above and period.kind in ("day", "calendar_month", "month")


def _state(column: Column, statement: str, key: str) -> None:
    name, _, units = (part.strip() for part in statement.partition(":"))
    if not name and not units:
        column.leave_out()
        return
    if name and not is_column(name):
        message = f'{quoted(name)} is no column of a tape. Use one such as death_benefit, or "".'
        raise InputError(message, "columns", key)
    if name:
        column.stated_name, column.is_left_out = name, False
        column.meaning = _stated_meaning(name, column.meaning)
    column.stated_unit = _stated_unit(units, key).over(unit_in(name) if column.meaning else NO_UNIT)
    column.unit = column.stated_unit.over(column.unit)
    if units and column.meaning and column.name != ANY_DATE:
        said = _stated_unit(units, key)
        if relevant(said, column.name) != said:
            offered = ", ".join(units_of(column.name)[:8]) or "none"
            message = f"{quoted(units)} is no unit of {column.name}. Its units are: {offered}."
            raise InputError(message, "columns", key)


def _stated_meaning(name: str, from_heading: Meaning | None) -> Meaning | None:
    """None for a listed premium. A report keeps the underwriter that its heading names."""
    meaning = meaning_of(name)
    if meaning is None:
        return None
    meaning = replace(meaning, is_loose=False)
    if meaning.name not in OF_REPORT or meaning.underwriter:
        return meaning
    underwriter = from_heading.underwriter if from_heading else ""
    return replace(meaning, number=meaning.number or 0, underwriter=underwriter)


def _stated_unit(units: str, key: str) -> Unit:
    unit = NO_UNIT
    for word in re.findall(r"[^\s,]+", units):
        rest, found = ("", NAMED_UNITS[word]) if word in NAMED_UNITS else split_unit(word)
        if rest or found == NO_UNIT:
            message = f"{quoted(word)} is no unit. Use one of: {', '.join(NAMED_UNITS)}."
            raise InputError(message, "columns", key)
        unit = unit.over(found)
    return unit
