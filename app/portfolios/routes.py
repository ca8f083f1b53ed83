"""Portfolio jobs."""

from app.routing import api_router

router = api_router("Portfolios")
