"""A premium request priced the slow and plain way, with no code from the product.

Time is cut into short slices. For a death in the middle of each, every payment is written down and
discounted. Figures are then means over those deaths, or over pairs of them.
"""

import math
from collections import namedtuple
from dataclasses import dataclass
from functools import cached_property

Ending = namedtuple("Ending", "chance benefits premiums refunds fixed shares")


def table_survival(rates, first_age, age):
    """From a fractional age, with deaths spread evenly over each year of age."""

    def from_first_age(exact):
        whole = int(exact) - first_age
        return math.prod(1 - q for q in rates[:whole]) * (1 - exact % 1 * rates[whole])

    return lambda t: from_first_age(age + t) / from_first_age(age)


def entry(schedule, index):
    return schedule[min(index, len(schedule) - 1)] if isinstance(schedule, list) else schedule


@dataclass
class Plain:
    """`request` needs a term. `lives` are survival functions, and `v` is the discount function."""

    request: dict
    lives: list
    v: object
    slices: int = 120

    def __post_init__(self):
        self.product = self.request["product"]
        self.method = self.request.get("method", "discrete")
        self.start = self.product.get("deferral", 0)
        self.end = self.start + self.product["term"]

    def deaths(self, survival):
        steps = self.end * self.slices
        alive = [survival(k / self.slices) for k in range(steps + 1)]
        within = [((k + 0.5) / self.slices, alive[k] - alive[k + 1]) for k in range(steps)]
        return [*within, (math.inf, alive[-1])]

    def endings(self, now=0):
        """Every way in which a policy in force at `now` can end, with the values from then on."""
        first, *second = map(self.deaths, self.lives)
        others = second[0] if second else [(0.0, 1.0)]
        found = [
            self.ending(one, other, p * q, now)
            for one, p in first
            for other, q in others
            if max(one, other) > now and p * q > 0
        ]
        total = sum(each.chance for each in found)
        return [each._replace(chance=each.chance / total) for each in found]

    def ending(self, first, second, chance, now):
        last, expenses = max(first, second), self.request.get("expenses", {})

        def cost(kind, year):
            if year == 0:
                return expenses.get(f"initial_{kind}", 0)
            return entry(expenses.get(f"renewal_{kind}", 0), year - 1)

        paid = list(self.premiums(last))
        coming = [(year, value) for year, _, value in paid if year >= now]
        values = (
            self.benefits(first, last, now),
            sum(value for _, value in coming),
            sum(amount for _, amount, _ in paid) * self.refund_factor(last),
            sum(cost("fixed", y) * self.v(y) for y in range(now, self.end) if y < last),
            sum(cost("share", year) * value for year, value in coming),
        )
        return Ending(chance, *(value / self.v(now) for value in values))

    def premiums(self, death):
        """The year, the amount and the present value of each premium that is paid."""
        p, v = self.request.get("premium_frequency", 1), self.v
        for year in range(self.request.get("premium_term", self.end)):
            size = entry(self.request.get("premium_pattern", 1), year)
            if self.method == "continuous":
                if (span := min(death - year, 1)) > 0:
                    force = math.log(v(year) / v(year + 1))  # the rate is level within a year
                    yield year, size * span, size * (v(year) - v(year + span)) / force
                continue
            for due in (year + k / p for k in range(p) if year + k / p < death):
                amount, value = size / p, size / p * v(due)
                if self.method == "apportionable" and death < due + 1 / p:
                    unused = (1 - v(due + 1 / p - death)) / (1 - v(1 / p))
                    amount, value = amount * (1 - unused), value - amount * unused * v(death)
                yield year, amount, value

    def claim_factor(self, death):
        m = 1 if self.product["type"] == "annuity" else self.product.get("frequency", 1)
        return self.v(math.ceil(death * m) / m if self.method == "discrete" else death)

    def refund_factor(self, death):
        events = self.product.get("return_of_premium")
        if death > self.end:
            return self.v(self.end) * (events in ("maturity", "both"))
        covered = self.product["type"] != "annuity" or death < self.start
        return self.claim_factor(death) * (covered and events in ("death", "both"))

    def amount(self, year):
        growth = self.product.get("benefit_growth", 0)
        return self.product["benefit"] * (1 + growth) ** (year - self.start)

    def benefits(self, first, last, now):
        kind = self.product["type"]
        if kind == "annuity":
            return self.annuity(first, last, now)
        if last > self.end:
            return self.product["benefit"] * self.v(self.end) * kind.endswith("endowment")
        covered = last > self.start and kind != "pure_endowment"
        return self.amount(int(last)) * self.claim_factor(last) * covered

    def annuity(self, first, last, now):
        m, total = self.product.get("frequency", 1), 0.0
        for year in range(max(self.start, now), self.end):
            for k in range(m):
                due = year + (k + self.product.get("in_arrears", False)) / m
                is_certain = year < self.start + self.product.get("certain_years", 0)
                decided = self.start if is_certain else due
                share = 1 if first > decided else self.product.get("survivor_share", 1)
                total += share * (last > decided) * self.amount(year) / m * self.v(due)
        return total

    @cached_property
    def at_issue(self):
        return self.endings()

    @cached_property
    def means(self):
        columns = list(zip(*self.at_issue, strict=True))
        return Ending(*(mean(zip(column, columns[0], strict=True)) for column in columns))

    @property
    def net(self):
        return self.means.benefits / (self.means.premiums - self.means.refunds)

    @property
    def gross(self):
        each = self.means
        return (each.benefits + each.fixed) / (each.premiums - each.refunds - each.shares)

    def losses(self, premium, expenses=False, now=0):
        """Pairs of a loss and its chance."""
        return [
            (
                each.benefits
                + premium * (each.refunds - each.premiums)
                + expenses * (each.fixed + premium * each.shares),
                each.chance,
            )
            for each in (self.endings(now) if now else self.at_issue)
        ]

    def paid_out(self, premium):
        return [(each.benefits + premium * each.refunds, each.chance) for each in self.at_issue]


def mean(pairs):
    return sum(value * chance for value, chance in pairs)


def deviation(pairs):
    centre = mean(pairs)
    return math.sqrt(sum((value - centre) ** 2 * chance for value, chance in pairs))


def chance_above(pairs, level):
    return sum(chance for value, chance in pairs if value > level)


def worst_mean(pairs, share):
    """The mean of the highest `share` of the outcomes."""
    total, left = 0.0, share
    for value, chance in sorted(pairs, reverse=True):
        total, left = total + value * min(chance, left), max(left - chance, 0)
    return total / share
