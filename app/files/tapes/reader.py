"""Read a tape of policies from a file, and hand it over a block of policies at a time."""

from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date
from functools import cached_property
from typing import Annotated, Literal, NotRequired, cast

import numpy as np
from pydantic import Field as Option

from app.files.grid.dates import DateOrder
from app.files.grid.form import FileForm
from app.files.grid.reader import FileReadAs, file_read_as, read_grid
from app.files.tapes.columns.column import Column
from app.files.tapes.policies.pairs import PAIRS
from app.files.tapes.questions import Given, Question
from app.files.tapes.reading import LeftOut, Policies, Reading
from app.files.tapes.rows import Defaults, RowBlock
from app.files.tapes.words.meanings import LISTED, name_of, relevant
from app.files.tapes.words.statuses import STATED
from app.files.tapes.words.units import unit_name
from app.settings import Settings
from app.shapes.base import Model, doc
from app.shapes.errors import validate
from app.shapes.strict_json import parse_json
from domain.arrays import Ints
from domain.errors import InputError, Notice, within
from domain.portfolio.tape import Rejection, TapeBlock

Renames = Mapping[str, str]

_PREMIUMS_A_BLOCK = 2_000_000
_MOST_ROWS_SHOWN = 10
_REMARKS = {
    "age_not_used": "both an age and a date of birth; the date of birth is used",
    "multiplier_not_used": "both a multiplier and a life expectancy; the life expectancy is used",
    "premiums_listed": "both an annual premium and listed premiums; the annual premium is used "
    "only after the last of those",
    "policy_without_premiums": "no premiums to come on the sheet of premiums, so the annual "
    "premium is used",
    "large_multiplier": "a multiplier of 50 or more. If 250 stands for 250%, write 250% or 2.5",
    "default_multiplier": "a life with neither a multiplier nor a life expectancy, which takes "
    "the multiplier of the assumptions",
}


class TapeForm(FileForm):
    date_order: DateOrder | None = Option(
        None, description="Day or month first, where a column of dates leaves that in doubt."
    )
    statuses: str | None = Option(
        None,
        description="JSON text that says what statuses and the titles of sections mean, such as "
        '{"Pending": "in_force"}. Each is `in_force`, `not_in_force` or `dead`; '
        'but "paired rows" are `joint` or `separate`.',
    )
    sheets: str | None = Option(
        None,
        description='JSON text that says what other sheets hold, such as {"Sheet2": "premiums"}. '
        'Each is `premiums`, `not_in_force`, or "" to leave it out.',
    )


class _FormObjects(Model):
    """The form's JSON texts, once parsed."""

    statuses: dict[str, Literal["in_force", "not_in_force", "dead", "joint", "separate"]] = Option(
        max_length=5000
    )
    sheets: dict[str, Literal["premiums", "not_in_force", ""]] = Option(max_length=5000)


class TapeReadAs(FileReadAs):
    columns: Annotated[dict[str, str], doc("The tape's heading for each column that was read.")]
    premium_months: Annotated[
        list[float], doc("When the listed premiums fall due, in months from now.")
    ]
    units: NotRequired[
        Annotated[dict[str, str], doc("The unit of each column that has one, such as `thousands`.")]
    ]
    premium_sheet: NotRequired[Annotated[str, doc("The sheet that the premiums were read from.")]]


