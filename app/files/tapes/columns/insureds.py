"""Tell the second insured's columns from the first's, where their headings leave that open."""

import re
from collections import Counter
from collections.abc import Sequence

from app.files.tapes.columns.column import Column, named
from app.files.tapes.words.meanings import AGES, OF_LIFE, OF_REPORT


def find_second_insured(columns: Sequence[Column]) -> None:
    """Where the heading of a date of birth or an age comes again, a second insured begins."""
    personal = [x for x in named(columns, *OF_LIFE, *OF_REPORT, "status") if not x.stated_name]
    unsaid = [x for x in personal if x.known.insured is None]
    headings = Counter((x.name, x.heading) for x in unsaid)
    if not any(name in AGES and times == 2 for (name, _), times in headings.items()):
        return
    keys = [(x.name, x.heading) for x in unsaid]
    repeats = [key in keys[:at] for at, key in enumerate(keys)]
    start = next(at for at, x in enumerate(unsaid) if repeats[at] and x.name in OF_LIFE)
    # Either each insured has a run of columns, or each heading comes twice: "Sex, Sex, DOB, DOB".
    in_runs = bool(named(unsaid[:start], *OF_REPORT))
    for at, column in enumerate(unsaid):
        is_second = at >= start if in_runs and column.name in OF_REPORT else repeats[at]
        if column.name != "status":
            column.change(insured=int(is_second))
        elif headings[keys[at]] == 2:
            column.change(name="insured_status", insured=int(is_second))


def count_ordinal_reports(columns: Sequence[Column]) -> None:
    """On a tape with no second insured, "Second LE" is a second report."""
    if not any(x.known.insured for x in named(columns, *OF_LIFE)):
        for column in named(columns, *OF_REPORT):
            if re.match(r"(?i)(?:second|2nd|secondary) (?!insured|life (?!exp))", column.heading):
                column.change(insured=0, number=1)
