"""Small builders of premium valuations and requests, and a reference that shares no code."""

import math
from itertools import pairwise

from scipy.integrate import quad

from domain.fuzzy.triangle import Triangle
from domain.interest.curves import FlatCurve
from domain.mortality.basis import Basis
from domain.mortality.insured import with_multiplier
from domain.mortality.laws import SULT, Makeham
from domain.mortality.table import MortalityTable
from domain.premium.contract import Contract, Product
from domain.premium.policy import Policy
from domain.premium.status import Status
from domain.premium.valuation import Valuation
from tests.support.replies import checked

# The Illustrative Life Table of Bowers et al., from age 13.
ILLUSTRATIVE = Makeham(0.0007, 0.00005, 10**0.04)
TABLE = MortalityTable(20, tuple(min(0.0004 * 1.09**k, 0.6) for k in range(86)))
WHOLE_LIFE = Product("whole_life", 1.0)


def life(age=45, source=SULT, multiplier=1.0, **options):
    if not isinstance(multiplier, Triangle):
        multiplier = Triangle.crisp(multiplier)
    return with_multiplier(Basis(source, **{"fractional": "udd", **options}), age, multiplier)


def policy(product=WHOLE_LIFE, lives=None, pays_on="second_death", **terms):
    return Policy(Contract(product, **terms), Status(lives or [life()], pays_on))


def valued(product=WHOLE_LIFE, lives=None, interest=0.05, **terms):
    curve = FlatCurve(interest) if isinstance(interest, int | float) else interest
    return Valuation(policy(product, lives, **terms), curve)


def makeham_survival(law, age, t):
    return math.exp(-law.a * t - law.b * law.c**age * (law.c**t - 1) / math.log(law.c))


def integral(function, *edges):
    """By adaptive quadrature, piece by piece."""
    return sum(quad(function, a, b, epsabs=0, epsrel=1e-11)[0] for a, b in pairwise(edges))


def aged(age, mortality=None, **more):
    return {"age": age, "mortality": mortality or {"table": "sult"}, **more}


def constant_force(force, **more):
    return aged(40, {"law": "makeham", "a": force, "b": 0}, **more)


def premium_request(**changes):
    product = {"type": "whole_life", "benefit": 1000}
    return {"insured": aged(45), "interest": 0.05, "product": product, **changes}


def post_premium(client, **changes):
    return client.post("/v1/quotes/premium?store=false", json=premium_request(**changes))


def premium_result(client, **changes):
    return checked(post_premium(client, **changes))["result"]