class TapeReader:
    """The tape is read on first need. `notices` is complete once `blocks` has run to its end."""

    def __init__(
        self,
        data: bytes,
        form: TapeForm,
        renames: Renames,
        today: date,
        defaults: Defaults,
        settings: Settings,
    ) -> None:
        self._given, self._defaults = _given(form, renames, settings), defaults
        self._grid = read_grid(data, settings, form.encoding)
        self._reading = Reading(self._grid, self._given, today, defaults, settings)
        self._remarks: Counter[str] = Counter()

    @cached_property
    def _policies(self) -> Policies:
        try:
            return self._reading.read()
        except Question as question:
            raise question.after(self._given) from None

    @property
    def columns(self) -> list[Column]:
        """As far as they are settled, even after a question."""
        return self._reading.columns

    @property
    def left_out(self) -> list[LeftOut]:
        """The rows that are neither priced nor rejected."""
        return self._policies.left_out

    @property
    def not_in_force(self) -> int:
        return sum(each.kind == "not_in_force" for each in self.left_out)

    @property
    def rows(self) -> int:
        """How many policies the tape lists: sound, faulty or not in force."""
        return len(self._policies.kept) + self.not_in_force

    @property
    def listed_months(self) -> list[float]:
        months: list[float] = self._policies.schedule.months.tolist()
        return months

    @property
    def read_as(self) -> TapeReadAs:
        months = self.listed_months
        found = self.read_so_far
        found["premium_months"] = months
        return found

    @property
    def read_so_far(self) -> TapeReadAs:
        table, premiums = self._reading.table, self._reading.others.premiums
        read = [x for x in (table.columns if table else ()) if x.meaning]
        found: TapeReadAs = {
            **cast(TapeReadAs, file_read_as(self._grid, table.sheet.name if table else "")),
            "columns": {column.full_name: column.heading for column in read},
            "premium_months": [],
        }
        units = {x.full_name: unit_name(relevant(x.unit, x.name)) for x in read}
        if unusual := {x: y for x, y in units.items() if y not in ("", "ones", "yearly", "months")}:
            found["units"] = unusual
        if premiums:
            found["premium_sheet"] = premiums.table.sheet.name
        return found

    def blocks(self, size: int) -> Iterator[TapeBlock]:
        kept = self._policies.kept
        size = max(1, min(size, _PREMIUMS_A_BLOCK // max(1, len(self.listed_months))))
        self._remarks.clear()
        for start in range(0, len(kept), size):
            yield self._block(kept[start : start + size])

    def _block(self, indexes: Ints) -> TapeBlock:
        entries, schedule = self._policies.entries.take(indexes), self._policies.schedule
        block = RowBlock(entries, self._defaults)
        tape = block.tape(schedule.listed(indexes), schedule.ends(indexes))
        sound = np.delete(np.arange(len(tape)), list(block.faults))
        self._remarks.update({code: int(x[sound].sum()) for code, x in block.remarks.items()})
        rejections = [
            Rejection(int(tape.rows[index]), tape.policy_ids[index], *block.faults[index])
            for index in sorted(block.faults)
        ]
        headings = {name_of(at): x for at, x in entries.headings.items() if at.name != LISTED}
        return TapeBlock(tape.take(sound), rejections, headings)

    def notices(self) -> list[Notice]:
        notices = list(self._policies.notices)
        if skipped := sorted(x.row or 0 for x in self.left_out if x.kind != "not_in_force"):
            shown = ", ".join(map(str, skipped[:_MOST_ROWS_SHOWN]))
            shown += ", ..." * (len(skipped) > _MOST_ROWS_SHOWN)
            message = f"These rows hold totals, comments or headings, and no policy: {shown}."
            notices.append(Notice("rows_skipped", message))
        if not self._reading.others.premiums:
            del self._remarks["policy_without_premiums"]
        return notices + [
            Notice(code, f"{self._remarks[code]:,} of {self.rows:,} rows: {meaning}.")
            for code, meaning in _REMARKS.items()
            if self._remarks[code]
        ]


def _given(form: TapeForm, renames: Renames, settings: Settings) -> Given:
    documents = {}
    for name in _FormObjects.model_fields:
        with within(name):
            documents[name] = parse_json(getattr(form, name) or "{}", settings)
    parsed = validate(_FormObjects, documents)
    for key, value in parsed.statuses.items():
        if (key == PAIRS) == (value in STATED):
            allowed = "joint or separate" if key == PAIRS else "in_force, not_in_force or dead"
            raise InputError(f"{value!r} cannot be said of this. Use {allowed}.", "statuses", key)
    return Given(renames, parsed.statuses, parsed.sheets, form.sheet, form.date_order, form.decimal)
