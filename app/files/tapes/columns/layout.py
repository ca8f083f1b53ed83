"""Settle what each column of the tape is, from its headings, its neighbours and its cells."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from app.files.grid.cells import quoted
from app.files.grid.words import normalised
from app.files.tapes.columns.column import Column, is_figure, measuring, named, naming
from app.files.tapes.columns.reports import sort_into_reports
from app.files.tapes.questions import Answer, Question
from app.files.tapes.words.headings import Meaning
from app.files.tapes.words.meanings import (
    AGES,
    DUE,
    EXPECTANCY,
    LISTED,
    OF_LIFE,
    OF_REPORT,
    REPEATABLE,
    name_of,
)
from app.files.tapes.words.units import PER_PAYMENT
from domain.errors import Notice
from domain.portfolio.tape import Field

_ONLY_FOR_PRICES = (LISTED, "annual_premium", "premium_mode", "premium_growth")
_MOST_SHOWN = 30


def settle(columns: Sequence[Column], history: bool) -> None:
    """Afterwards no two columns have the same field. A `history` needs no premiums."""
    for column in named(columns, *(_ONLY_FOR_PRICES if history else ("entry_date",))):
        column.leave_out()
    for column in named(columns, DUE):
        column.leave_out(superseded=True)
    sort_into_reports(columns)
    _pair_statuses(columns)
    _drop_counters(columns)
    _prefer_yearly_premium(columns)
    _drop_net_benefit(columns)
    _drop_idle_ratings(columns)
    for name in (LISTED, *REPEATABLE):
        for number, column in enumerate(named(columns, name)):
            column.meaning = Meaning(name, None, number)
    by_field: dict[Field, list[Column]] = {}
    for column in columns:
        if column.meaning:
            by_field.setdefault(column.meaning.field, []).append(column)
    for field, alike in by_field.items():
        _keep_one(field, alike, set(by_field))
    if not history:
        _check_net_benefit(columns)


def fields_of(columns: Sequence[Column]) -> dict[Field, Column]:
    return {x.field: column for column in columns for x in (column.meaning, *column.also_for) if x}


def lacking(columns: Sequence[Column]) -> list[str]:
    """Which of the columns that make a sheet a tape are not there."""
    needs = {"death_benefit": ("death_benefit",), "date_of_birth or age": AGES}
    return [words for words, names in needs.items() if not named(columns, *names)]


def check_needed(
    columns: Sequence[Column], sex: bool = False, premiums: bool = False, ids: bool = False
) -> None:
    """Every tape needs a face amount and an age. The flags say what else this one needs."""
    if missing := lacking(columns):
        name = "death_benefit" if "death_benefit" in missing else "age"
        raise _missing_column(" and ".join(missing), name, columns)
    if sex and Field("sex") not in fields_of(columns):
        raise _missing_column("sex, which picks the mortality table", "sex", columns)
    if premiums and not named(columns, "annual_premium", LISTED):
        what = "annual_premium, nor one for each month or year to come"
        raise _missing_column(what, "annual_premium", columns)
    if ids and not named(columns, "policy_id"):
        raise _missing_column("policy_id, which joins it to its premiums", "policy_id", columns)


def _missing_column(what: str, name: str, columns: Sequence[Column]) -> Question:
    """Each unread column whose cells could be `name` is offered as an answer."""
    headings = ", ".join(quoted(x.heading) for x in columns[:_MOST_SHOWN] if x.heading)
    message = (
        f"The tape has no column for {what}. Its headings are {headings}. Add the column, or say "
        "in `columns` what a heading means."
    )
    answers = [
        naming(f"Column {column.place} is {fitting}", [column], fitting)
        for column in columns
        if not column.meaning and not column.is_left_out and (fitting := _as(name, column))
    ]
    return Question("missing_column", message, answers[:5])


def check_premium_period(columns: Sequence[Column]) -> None:
    """A premium for each payment needs a mode, and a mode needs to know what the premium is for."""
    modes = named(columns, "premium_mode")
    for premium in named(columns, "annual_premium"):
        periods = ["yearly", "half_yearly", "quarterly", "monthly"]
        if premium.unit.per_year == PER_PAYMENT and not modes:
            message = f"Column {premium.place} is for each payment, but no column says how often."
        elif premium.unit.per_year is None and modes and premium.stated_name:
            message = f"Column {premium.place} may be for a year, or for each payment."
            periods = ["yearly", "per_payment"]
        else:
            continue
        answers = [measuring(f"It is {x.replace('_', ' ')}", ([premium], x)) for x in periods]
        raise Question("ambiguous_unit", message, answers, premium.key)


def notices_of(columns: Sequence[Column]) -> Iterator[Notice]:
    unread = [x for x in columns if not x.meaning and (x.is_superseded or not x.is_left_out)]
    if unread:
        names = (quoted(x.heading) if x.heading else f"column {x.letter}" for x in unread)
        listed = ", ".join(list(names)[:_MOST_SHOWN])
        message = f"These columns were not read: {listed}. `columns` can say what they mean."
        yield Notice("columns_ignored", message)
    for benefit in named(columns, "death_benefit"):
        is_net = not {"net", "ndb"}.isdisjoint(normalised(benefit.heading).split())
        if is_net and not benefit.stated_name and named(columns, "loan", "retained_benefit"):
            message = (
                f"Loans and retained benefits are taken off {benefit.heading!r}. If it is already "
                "net of them, leave their columns out."
            )
            yield Notice("benefit_may_be_net", message)
    for column in columns:
        if column.also_for:
            message = f"Column {column.place} is taken to hold for each of the reports beside it."
            yield Notice("column_shared", message)


def _as(name: str, column: Column) -> str:
    if name == "policy_id":
        return name
    if name == "sex":
        return "" if column.holds_numbers or len(column.filled) > 3 else name
    if name == "age" and column.holds_dates:
        return "date_of_birth"
    return name if column.holds_numbers else ""


def _pair_statuses(columns: Sequence[Column]) -> None:
    """Beside "Status 2" alone, a bare "Status" is the first insured's."""
    of_lives = [x.meaning.insured for x in named(columns, "insured_status") if x.meaning]
    bare = [x for x in named(columns, "status") if normalised(x.heading) == "status"]
    if of_lives == [1] and bare:
        bare[0].meaning = Meaning("insured_status", 0)


