"""Tables, lives and settlements for tests of the domain."""

import functools
from datetime import date

from app.files.tables import library
from domain.fuzzy.triangle import Triangle
from domain.mortality.basis import Basis
from domain.mortality.insured import with_multiplier
from domain.settlement.policy import Policy
from domain.settlement.premiums import Regular
from domain.settlement.valuation import Settlement

TODAY = date(2026, 6, 15)
VBT_MALE, VBT_FEMALE, TMPI_MALE, TMI_1999_MALE = (
    "soa:3265",
    "soa:3266",
    "tmpi-2023-male",
    "soa:50013",
)


@functools.cache
def table(table_id):
    return library.find(table_id).content


def triangle(value):
    return Triangle(*value) if isinstance(value, tuple) else Triangle.crisp(value)


def insured(age=75, multiplier=2.0, table_id=VBT_MALE, **options):
    return with_multiplier(Basis(table(table_id), **options), age, triangle(multiplier), TODAY)


def settlement(
    *insureds, rate=0.12, benefit=(1000.0,), premiums=30.0, timing="annual", lag=0, **terms
):
    """A number for `premiums` is a level yearly amount, in the timing's usual instalments."""
    if isinstance(premiums, int | float):
        premiums = Regular([premiums]) if timing == "annual" else Regular([premiums], 0, 12, 0)
    policy = Policy(benefit, premiums, **terms)
    return Settlement(insureds or [insured()], policy, triangle(rate), timing, lag)
