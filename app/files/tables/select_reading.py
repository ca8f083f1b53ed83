"""Turn the cells of a select table, in whatever layout they came, into its rates."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from app.files.grid.numbers import DecimalMark, decimal_mark, is_number, lacks_figure
from app.files.tables.building import SelectRates, from_survivors, mortality_table, share_dying
from app.files.tables.candidate import Reading
from app.files.tables.curve import Entry, filled, without_blank_ends
from app.files.tables.form import SelectAges, TableForm
from app.files.tables.headings import Heading
from app.files.tables.rates import assumptions, numbers, probabilities, read_survivors
from app.files.tables.vocabulary import states_attained_ages
from domain.errors import InputError, Notice, within
from domain.mortality.table import OLDEST_AGE

_MEANINGS = (
    "Set `select_ages` to `attained` if a row holds the rates at one attained age, q[x-t]+t, or to "
    "`selection` if it follows one life from its age at selection, q[x]+t."
)


@dataclass(frozen=True)
class SelectCells:
    """Each cell is under the age of its row, whichever age that is."""

    years: list[list[Entry]]
    """The first, second, ... year after selection."""
    ultimate: list[Entry]
    heading: Heading
    holds: str
    select_ages: SelectAges | None
    """Which age a row of select rates is for; None if the headings leave that open."""
    ultimate_offset: int | None = None
    """The years from a row's age to that of its ultimate rate, if the file gives them."""
    ends_open: bool = False
    """The ultimate rates are headed as all later durations, as in `Durations 2+`."""
    is_bare: bool = False
    """No word says that the numbers are durations."""
    lacks_ultimate: bool = False
    """`ultimate` is only the last of the numbered years."""


def read_select(cells: SelectCells, form: TableForm) -> Reading:
    holds = cells.holds
    if form.holds not in (None, holds):
        raise InputError(f"This select table holds {holds}, so leave this out.", "holds")
    select_ages, assumed = _select_ages(cells, form.select_ages)
    assumed += assumptions(cells.heading, cells.heading.function or "q", holds, form)
    columns, later = _by_their_own_ages(cells, select_ages)
    if cells.lacks_ultimate:
        columns, later, guessed = _worn_off(columns, later)
        assumed += guessed
    ultimate, at_ends = without_blank_ends(later)
    years, left_out = _select_years(columns)
    every = (entry.cell for column in (ultimate, *years) for entry in column)
    mark = form.decimal or decimal_mark(every)
    by_year: Sequence[Sequence[float | None]]
    if holds == "lx":
        survivors = read_survivors(ultimate, form, mark)
        closed, notices = from_survivors(ultimate[0].age, survivors)
        rates, per = list(closed.rates), 1
        alive = dict(enumerate(survivors, ultimate[0].age))
        by_year = _deaths_among(years, alive, mark)
    else:
        rates, per, notices = probabilities(ultimate, holds, cells.heading, form, mark)
        scaled = form.model_copy(update={"scale": str(per)})  # the ultimate rates settle the scale
        by_year = [
            probabilities(x, holds, cells.heading, scaled, mark)[0] if x else [] for x in years
        ]
    select = _by_age_at_selection(years, by_year)
    errors = [notice for notice in (*at_ends, *left_out) if notice.code == "error_cells"]
    with within("file"):
        content = mortality_table(ultimate[0].age, rates, select)
    warnings = (*assumed, *notices, *errors[:1], *_about_holes(select))
    return Reading(content, holds, per, warnings, select_ages=select_ages)


def _about_holes(select: SelectRates) -> list[Notice]:
    """A select year may start late or end early, but a blank between two ages is likely a slip."""
    for year, column in enumerate(zip(*select.values(), strict=True), 1):
        ages = sorted(age for age, rate in zip(select, column, strict=True) if rate is not None)
        if holes := [age + 1 for age, later in pairwise(ages) if later > age + 1]:
            message = (
                f"There is no select rate for year {year} from age {holes[0]}, though younger and "
                "older ages have one. The ultimate rate stands in for it."
            )
            return [Notice("blank_select_rate", message)]
    return []


def _select_ages(cells: SelectCells, given: SelectAges | None) -> tuple[SelectAges, list[Notice]]:
    """Which age a row is for: by the headings, the caller, the titles, or the table's shape."""
    if said := cells.select_ages:
        if given not in (None, said):
            message = f"The headings say that this is `{said}`. Leave it out, or change them."
            raise InputError(message, "select_ages")
        return said, []
    if given:
        return given, []
    if any(map(states_attained_ages, cells.heading.titles)) or _steps_down(cells):
        return "attained", []
    if any("q[x]+" in title.replace(" ", "") for title in cells.heading.titles):
        return "selection", []
    message = "The file does not say which age a row of select rates is for."
    if cells.is_bare:
        message = f"The numbered columns were read as years since selection. {message}"
    if not cells.ends_open:
        other = " If they are separate tables, name one in `column`." if cells.is_bare else ""
        message = f"{message} {_MEANINGS}{other}"
        raise InputError(message, "select_ages", code="ambiguous_select_ages")
    reading = "It was taken as the attained age, as is usual under these headings."
    return "attained", [Notice("select_ages_assumed", f"{message} {reading} {_MEANINGS}")]


