"""Price a premium request: into the domain's values, and back into a result."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from app.premiums import presenters
from app.premiums.discounting import Discounted, choose_seeds, discount
from app.premiums.replies import PremiumHeadlines, PremiumResult
from app.premiums.requests import PremiumRequest
from app.premiums.small import SMALL
from app.quotes.kind import Priced, QuoteKind
from app.shapes.context import Context
from app.shapes.fuzzy import approximations_reply, cuts_reply, triangle_reply
from app.shapes.insured import underwrite
from app.shapes.interest import CirInterest
from app.shapes.replies import percentiles_reply
from domain.errors import InputError, Notice, within
from domain.premium.distorted import Distorted, DistortedPremium
from domain.premium.losses import loss_risk
from domain.premium.outcomes import Outcomes
from domain.premium.policy import Policy
from domain.premium.principles import Loaded
from domain.premium.simulation import simulate
from domain.premium.status import Status
from domain.premium.tail import SPREAD_UNSETTLED
from domain.premium.uncertain import fuzzy_premium, premium_cuts

_ONE_CURVE = Notice(
    "interest_risk_not_loaded",
    "The principle loads for the time of death alone, on the model's one discount curve. For the "
    'spread that comes of interest, see the bands of "discounting": "simulation".',
)


def price_premium(request: PremiumRequest, context: Context) -> Priced:
    contract, seeds = request.contract(), choose_seeds(request, context)
    insureds, notices = underwrite(
        request.lives(), context, "udd", contract.product.end, open_ended=True
    )
    policy = Policy(contract, Status(insureds, request.product.pays_on))
    discounted = discount(request, policy, seeds, context)
    notices += [*discounted.notices, *discounted.valuation.notices()]
    quote = _Quote(request, discounted, notices)
    result = quote.summary() if context.view == "summary" else quote.whole(seeds, context)
    # A replay needs the chosen seed if any part took it; a seed that was given is in the request.
    seed = context.seed if context.seed in seeds.values() else next(iter(seeds.values()), None)
    assumptions = _assumptions(request, discounted.valuation.policy, seeds, context)
    return Priced(result, assumptions, quote.notices, seed)


@dataclass
class _Quote:
    """Builds one result, and adds to `notices` the warnings of each part that it computes."""

    request: PremiumRequest
    discounted: Discounted
    notices: list[Notice]
    distorted: DistortedPremium | None = None

    def summary(self) -> PremiumHeadlines:
        result = self._headlines()
        cuts = premium_cuts(self.discounted.valuation, self.discounted.rate)
        if cuts is not None:
            result["alpha_cuts"] = cuts_reply(cuts)
        return result

    def whole(self, seeds: dict[str, int], context: Context) -> PremiumResult:
        valuation = self.discounted.valuation
        result = presenters.of_valuation(self._headlines(), self._outcomes)
        if result["loss_standard_deviation"] is None:
            self.notices.append(SPREAD_UNSETTLED)
        self._add_interest(result, seeds)
        if self.distorted:
            result["distortion"] = presenters.of_distortion(self.distorted, valuation.policy)
        if self.request.charged_premium is not None:
            self._add_loss_risk(result)
        if self.request.simulation:
            seed = seeds["lifetimes"]
            simulation = simulate(valuation, self.request.simulation.draws, seed)
            result["simulation"] = presenters.of_simulation(simulation, valuation, seed)
            self.notices += simulation.notices
        if fuzzy := fuzzy_premium(valuation, self.discounted.rate):
            result["alpha_cuts"] = cuts_reply(fuzzy.cuts)
            result["approximations"] = approximations_reply(fuzzy, "errors" in context.include)
            self.notices += fuzzy.notices
        return result

    @cached_property
    def _outcomes(self) -> Outcomes:
        return Outcomes.of(self.discounted.valuation)

    def _headlines(self) -> PremiumHeadlines:
        result = presenters.of_headlines(self.discounted.valuation)
        with within("principle"):
            self._add_load(result)
        if isinstance(self.request.interest, CirInterest):
            self.notices += self.request.interest.cir.to_domain().notices()
            self.notices += [_ONE_CURVE] if self.request.principle else []
        return result

    def _add_load(self, result: PremiumHeadlines) -> None:
        if not self.request.principle:
            return
        valuation = self.discounted.valuation
        principle, net = self.request.principle.to_domain(), valuation.net
        if isinstance(principle, Distorted):
            points = principle.with_refunds(self._outcomes.points, net.annuity_factor)
            self.distorted = principle.premium(points)
            single = self.distorted.by_probabilities
            loaded = Loaded(single, single / net.annuity_factor)
            self.notices += principle.notices()
        else:
            loaded = principle.load(self._outcomes)
        result["loaded_single_premium"] = loaded.single
        result["loaded_annual_premium"] = loaded.annual
        if loaded.single < net.single * (1 - 1e-6) or loaded.annual < net.annual * (1 - 1e-6):
            message = (
                "This principle gives less than the net premium, so it loses money on average."
            )
            self.notices.append(Notice("loaded_below_net", message))

    def _add_interest(self, result: PremiumResult, seeds: dict[str, int]) -> None:
        discounted, interest = self.discounted, self.request.interest
        if discounted.rate:
            result["interest"] = triangle_reply(discounted.rate)
        if not isinstance(interest, CirInterest):
            return
        if discounted.on_paths:
            result["interest_simulation"] = presenters.of_paths(
                discounted.on_paths, interest.cir.paths, seeds["interest"]
            )
        years = discounted.valuation.policy.years_with_payments
        result["short_rate"] = presenters.of_short_rate(interest.cir.to_domain(), years)

    def _add_loss_risk(self, result: PremiumResult) -> None:
        try:
            chance, percentiles = loss_risk(self._outcomes)
        except InputError as error:  # The distribution is too large; the other figures stand.
            result["probability_of_loss"] = result["loss_percentiles"] = None
            message = f"probability_of_loss and loss_percentiles are null. {error.message}"
            self.notices.append(Notice("loss_distribution_omitted", message))
        else:
            result["probability_of_loss"] = chance
            result["loss_percentiles"] = percentiles_reply(percentiles)


def _assumptions(
    request: PremiumRequest, policy: Policy, seeds: dict[str, int], context: Context
) -> dict[str, Any]:
    assumptions = request.model_dump(exclude_none=True)
    for (name, given), insured in zip(request.lives().items(), policy.status.insureds, strict=True):
        assumptions[name] = given.assumptions(insured, context)
    assumptions.setdefault("premium_term", policy.contract.product.end or policy.years_in_force)
    if "lifetimes" in seeds:
        assumptions["simulation"]["seed"] = seeds["lifetimes"]
    if "interest" in seeds:
        assumptions["interest"]["cir"]["seed"] = seeds["interest"]
    return assumptions


KIND = QuoteKind("premium", PremiumRequest, price_premium, ("cash_flows",), small=SMALL)
