"""Find the two insureds of one policy whose rows do not share an id, such as 101a and 101b."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import compress, count, pairwise

import numpy as np

from app.files.tapes.columns.column import Column, named
from app.files.tapes.policies.entries import Entries
from app.files.tapes.questions import Answer, Question
from app.files.tapes.words.meanings import LISTED
from domain.errors import Notice
from domain.portfolio.tape import Field

PAIRS = "paired rows"
"""The key in `statuses` that says whether such rows are `joint` or `separate`."""

_ID = Field("policy_id")
_MARKED_ID = re.compile(
    r"(?i)(.+?)(?:[-./_ (#]+(?:l|ins|life)? ?0?(\d|[a-z]{1,9}|2nd|1st)\)?|(?<=\d)([a-z]))"
)
"""An id that ends in a digit or a letter of its own, as A-1, 101 (2) and 101B do."""
_MAY_BE_MARKED = re.compile(r"\n(?:(?<=\D\d\n)|(?<=\D0\d\n)|(?<=\D\n))")
"""The end of such an id, among ids that each end a line. It is quick to seek."""
_PAIRED_MARKS = [
    *({"1", "2"}, {"a", "b"}, {"m", "f"}, {"h", "w"}, {"p", "s"}, {"i", "ii"}),
    *({"", second} for second in "2absj"),
]
_SPOUSES = ("spouse", "wife", "husband", "joint", "jt", "second", "secondary", "2nd", "co")
_POLICY_NUMBER = re.compile(r"(?<!\d)(?!(?:19|20)\d\d$)\d{3,}$")
"""How a policy's own number ends. In A-1, P1a and 2026-1, the mark counts policies instead."""
_OF_PEOPLE = re.compile(r"(?i)^insured(?: name)?$")
_PERSON = ("sex", "date_of_birth", "age")

_Pair = tuple[int, int]


def pair_rows(
    entries: Entries, columns: Sequence[Column], stated: Mapping[str, str]
) -> list[Notice]:
    """Give each pair one id, if the tape or its sender says that it is one policy.

    Equal amounts prove little, as a trial tape has them too. So a pair is asked about only if its
    product is a joint one, it shares a policy's number, or the tape lists insureds and no ids.
    """
    if stated.get(PAIRS) == "separate":
        return []
    ids, faces = entries.column(_ID.name), entries.column("death_benefit")
    is_joint = np.isin(entries.rows, [row for column in columns for row in column.joint_rows])
    by_id = set(_paired_by_id(ids.tolist()))
    by_kind = {(a, b) for a, b in pairwise(np.flatnonzero(is_joint).tolist()) if b == a + 1}
    is_bare = ~(faces > 0) & ~(entries.column("annual_premium") > 0)
    is_bare &= ~entries.is_faulty(Field("death_benefit"))
    is_trial = named(columns, "death_benefit")[0].is_documented or np.all(faces == faces[:1])
    couples = set() if is_trial else _unnamed_couples(entries)
    if any(_OF_PEOPLE.search(x.heading) for x in columns if not x.meaning):
        by_kind |= couples
    likely, possible, taken = list[_Pair](), list[_Pair](), set[int]()
    for one, other in _that_fit(entries, sorted(by_id | by_kind | couples), ids.tolist()):
        if not taken.isdisjoint((one, other)):
            continue
        taken |= {one, other}
        is_paired, are_joint = (one, other) in by_id, is_joint[one] and is_joint[other]
        shares_a_number = is_paired and not is_trial and _names_a_policy(ids[other])
        is_couple = shares_a_number and _are_a_couple(entries, one, other)
        if PAIRS in stated or is_couple or (is_paired and (are_joint or is_bare[other])):
            ids[one] = ids[other] = ids[one] or f"row {entries.rows[one]}"
            entries.values[_ID] = ids
        elif faces[one] == faces[other]:
            (likely if (one, other) in by_kind or shares_a_number else possible).append(
                (one, other)
            )
    if likely:
        answers = [
            Answer("Each pair is one joint policy", "statuses", {PAIRS: "joint"}),
            Answer("Each row is a policy of its own", "statuses", {PAIRS: "separate"}),
        ]
        raise Question("ambiguous_rows", _in_words(entries, sorted(likely + possible)), answers)
    cure = (
        f'They are priced as two policies; to join them, add {{"{PAIRS}": "joint"}} to `statuses`.'
    )
    return (
        [Notice("rows_may_be_joint", f"{_in_words(entries, possible)} {cure}")] if possible else []
    )


