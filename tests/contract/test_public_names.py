"""A program written for any release still imports, and still makes the same calls."""

import json

import pytest

from tests.support.documents import RELEASES
from tests.support.public_names import broken_calls, broken_names, command_flags

each_release = pytest.mark.parametrize("release", sorted(RELEASES.iterdir()), ids=lambda x: x.name)

# The limit on a solved multiplier was 10,000, which refused a young life with months to live.
CORRECTED = {
    "domain.mortality.expectancy:solve_multipliers: most has another default",
    "domain.mortality.insured:with_reports: most_multiplier has another default",
    "domain.mortality.reports:assess: most has another default",
    "domain.portfolio.assumptions:Assumptions: most_multiplier has another default",
    "domain.settlement.what_if:sensitivity: most_multiplier has another default",
}
A, B = "a POSITIONAL_OR_KEYWORD", "b POSITIONAL_OR_KEYWORD 1"


@each_release
def test_a_releases_names_and_signatures_hold(release):
    broken = broken_names(json.loads((release / "python.json").read_text()))
    assert set(broken) - CORRECTED == set()


@each_release
def test_a_releases_commands_and_flags_hold(release):
    released = json.loads((release / "commands.json").read_text())
    assert released.items() - command_flags().items() == set()


@pytest.mark.parametrize(
    ("now", "reported"),
    [
        ([A], ["b removed"]),
        ([B, A], ["a moved", "b moved"]),
        ([A, "b KEYWORD_ONLY 1"], ["b moved"]),
        ([A, "b POSITIONAL_OR_KEYWORD 2"], ["b has another default"]),
        ([A, B, "c KEYWORD_ONLY"], ["c is now required"]),
        (None, ["called differently"]),
        ([f"{A} 0", B, "c KEYWORD_ONLY None", "more VAR_KEYWORD"], []),
    ],
)
def test_a_changed_signature_is_judged(now, reported):
    assert broken_calls([A, B], now) == reported


def test_a_missing_module_name_or_field_is_found():
    gone = ["domain.gone:name", "domain.errors:gone", "domain.errors:Notice.gone"]
    released = dict.fromkeys([*gone, "domain.errors:Notice.code"])
    assert broken_names(released) == [f"{name}: removed" for name in gone]
