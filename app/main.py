"""Put the service together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial

from fastapi import FastAPI
from starlette.routing import Route

from app.fits.cir import routes as cir
from app.fits.mortality_law import routes as mortality_law
from app.fits.returns import routes as returns
from app.http import logs, openapi, problems
from app.http import routes as operations
from app.http.access.gate import Gate
from app.http.middleware import Edge
from app.http.services import Services
from app.kinds import KINDS
from app.portfolios import routes as portfolios
from app.portfolios.experience import routes as experience
from app.portfolios.jobs.supervisor import running_jobs
from app.premiums import routes as premiums
from app.quotes import routes as quotes
from app.settings import Settings
from app.settlements import routes as settlements
from app.storage.errors import AWAY, reason
from app.tables import routes as tables
from app.unit_linked import routes as unit_linked
from app.warmup import warming_up
from app.web import routes as web
from domain import ENGINE_VERSION

_FEATURES = (
    settlements,
    premiums,
    unit_linked,
    quotes,
    portfolios,
    tables,
    mortality_law,
    cir,
    returns,
    experience,
    operations,
    web,
)


def create_app(settings: Settings | None = None, wait_for_database: bool = False) -> FastAPI:
    """The service, which migrates its database as it starts, and fails if that is away.

    With `wait_for_database` it starts even so, and answers 503 until the database is back. That is
    for a database which is known to have been migrated.
    """
    services = Services(settings or Settings())

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        try:
            _migrate(services, wait_for_database)
            with running_jobs(services), warming_up():
                yield
        finally:
            services.close()

    app = FastAPI(
        title="lifequote",
        version=ENGINE_VERSION,
        lifespan=lifespan,
        openapi_url=None,
        # The service has its own logs and metrics, which hold nothing that a caller sent.
        telemetry={"tracing": False, "metrics": False, "logs": False},
    )
    app.state.services, app.state.kinds = services, KINDS
    app.openapi = partial(openapi.document, app)  # type: ignore[method-assign]
    problems.install(app)
    # `include_router` would build each route again, and match every request against it twice.
    app.routes.extend(route for feature in _FEATURES for route in feature.router.routes)
    routes = [each for each in app.routes if isinstance(each, Route)]
    app.add_middleware(Edge, services.settings, Gate(services.settings, services.keyring), routes)
    return app


def _migrate(services: Services, wait_for_database: bool) -> None:
    try:
        services.migrate()
    except AWAY as error:
        if not wait_for_database:
            raise
        logs.write("warning", "started_without_database", reason=reason(error))
