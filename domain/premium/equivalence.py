"""The equivalence principle, and the reasons for which it can have no solution."""

from typing import TypeVar

from domain.arrays import Floats
from domain.errors import InputError
from domain.premium.contract import Contract, Method

# Three seconds, in years. A shorter life pays no continuous premium that could be measured.
LEAST_ANNUITY = 1e-7
# The least share of the premiums' value that must stay with the insurer after refunds.
LEAST_KEPT = 1e-7
_NEXT_TO_NO_PREMIUM = 1e-4

Value = TypeVar("Value", float, Floats)


def balance(benefits: Value, annuity: Value, refunds: Value) -> tuple[Value, Value]:
    """The single and the yearly premium at which income and outgo are worth the same.

    The arguments are present values: of the benefits, of a premium of 1 a year, and of what is
    returned of that premium. The single premium pays for the benefits and the refunds.
    """
    annual = benefits / (annuity - refunds)
    return benefits + annual * refunds, annual


def dies_at_once(method: Method) -> str:
    return (
        f"On this mortality death comes at once, so the {method} method collects no premium. "
        'Use the discrete method, a lower age or multiplier, or a table with "fractional": "udd".'
    )


def none_collected(contract: Contract, method: Method) -> InputError:
    """The refusal of a contract whose annuity factor is under `LEAST_ANNUITY`."""
    if contract.pattern(1)[0] >= _NEXT_TO_NO_PREMIUM:
        return InputError(dies_at_once(method), "method")
    message = (
        "This pattern collects next to no premium while the insured is alive and premiums are "
        "due. Give an entry such as 1 for an early year."
    )
    return InputError(message, "premium_pattern")


def all_returned(method: Method) -> InputError:
    """The refusal of a contract that keeps under `LEAST_KEPT` of its premiums' value."""
    message = (
        f"Under the {method} method, the premiums returned are worth as much as those paid, so no "
        "premium can pay for the benefits. Raise the interest, or return premiums in fewer events."
    )
    return InputError(message, "product", "return_of_premium")


def needs_flat_rate() -> InputError:
    message = (
        "The apportionable method needs one flat rate, as its refund of premium is "
        "defined by that rate. With this interest, use another method."
    )
    return InputError(message, "method")
