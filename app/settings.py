"""Settings, read from `LIFEQUOTE_*` environment variables."""

from pydantic import Field, NonNegativeInt, PositiveFloat, PositiveInt
from pydantic_settings import BaseSettings, SettingsConfigDict

from domain.errors import InputError
from domain.mortality.expectancy import MOST_MULTIPLIER

MB = 1024 * 1024

_BROWSER_LIMITS = ("max_json_bytes", "max_simulation_steps")


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="LIFEQUOTE_", frozen=True, env_ignore_empty=True)

    database_url: str = Field("sqlite:///lifequote.db", repr=False)
    database_timeout_seconds: int = Field(30, ge=1, le=86_400)
    database_connections: PositiveInt = 10
    trusted_proxies: str = "127.0.0.1,::1"
    shutdown_seconds: PositiveInt = 30
    keep_alive_seconds: PositiveInt = 75
    log_requests: bool = True

    rate_limit: NonNegativeInt = 6_000
    rate_limit_store: str | None = Field(None, repr=False, pattern="^rediss?://")
    browser_rate_limit: PositiveInt = 120
    browser_max_json_bytes: PositiveInt = 64 * 1024
    browser_max_simulation_steps: PositiveInt = 10_000_000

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
    max_queued_jobs: PositiveInt = 32

    def variable(self, limit: str) -> str:
        """The environment variable that sets a limit."""
        return f"LIFEQUOTE_{limit.upper()}"

    def for_browser_keys(self) -> "Settings":
        smaller = {
            limit: min(getattr(self, limit), getattr(self, f"browser_{limit}"))
            for limit in _BROWSER_LIMITS
        }
        return _BrowserSettings.model_construct(**(dict(self) | smaller))

    def check(self, limit: str, amount: float, what: str, *path: str | int) -> None:
        """Refuse an `amount` of `what` above the setting called `limit`, and name that setting."""
        most = getattr(self, limit)
        if amount > most:
            message = (
                f"{what}: {amount:,.12g} is above the limit of {most:,.12g} "
                f"({self.variable(limit)})."
            )
            raise InputError(message, *path, code="limit_exceeded")


class _BrowserSettings(Settings):
    def variable(self, limit: str) -> str:
        own = f"browser_{limit}"
        binds = limit in _BROWSER_LIMITS and getattr(self, limit) == getattr(self, own)
        return super().variable(own if binds else limit)