def _drop_counters(columns: Sequence[Column]) -> None:
    """A "Seq" of 1 and 2 counts rows, and not insureds, where each row has an id of its own."""
    for column in named(columns, "insured_role"):
        marks = next(iter(named(columns, "policy_id")), column)
        is_bare = normalised(column.heading) in ("seq", "sequence", "order", "position")
        is_counter = is_bare and column.holds_numbers and len(marks.filled) == len(marks.top)
        if is_counter and not column.stated_name:
            column.leave_out(superseded=True)


def _prefer_yearly_premium(columns: Sequence[Column]) -> None:
    """Beside the yearly premium, one for a month or for each payment says the same again."""
    premiums = [x for x in named(columns, "annual_premium") if not x.stated_name]
    if named(columns, LISTED):  # only a premium that is plainly the policy's goes on after a list
        for column in (x for x in premiums if x.meaning and x.meaning.is_loose):
            column.leave_out(superseded=True)
        premiums = named(premiums, "annual_premium")
    has_mode = bool(named(columns, "premium_mode"))
    yearly = [x for x in premiums if x.unit.per_year == 1 or x.is_named_exactly]
    unsaid = [x for x in premiums if x.unit.per_year is None and x not in yearly]
    kept = yearly if yearly and has_mode else yearly + unsaid
    usual = [x for x in kept if x.meaning and not x.meaning.is_loose]
    for column in premiums:
        if (usual or yearly) and column not in kept:
            column.leave_out(superseded=True)
        elif column.meaning and column not in kept and len(premiums) > 1:
            column.meaning = replace(column.meaning, is_loose=False)


