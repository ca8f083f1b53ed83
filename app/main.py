"""Put the service together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial

from fastapi import FastAPI

from app import openapi, problems
from app.fits import cir, mortality_law, returns
from app.portfolios import routes as portfolios
from app.portfolios.background import running_jobs
from app.premiums import routes as premiums
from app.quotes import routes as quotes
from app.services import Services
from app.settings import Settings
from app.settlements import routes as settlements
from app.tables import routes as tables
from app.unit_linked import routes as unit_linked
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
    web,
)


def create_app(settings: Settings | None = None) -> FastAPI:
    services = Services(settings or Settings())

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        try:
            services.migrate()
            with running_jobs(services):
                yield
        finally:
            services.close()

    app = FastAPI(
        title="lifequote",
        version=ENGINE_VERSION,
        lifespan=lifespan,
        docs_url=None,
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.services = services
    app.openapi = partial(openapi.document, app)  # type: ignore[method-assign]
    problems.install(app)
    for feature in _FEATURES:
        app.include_router(feature.router)
    app.add_api_route("/readyz", lambda: {"status": "ready"}, include_in_schema=False)
    return app
