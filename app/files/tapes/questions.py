"""What the reader asks when a tape could be read in several ways, and what its sender answers."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from app.files.grid.dates import DateOrder
from app.files.grid.numbers import DecimalMark
from app.shapes.errors import BadInput
from domain.errors import InputError

_OPTIONS = {
    "ambiguous_date": ("date_order", {"dmy": "The day is first", "mdy": "The month is first"}),
    "ambiguous_number": (
        "decimal",
        {"point": "The decimal mark is a point", "comma": "The decimal mark is a comma"},
    ),
}


@dataclass(frozen=True)
class Given:
    """What the sender has said about the tape. Each field is named as in the form."""

    columns: Mapping[str, str] = field(default_factory=dict)
    statuses: Mapping[str, str] = field(default_factory=dict)
    sheets: Mapping[str, str] = field(default_factory=dict)
    sheet: str | None = None
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None


class Answer(NamedTuple):
    """One way to settle a question: a form field's value, or entries to add to its JSON object."""

    label: str
    option: str
    value: str | Mapping[str, str]

    def fields(self, given: Given) -> dict[str, str]:
        """The form field to send, which keeps the entries that were given before."""
        if isinstance(self.value, str):
            return {self.option: self.value}
        entries = {**getattr(given, self.option), **self.value}
        return {self.option: json.dumps(entries, ensure_ascii=False)}


class Question(BadInput):
    """A doubt that could change the price. Each of its `choices` is an answer as form fields."""

    def __init__(
        self,
        code: str,
        message: str,
        answers: Sequence[Answer] = (),
        column: str | None = None,
        about: str = "file",
        given: Given | None = None,
    ) -> None:
        self.message, self.answers, self.column, self.about = message, answers, column, about
        self.given = given or Given()
        detail = " ".join([message, *_in_words(answers)])
        choices = [answer.fields(self.given) for answer in answers]
        super().__init__(
            code, detail, [{"pointer": f"/{about}", "detail": detail}], choices or None
        )

    def after(self, given: Given, about: str | None = None) -> "Question":
        """The same question, with choices that repeat what the sender has already said."""
        about = about or self.about
        return Question(self.code, self.message, self.answers, self.column, about, given)

    def __reduce__(self) -> tuple[Any, ...]:
        parts = self.code, self.message, self.answers, self.column, self.about, self.given
        return Question, parts


def ask_if_in_doubt(error: InputError, place: str, column: str | None = None) -> None:
    """Turn an error about a date or a number that has two readings into a question."""
    if error.code in _OPTIONS:
        option, labels = _OPTIONS[error.code]
        answers = [Answer(label, option, value) for value, label in labels.items()]
        raise Question(error.code, f"{place}: {error.message}", answers, column, option) from None


def _in_words(answers: Sequence[Answer]) -> list[str]:
    """Answers that are plain values are left out, as the question itself names their field."""
    sentences = []
    for label, option, value in answers:
        if not isinstance(value, str):
            text = json.dumps(dict(value), ensure_ascii=False)
            cure = f"add {text} to `{option}`" if len(text) < 200 else "see `choices`"
            sentences.append(f"{label}: {cure}.")
    return sentences
