"""A retry still fits an idempotency key that release 0.1.0 stored."""

from app.files.tapes.reader import TapeForm
from app.portfolios.create import _fingerprint
from app.portfolios.intake import Order
from app.portfolios.requests import PortfolioAssumptions

# As that release computed them.
PLAIN = "26fbb0766d835e92a5a6214630e85f0ddac8db0f8c489aecb6dc12b97ac446cc"
ON_A_TABLE = "7ea7e3bfe8e12606d601f11a8637b80791c1bf98bb11b7a3a5b6881f5f1b3a81"


def fingerprint(form=None, **assumptions):
    given = PortfolioAssumptions.model_validate({"discount_rate": 0.14} | assumptions)
    return _fingerprint(Order(b"x", TapeForm(**form or {}), {}, given))


def test_a_request_without_later_fields_keeps_its_fingerprint():
    assert fingerprint() == PLAIN
    assert fingerprint(mortality={"table": "soa:3265"}, simulation={"paths": 4}) == ON_A_TABLE


def test_a_later_field_makes_another_request():
    assert PLAIN not in (fingerprint({"statuses": '{"A": "dead"}'}), fingerprint(premium_factor=2))
