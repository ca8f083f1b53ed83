"""The principle in a premium request: how the net premium is loaded for risk."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from app.shapes.base import Model, Share
from domain.errors import InputError, within
from domain.premium.distorted import Distorted, Order
from domain.premium.distortions import CteMixture, Polynomial, ProportionalHazard, Wang
from domain.premium.principles import Exponential, Percentile


def _below_one(share: float) -> float:
    if share == 1:
        raise InputError("Give a decimal from 0 to below 1, such as 0.05 or 0.95.")
    return share


BelowOne = Annotated[Share, AfterValidator(_below_one)]


class PolynomialDistortion(Model):
    type: Literal["polynomial"] = Field(description="The density is a polynomial in `u`.")
    coefficients: list[Annotated[float, Field(ge=-1e6, le=1e6)]] = Field(
        min_length=1,
        max_length=21,
        description="Constant first: [0.7, 0, 0.9] is `0.7 + 0.9 u^2`. On [0, 1] it must be "
        "non-negative, never fall, and integrate to 1.",
    )

    def to_domain(self) -> Polynomial:
        return Polynomial(self.coefficients)


class CteDistortion(Model):
    type: Literal["cte"] = Field(description="Conditional tail expectation.")
    level: BelowOne = Field(description="0.9 prices the mean of the worst 10% of outcomes.")

    def to_domain(self) -> CteMixture:
        return CteMixture([self.level], [1.0])


class CteMixtureDistortion(Model):
    type: Literal["cte_mixture"] = Field(description="A weighted sum of tail expectations.")
    levels: list[BelowOne] = Field(
        min_length=1, max_length=50, description="Their levels, as decimals; 0 is the plain mean."
    )
    weights: list[Share] = Field(
        min_length=1, max_length=50, description="One for each level, as decimals that sum to 1."
    )

    def to_domain(self) -> CteMixture:
        return CteMixture(self.levels, self.weights)


class WangDistortion(Model):
    type: Literal["wang"] = Field(description="Wang's transform.")
    shift: float = Field(ge=0, le=10, description="In standard deviations; 0 adds no load.")

    def to_domain(self) -> Wang:
        return Wang(self.shift)


class ProportionalHazardDistortion(Model):
    type: Literal["proportional_hazard"] = Field(description="The proportional hazard transform.")
    power: float = Field(
        gt=0, le=1, description="The chance of a greater loss is raised to this; 1 adds no load."
    )

    def to_domain(self) -> ProportionalHazard:
        return ProportionalHazard(self.power)


class PercentilePrinciple(Model):
    type: Literal["percentile"] = Field(description="The least premium that makes a loss rare.")
    loss_probability: BelowOne = Field(
        description="The greatest chance of a loss on this one policy, as a decimal."
    )

    def to_domain(self) -> Percentile:
        return Percentile(self.loss_probability)


class ExponentialPrinciple(Model):
    type: Literal["exponential"] = Field(description="Indifference under exponential utility.")
    risk_aversion: float = Field(
        ge=1e-30,
        le=1e12,
        description="Per unit of money; 1 over the benefit is already a strong aversion.",
    )

    def to_domain(self) -> Exponential:
        return Exponential(self.risk_aversion)


class DistortionPrinciple(Model):
    type: Literal["distortion"] = Field(description="More weight on the worse outcomes.")
    distortion: (
        PolynomialDistortion
        | CteDistortion
        | CteMixtureDistortion
        | WangDistortion
        | ProportionalHazardDistortion
    ) = Field(discriminator="type", description="How the weight grows with an outcome's rank.")
    order: Order = Field(
        "loss",
        description="Rank outcomes by `loss`; or by `lifetime`, to reproduce work that does so.",
    )
    allow_unnormalized: bool = Field(
        False, description="Accept a density that does not integrate to 1, with a warning."
    )

    def to_domain(self) -> Distorted:
        with within("distortion"):
            distortion = self.distortion.to_domain()
        return Distorted(distortion, self.order, self.allow_unnormalized)


def _read_distortion(value: Any) -> Any:
    """Ahead of the union, whose tag `distortion` a pointer could not tell from the field."""
    if not (isinstance(value, dict) and value.get("type") == "distortion"):
        return value
    if "distortion" not in value:
        raise InputError('Add the field distortion, such as {"type": "wang", "shift": 0.25}.')
    return DistortionPrinciple.model_validate(value)


Principle = Annotated[
    PercentilePrinciple | ExponentialPrinciple | DistortionPrinciple,
    Field(discriminator="type"),
    BeforeValidator(_read_distortion),
]