def _paired_by_id(ids: list[str]) -> Iterator[_Pair]:
    """P-1 and P-2 are no pair beside P-3, as the numbers then count policies."""
    lines = "\n".join(ids) + "\n"
    ends = (x.start() for x in _MAY_BE_MARKED.finditer(lines))
    candidates = (lines[lines.rfind("\n", 0, end) + 1 : end] for end in ends)
    parts = {x: found for x in candidates if (found := _stem_and_mark(x))[1]}
    parts = {stem: (stem, "") for stem, _ in parts.values()} | parts
    groups: dict[str, list[tuple[int, str]]] = {}
    for at in compress(count(), map(parts.__contains__, ids)) if parts else ():
        stem, mark = parts[ids[at]]
        groups.setdefault(stem, []).append((at, mark))
    for group in groups.values():
        marks = {mark for _, mark in group}
        if len(group) == 2 and (marks in _PAIRED_MARKS or not marks.isdisjoint(_SPOUSES)):
            yield group[0][0], group[1][0]


def _stem_and_mark(policy_id: str) -> tuple[str, str]:
    found = _MARKED_ID.fullmatch(policy_id)
    return (found[1], (found[2] or found[3]).lower()) if found else (policy_id, "")


def _names_a_policy(marked_id: str) -> bool:
    stem, mark = _stem_and_mark(marked_id)
    return mark in _SPOUSES or _POLICY_NUMBER.search(stem) is not None


def _unnamed_couples(entries: Entries) -> set[_Pair]:
    """On a tape without ids: a man and a woman in a row, with amounts that no one else has."""
    if _ID in entries.values:
        return set()
    amounts = entries.column("death_benefit") + 1j * entries.column("annual_premium")
    _, kinds, counts = np.unique(amounts, return_inverse=True, return_counts=True, equal_nan=False)
    sexes = entries.column("sex")
    alike = (kinds[:-1] == kinds[1:]) & (counts[kinds[1:]] == 2) & (sexes[:-1] + sexes[1:] == 1)
    return {(at, at + 1) for at in np.flatnonzero(alike).tolist()} if len(counts) > 1 else set()


def _that_fit(entries: Entries, pairs: list[_Pair], ids: list[str]) -> Iterator[_Pair]:
    """Two different people, not yet joined, with the amounts repeated or left out."""
    if not pairs:
        return
    firsts, seconds = np.array(pairs).T
    has_second, faces = entries.has_life(1), entries.column("death_benefit")
    fits = (np.fmax(faces[firsts], faces[seconds]) > 0) & ~has_second[firsts] & ~has_second[seconds]
    for at, amounts in entries.values.items():
        if at.name in ("death_benefit", "annual_premium", LISTED):
            fits &= ~(amounts[seconds] > 0) | ~(np.abs(amounts[seconds] - amounts[firsts]) > 0)
    people = np.column_stack([entries.column(name) for name in _PERSON])
    fits &= (np.abs(people[firsts] - people[seconds]) > 0).any(axis=1)
    rows_of = Counter(ids)
    for (one, other), fit in zip(pairs, fits.tolist(), strict=True):
        if fit and not any(x and rows_of[x] > 1 for x in (ids[one], ids[other])):
            yield one, other


def _are_a_couple(entries: Entries, one: int, other: int) -> bool:
    """A man and a woman, with the very same premium."""
    sexes, premiums = entries.column("sex"), entries.column("annual_premium")
    return bool(sexes[one] + sexes[other] == 1 and premiums[other] > 0)


def _in_words(entries: Entries, pairs: list[_Pair]) -> str:
    one, other = entries.rows[list(pairs[0])].tolist()
    return (
        f"Rows {one} and {other} have the same amounts, and may be the two insureds of one "
        f"policy. The tape has {len(pairs):,} such {'pair' if len(pairs) == 1 else 'pairs'}."
    )