def _drop_net_benefit(columns: Sequence[Column]) -> None:
    """A benefit that is another one less the loan would have the loan taken off it twice."""
    benefits = named(columns, "death_benefit")
    if len(benefits) != 2 or any(x.stated_name or not x.holds_numbers for x in benefits):
        return
    deductions = named(columns, "loan", "retained_benefit")
    amounts = {x: np.nan_to_num(x.figures) * (x.unit.scale or 1) for x in benefits + deductions}
    withheld = sum(amounts[x] for x in deductions)
    for gross, net in (benefits, benefits[::-1]):
        if np.any(withheld) and np.allclose(amounts[gross] - withheld, amounts[net], atol=1):
            net.leave_out(superseded=True)
            return


def _check_net_benefit(columns: Sequence[Column]) -> None:
    """ "NDB" is also the market's name for any face amount, so that gets only a warning."""
    [benefit] = named(columns, "death_benefit")
    deductions = [
        x for x in named(columns, "loan", "retained_benefit") if np.nan_to_num(x.figures).any()
    ]
    is_net = "net" in normalised(benefit.heading).split()
    if is_net and deductions and not any(x.stated_name for x in (benefit, *deductions)):
        message = f"Column {benefit.place} may already be net of column {deductions[0].place}."
        answers = [
            naming("It is, so take nothing off", deductions, ""),
            naming("It is not, so take that off", [benefit], "death_benefit"),
        ]
        raise Question("ambiguous_column", message, answers, benefit.key)


def _drop_idle_ratings(columns: Sequence[Column]) -> None:
    """Each underwriter may give a rating beside its life expectancy, which takes its place."""
    for insured in (0, 1):
        own = [x for x in columns if x.meaning and x.meaning.field.insured == insured]
        ratings, reports = named(own, "multiplier"), named(own, EXPECTANCY)
        if len(ratings) < 2 or len(reports) < 2 or any(x.stated_name for x in ratings):
            continue
        is_rated, is_reported = (
            np.any([list(map(is_figure, x.top)) for x in each], axis=0)
            for each in (ratings, reports)
        )
        for column in ratings if np.all(is_reported >= is_rated) else ():
            column.leave_out(superseded=True)


def _keep_one(field: Field, alike: list[Column], taken: set[Field]) -> None:
    usual = [x for x in alike if x.meaning and not x.meaning.is_loose]
    kept = usual or (alike[:1] if field.name == "policy_id" else alike)
    if field.name == "life_expectancy_provider":
        kept = kept[:1]
    if len(kept) == 2 and (finer := _finer_of_same(*kept)):
        kept = [finer]
    if len(kept) > 1:
        raise _same_meaning(field, kept, taken)
    for column in alike:
        if column not in kept:
            column.leave_out(superseded=True)


def _finer_of_same(one: Column, other: Column) -> Column | None:
    """Of two columns with the same figures in different units, the one that is rounded less."""
    sizes = {x: x.unit.scale or x.unit.months or 1 for x in (one, other)}
    fine, coarse = sorted(sizes, key=sizes.__getitem__)
    if sizes[fine] == sizes[coarse]:
        return None
    ours, theirs = (np.array(x.figures) * sizes[x] for x in (fine, coarse))
    agree = np.isclose(ours, theirs, rtol=0, atol=0.051 * sizes[coarse], equal_nan=True)
    return fine if agree.all() and not np.isnan(ours).all() else None


def _same_meaning(field: Field, alike: list[Column], taken: set[Field]) -> Question:
    one, other = alike[:2]
    message = f"Columns {one.place} and {other.place} both mean {name_of(field)}."
    answers: list[Answer] = [
        naming(f"Read column {kept.place}", [x for x in alike if x is not kept], "")
        for kept in alike[:5]
    ]
    second = Field(field.name, 1, field.number)
    if field.name in (*OF_LIFE, *OF_REPORT) and second not in taken:
        answers.append(naming("The later one is the second insured's", [other], name_of(second)))
    if field.name == EXPECTANCY:
        number = sum(x.name == EXPECTANCY and x.insured == field.insured for x in taken)
        further = name_of(Field(EXPECTANCY, field.insured, number))
        answers.append(naming("The later one is a further report", [other], further))
    return Question("ambiguous_column", message, answers, other.key)