def _steps_down(cells: SelectCells) -> bool:
    """Whether each select year starts, or ends, one age later than the year before it.

    That is the shape of a table by attained age. With a single select year, the same step leads
    to the first ultimate rate.
    """
    columns = cells.years if len(cells.years) > 1 else [*cells.years, cells.ultimate]
    ages = [[x.age for x in column if is_number(x.cell)] for column in columns]
    return all(ages) and any(
        all(end(later) == end(year) + 1 for year, later in pairwise(ages)) for end in (min, max)
    )


def _older(entries: list[Entry], years: int) -> list[Entry]:
    return [entry._replace(age=entry.age + years) for entry in entries]


def _by_their_own_ages(
    cells: SelectCells, select_ages: SelectAges
) -> tuple[list[list[Entry]], list[Entry]]:
    """The select years under their ages at selection, and the ultimate under attained ages."""
    is_attained = select_ages == "attained"
    offset = cells.ultimate_offset
    if offset is None:
        offset = 0 if is_attained else len(cells.years)
    years = [_older(x, -year if is_attained else 0) for year, x in enumerate(cells.years)]
    return years, _older(cells.ultimate, offset)


def _worn_off(
    years: list[list[Entry]], last: list[Entry]
) -> tuple[list[list[Entry]], list[Entry], list[Notice]]:
    """The select years and the ultimate rates of a table that calls no rates ultimate.

    Selection has worn off from the first year whose rates agree, age for age, with all later
    years'. If no two years agree, the last has to serve.
    """
    while years and all(entry.cell == "" for entry in last):  # headings past the table's end
        years, last = years[:-1], _older(years[-1], len(years) - 1)
    ultimate = [entry for entry in last if entry.cell not in ("", "NA")]
    known = {entry.age: entry.cell for entry in ultimate if not lacks_figure(entry.cell)}
    period = len(years)
    while period:
        year = [x for x in _older(years[period - 1], period - 1) if x.cell != ""]
        shared = [entry for entry in year if entry.age in known]
        if not shared or any(entry.cell != known[entry.age] for entry in shared):
            break
        given = {entry.age: entry for entry in year if is_number(entry.cell)}
        ultimate = [*(entry for entry in ultimate if entry.age not in given), *given.values()]
        known |= {age: entry.cell for age, entry in given.items()}
        period -= 1
    oldest = end = max(known, default=OLDEST_AGE)
    for at in reversed(range(period)):  # lives selected late may have fewer years, yet get older
        beyond = [x for x in _older(years[at], at) if x.age > end and is_number(x.cell)]
        ultimate += beyond
        end = max((x.age for x in beyond), default=end)
    if period < len(years) and end == oldest:
        return years[:period], ultimate, []
    message = (
        "No rates are marked as ultimate, so at each age the rate of the longest duration was used "
        f"for all years after the first {period}. If selection lasts longer, add the ultimate "
        "rates under the duration `Ultimate`."
    )
    return years[:period], ultimate, [Notice("ultimate_rates_assumed", message)]


def _select_years(columns: list[list[Entry]]) -> tuple[list[list[Entry]], list[Notice]]:
    """The filled cells of each year."""
    years, notices = [], []
    for column in columns:
        entries, left_out = filled(column)
        years.append([entry for entry in entries if entry.age >= 0])
        notices += left_out
    return years, notices


def _deaths_among(
    years: list[list[Entry]], ultimate: dict[int, float], mark: DecimalMark | None
) -> list[list[float | None]]:
    """The rates that select survivors imply. The last select year leads to the `ultimate` ones."""
    alive = [dict(zip((x.age for x in year), numbers(year, mark), strict=True)) for year in years]
    alive.append({age - len(years): count for age, count in ultimate.items()})

    def rate(entry: Entry, year: int) -> float | None:
        count, later = alive[year][entry.age], alive[year + 1].get(entry.age)
        if later is None or count == later == 0:
            return None
        if not 0 <= later <= count:
            message = (
                f"{entry.place}: of the lives selected at age {entry.age}, {count:g} become "
                f"{later:g} a year later. Survivors can only fall, and never below 0."
            )
            raise InputError(message, "file")
        return share_dying(count, later)

    return [[rate(entry, year) for entry in entries] for year, entries in enumerate(years)]


def _by_age_at_selection(
    years: list[list[Entry]], by_year: Sequence[Sequence[float | None]]
) -> SelectRates:
    select: dict[int, list[float | None]] = {}
    for year, (entries, rates) in enumerate(zip(years, by_year, strict=True)):
        for entry, rate in zip(entries, rates, strict=True):
            row = select.setdefault(entry.age, [None] * len(years))
            if row[year] not in (None, rate):
                raise InputError(f"{entry.place}: age {entry.age} is given twice.", "file")
            row[year] = rate
    if gap := next((age for age, later in pairwise(sorted(select)) if later - age == 5), None):
        message = f"The select rates jump from age {gap} to {gap + 5}. Give a row for every age."
        raise InputError(message, "file", code="abridged_table")
    return select
