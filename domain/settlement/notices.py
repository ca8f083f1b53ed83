"""What to flag about a policy and its price."""

import math

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.errors import Notice
from domain.schedules import in_years
from domain.settlement.book import Book
from domain.settlement.corridor import us_7702
from domain.settlement.guarantee import Guarantee
from domain.settlement.maturity import paid_past_maturity
from domain.settlement.policy import Policy
from domain.settlement.premiums import Payments, Regular
from domain.settlement.settlement import Settlement
from domain.settlement.universal_life import UniversalLife

STILL_IN_FORCE = 1e-6
"""A month matters to a warning if the policy reaches it with more than this probability."""


def schedule_notices(policy: Policy, payments: Payments, monthly: Floats) -> list[Notice]:
    """Flag lists that end while the policy may well be in force. `monthly` is its survival."""
    maturity = policy.maturity
    premiums_end = maturity.months if maturity else math.inf
    cover_ends = math.inf if maturity and maturity.outcome == "extend" else premiums_end
    lists = [("premium", payments.stated_months, premiums_end, payments.afterwards)]
    if (years := len(policy.death_benefit)) > 1:
        premiums = policy.premiums
        by_anniversary = isinstance(premiums, UniversalLife) and premiums.account.months_in(years)
        stated = by_anniversary or 12 * years
        lists.append(("benefit", stated, cover_ends, "its last entry is repeated"))
    return [
        Notice(
            f"{name}_schedule_ends_early",
            f"The {name} schedule ends after {months:.0f} months, when the policy is still in "
            f"force with probability {monthly[int(months)]:.2%}; from there {afterwards}.",
        )
        for name, months, end, afterwards in lists
        if months < min(end, len(monthly)) and monthly[int(months)] > STILL_IN_FORCE
    ]


def maturity_notices(settlement: Settlement, book: Book) -> list[Notice]:
    """Flag a last premium that is counted in full, though the policy matures soon after it."""
    premiums, maturity = settlement.policy.premiums, settlement.policy.maturity
    frequency = premiums.frequency if isinstance(premiums, Regular) else 1
    if maturity is None or frequency == 12 or isinstance(premiums, UniversalLife):
        return []
    survival, months = book.survival(settlement.modes)[:, :, 0], np.array([maturity.months], float)
    rate = settlement.discount_rate.mode
    if not (cost := paid_past_maturity(book.terms, survival, months, frequency, rate).item()):
        return []
    cure = "End the list with what is owed up to maturity."
    if isinstance(premiums, Regular):
        next_due = (maturity.months - 1) % (12 // frequency) + 1
        cure = (
            "Most policies mature on a premium date; if this one does, and its next such date is "
            f"unpaid, set first_due_months to {next_due}. If it is paid monthly, set frequency to "
            "12."
        )
    message = (
        "The last premium is counted in full, though part of it pays for time after maturity. "
        f"That part lowers the price by {cost:,.2f}. {cure}"
    )
    return [Notice("premium_past_maturity", message)]


def price_notices(price: float, is_zero: bool) -> list[Notice]:
    if is_zero:
        return [
            Notice("zero_price", "The price is zero, so durations, which divide by it, are null.")
        ]
    if price < 0:
        message = (
            "The price is negative: at this yield the premiums are worth more than the benefit."
        )
        return [Notice("negative_price", message)]
    return []


def account_notices(settlement: Settlement, monthly: Floats) -> list[Notice]:
    """Flag a corridor that is missing, and a guarantee that may not hold as it was priced."""
    premiums, notices = settlement.policy.premiums, []
    if not isinstance(premiums, UniversalLife):
        return []
    if (month := _corridor_would_bind(settlement, premiums, monthly)) is not None:
        message = (
            f"In month {month} the account is so large that the US corridor would raise the death "
            'benefit. No corridor was applied; for a US policy, set corridor to "us_7702".'
        )
        notices.append(Notice("corridor_not_applied", message))
    if premiums.guarantee:
        notices += _guarantee_notices(premiums.guarantee)
    if (month := _guarantee_regained(settlement, monthly)) is not None:
        message = (
            f"From month {month} the real account's premiums also keep the guarantee in force, "
            "so some of them could be saved. Going back to the guarantee is not priced, so the "
            "price errs low if the carrier allows it."
        )
        notices.append(Notice("guarantee_regained", message))
    return notices


def _guarantee_notices(guarantee: Guarantee) -> list[Notice]:
    notices = []
    if not (np.any(guarantee.account.monthly_fee) or any(guarantee.cost_per_1000_by_year)):
        message = (
            "The guarantee has no fee and no cost, so it keeps the policy in force for nothing. "
            "Unless it is paid up, give its required monthly premium as monthly_fee, or its costs."
        )
        notices.append(Notice("guarantee_costs_nothing", message))
    if (balance := guarantee.account.value) < -0.005:
        message = (
            f"The guarantee's account is {-balance:,.2f} short. The price assumes that paying this "
            "restores the guarantee; some contracts do not allow that, so ask the carrier."
        )
        notices.append(Notice("guarantee_in_arrears", message))
    elif guarantee.past_shortfall > 0.005:
        message = (
            f"The guarantee's account was once {guarantee.past_shortfall:,.2f} "
            "short. The price assumes that later payments restored the guarantee; some contracts "
            "do not allow that, so ask the carrier."
        )
        notices.append(Notice("guarantee_in_arrears", message))
    return notices


def _guarantee_regained(settlement: Settlement, monthly: Floats) -> int | None:
    """The first month whose premium could be cut, because the guarantee has something to spare.

    A cut leaves the real account short, so the guarantee must hold until that no longer matters:
    until premiums end, or until the account is empty and its unpaid charges are forgiven.
    """
    funding, paying = settlement.funding, settlement.policy.paying_months(settlement.horizon)
    if not (funding and funding.guarantee and paying):
        return None
    rounding = 1e-9 * max(settlement.policy.death_benefit)
    balances = np.append(funding.guarantee.values, np.zeros(paying))[:paying]
    harmless = funding.values[:paying] <= funding.guarantee.lowest_real_value + rounding
    harmless[-1] = True
    holds = _next_month(harmless) < _next_month(balances <= rounding)
    could_cut = holds & (funding.premiums[:paying] > rounding) & (monthly[:paying] > STILL_IN_FORCE)
    return int(could_cut.argmax()) if could_cut.any() else None


def _next_month(flags: Flags) -> Ints:
    """For each month, the first from then on that is flagged, or the number of months if none."""
    months = np.where(flags, np.arange(len(flags)), len(flags))
    return np.minimum.accumulate(months[::-1])[::-1]


def _corridor_would_bind(
    settlement: Settlement, premiums: UniversalLife, monthly: Floats
) -> int | None:
    """The first month in which a corridor that the policy lacks would raise its benefit."""
    funding = settlement.funding
    if funding is None or premiums.account.corridor is not None:
        return None
    months = min(len(funding.funded), int(np.count_nonzero(monthly > STILL_IN_FORCE)))
    by_year = us_7702(settlement.insureds, settlement.policy.pays_on)
    factors = in_years(by_year, premiums.account.policy_years(months))
    binds = factors * funding.funded[:months] > funding.benefits[:months]
    return int(binds.argmax()) if binds.any() else None
