"""Read a column whose heading is not known, if its cells leave no doubt about what it is."""

import re
from collections.abc import Sequence

from app.files.grid.cells import text_of
from app.files.grid.words import normalised
from app.files.tapes.columns.column import Column, named
from app.files.tapes.words.choices import ANY_MODE
from app.files.tapes.words.headings import Meaning
from app.files.tapes.words.statuses import Status, status_of
from app.files.tapes.words.vocabulary import QUALIFIER

_OF_SOMETHING_ELSE = re.compile(
    r"\b(?:riders?|option|guarantee|nlg|loans?|spouse|owner|beneficiary|agent|broker|other|related"
    r"|expected|projected|proposed|target|strategy|plan\w*|recommend\w*|last|next|interest)\b"
)
_ONLY_OF_A_POLICY = re.compile(r"\b(?:matured|surrendered|sold|death claim)\b")
_OF_PAYING = re.compile(r"\b(?:prem\w*|pay\w*|pmt|bill\w*)\b")


def recognise_by_cells(columns: Sequence[Column]) -> None:
    """Only where the tape has no other such column, and only one column fits."""
    unread = [x for x in columns if _is_open(x)]
    for name, fits in (("status", _holds_statuses), ("premium_mode", _holds_modes)):
        found = [] if named(columns, name) else list(filter(fits, unread))
        if len(found) == 1:
            found[0].meaning = Meaning(name)


def _is_open(column: Column) -> bool:
    words = normalised(" ".join(column.all_texts))
    is_other = _OF_SOMETHING_ELSE.search(words) or QUALIFIER.search(words)
    return bool(column.filled) and not (column.meaning or column.is_left_out or is_other)


def _holds_statuses(column: Column) -> bool:
    """A rider too can be active or lapsed, but only a policy matures or is sold."""
    texts = list(map(text_of, column.filled))
    if any(status_of(text, {}) is None for text in texts):
        return False
    has_both = any(status_of(text, {}) == Status.in_force for text in texts)
    return has_both and any(_ONLY_OF_A_POLICY.search(normalised(text)) for text in texts)


def _holds_modes(column: Column) -> bool:
    is_about_paying = _OF_PAYING.search(normalised(column.heading)) is not None
    return is_about_paying and column.holds(ANY_MODE, every=True)
