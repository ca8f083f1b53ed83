"""Settings, read from `LIFEQUOTE_*` environment variables."""

from pydantic import Field, PositiveFloat, PositiveInt
from pydantic_settings import BaseSettings, SettingsConfigDict

from domain.errors import InputError
from domain.mortality.expectancy import MOST_MULTIPLIER

MB = 1024 * 1024


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="LIFEQUOTE_", frozen=True, env_ignore_empty=True)

    database_url: str = Field("sqlite:///lifequote.db", repr=False)

    max_json_bytes: PositiveInt = 2 * MB
    max_json_depth: PositiveInt = 32
    max_table_bytes: PositiveInt = 20 * MB
    max_tape_bytes: PositiveInt = 200 * MB
    max_unpacked_bytes: PositiveInt = 1024 * MB
    max_opinions: PositiveInt = 1_000
    max_reports: PositiveInt = 20
    max_multiplier: PositiveFloat = MOST_MULTIPLIER
    max_simulation_steps: PositiveInt = 200_000_000
    max_policies: PositiveInt = 1_000_000

    def check(self, limit: str, amount: float, what: str, *path: str | int) -> None:
        """Refuse an `amount` of `what` above the setting called `limit`, and name that setting."""
        most = getattr(self, limit)
        if amount > most:
            message = (
                f"{what}: {amount:,.12g} is above the limit of {most:,.12g} "
                f"(LIFEQUOTE_{limit.upper()})."
            )
            raise InputError(message, *path, code="limit_exceeded")
