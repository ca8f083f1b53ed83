"""Each underwriter's own curve for the lives on which it reported."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from domain.arrays import Floats, Ints
from domain.mortality.lives import Lives
from domain.mortality.reports import Assessment
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.experience.exposure import underwrite_on_entry
from domain.portfolio.experience.members import Members
from domain.portfolio.tape import LifeColumns, Texts

NOBODY = -1


class Opinions(NamedTuple):
    """A row for each member and underwriter: the life on entry, as that underwriter saw it."""

    members: Ints
    underwriters: Ints
    lives: Lives
    multipliers: Floats


def numbered_underwriters(life: LifeColumns) -> tuple[Texts, Ints]:
    """The underwriters' names, and by `[member, report]` a place among them or `NOBODY`.

    Names that differ only in case, spaces or stops are one, with the spelling that sorts first.
    """
    written = np.where(np.isnan(life.report_months), "", life.report_providers)
    every, spellings = written.ravel().tolist(), dict[str, tuple[int, str]]()
    places = {"": NOBODY}
    for name in sorted(set(every) - {""}):
        letters = "".join(filter(str.isalnum, name.casefold()))
        places[name], _ = spellings.setdefault(letters, (len(spellings), name))
    names = np.array([name for _, name in spellings.values()], object)
    return names, np.array([places[name] for name in every], np.int64).reshape(written.shape)


def opinions(
    members: Members, underwriters: Ints, found: Assessment, assumed: Assumptions
) -> Iterator[Opinions]:
    """For a batch whose reports, all taken together, gave `found`."""
    owners, numbers = np.nonzero(~np.isnan(members.life.report_months))
    authors = underwriters[owners, numbers]
    by_same_author = underwriters[owners] == authors[:, None]
    is_first = (authors != NOBODY) & (by_same_author.argmax(axis=1) == numbers)
    is_alone = by_same_author.sum(axis=1) == 1

    # An underwriter's only report on a life has been solved already.
    if len(at := np.flatnonzero(is_first & is_alone)):
        yield Opinions(owners[at], authors[at], found.aged.take(at), found.multipliers[at])
    if len(at := np.flatnonzero(is_first & ~is_alone)):
        own = members.take(owners[at]).with_reports(by_same_author[at])
        cohort, _, sound, _ = underwrite_on_entry(own, assumed)
        if len(sound):
            at, cohort = at[sound], cohort.take(sound)
            yield Opinions(owners[at], authors[at], cohort.lives, cohort.multipliers[:, 1])
