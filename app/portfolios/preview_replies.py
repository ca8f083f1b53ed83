"""The reply that shows how a tape is read."""

import datetime
from typing import Annotated, Literal

from typing_extensions import TypedDict

from app.files.tapes.reader import TapeReadAs
from app.files.tapes.reading import LeftOutKind
from app.shapes.base import doc
from app.shapes.insured import Sex
from app.shapes.replies import Warnings


class PreviewColumn(TypedDict):
    key: Annotated[str, doc("What picks this column in `columns`, such as `E` or `Premiums!C`.")]
    sheet: Annotated[str | None, doc("Its sheet; null if the format has none.")]
    letter: Annotated[str, doc("Its letter in a spreadsheet.")]
    heading: Annotated[str, doc("The texts over it, from the top row down.")]
    meaning: Annotated[str | None, doc("What it is read as; null if it is not read.")]
    unit: Annotated[str | None, doc("Such as `thousands` or `monthly`; null if it can have none.")]
    use: Annotated[
        Literal["read", "left_out", "unknown"],
        doc("`left_out` if it is understood or was named, but does not count."),
    ]
    samples: Annotated[list[str], doc("Its first different cells, as text.")]


class ColumnMeaning(TypedDict):
    name: Annotated[str, doc("A name for `columns`.")]
    description: Annotated[str, doc("What such a column holds.")]
    units: Annotated[list[str], doc("The units that may follow the name and a colon.")]


class PreviewAnswer(TypedDict):
    label: Annotated[str, doc("The answer in words.")]
    fields: Annotated[dict[str, str], doc("Form fields to send in place of those of these names.")]


class PreviewQuestion(TypedDict):
    code: Annotated[str, doc("The code of the 422 that valuing the tape would give.")]
    message: Annotated[str, doc("What is in doubt.")]
    column: Annotated[str | None, doc("The `key` of the column in doubt; null if none is.")]
    answers: Annotated[list[PreviewAnswer], doc("Empty if only `columns` or the file can cure it.")]


class PreviewTotals(TypedDict):
    rows: Annotated[int, doc("How many policies the tape lists.")]
    policies: Annotated[int, doc("How many are in force and could be read.")]
    rejected: Annotated[int, doc("How many could not be read. Pricing may reject more.")]
    not_in_force: Annotated[int, doc("How many have matured, lapsed or been sold.")]
    death_benefit: Annotated[float, doc("The face amount of `policies`, in money.")]
    annual_premium: Annotated[float, doc("Their premiums for the first year, in money.")]


class PreviewReport(TypedDict):
    months: Annotated[float, doc("The life expectancy in months.")]
    date: Annotated[datetime.date | None, doc("The report's date; null for the valuation date.")]
    statistic: Annotated[Literal["mean", "median"], doc("Which the life expectancy is.")]
    provider: Annotated[str | None, doc("The underwriter; null if the tape names none.")]


class PreviewInsured(TypedDict):
    insured_id: Annotated[str | None, doc("Null if the tape gives none.")]
    sex: Annotated[Sex | None, doc("Null if one mortality holds for all.")]
    smoker: Annotated[bool, doc("Whether the insured smokes.")]
    date_of_birth: Annotated[datetime.date | None, doc("Null if the tape gives only an age.")]
    age: Annotated[float | None, doc("In years, as the tape gives it; or null.")]
    multiplier: Annotated[float | None, doc("The likeliest; null where reports take its place.")]
    reports: Annotated[list[PreviewReport], doc("The life expectancy reports.")]


class PreviewPolicy(TypedDict):
    row: Annotated[int, doc("The row of the file or, in JSON, the policy's position; from 1.")]
    policy_id: Annotated[str, doc("The policy's id.")]
    death_benefit: Annotated[float, doc("The face amount, in money.")]
    withheld: Annotated[float, doc("The loan and the retained benefit, in money.")]
    annual_premium: Annotated[float, doc("The first year's premiums, in money.")]
    premium_growth: Annotated[float, doc("Their yearly rise, as a decimal.")]
    frequency: Annotated[int | None, doc("Payments a year; null where the assumptions say.")]
    listed_premiums: Annotated[int, doc("How many payments to come the tape lists.")]
    maturity_date: Annotated[datetime.date | None, doc("Null if the tape gives none.")]
    insureds: Annotated[list[PreviewInsured], doc("The one or two who are alive.")]


class LeftOutRow(TypedDict):
    row: Annotated[int | None, doc("The row of the file; null for a policy on another sheet.")]
    policy_id: Annotated[str | None, doc("Null for a row that lists no policy.")]
    kind: Annotated[LeftOutKind, doc("What the row is.")]
    column: Annotated[str | None, doc("The heading of the column at fault, in a rejected row.")]
    reason: Annotated[str, doc("Why it is left out; or the text of a total, a heading or a note.")]


class Preview(TypedDict):
    read_as: Annotated[TapeReadAs, doc("How the tape was read.")]
    columns: Annotated[list[PreviewColumn], doc("Of the tape, and then of its sheet of premiums.")]
    meanings: Annotated[list[ColumnMeaning], doc("What `columns` can say of a column.")]
    questions: Annotated[list[PreviewQuestion], doc("The next doubt to settle, if there is one.")]
    totals: Annotated[PreviewTotals | None, doc("Null while a question is open.")]
    policies: Annotated[list[PreviewPolicy], doc("The first twenty, as read.")]
    left_out: Annotated[list[LeftOutRow], doc("The first hundred rows of each kind.")]
    warnings: Warnings
