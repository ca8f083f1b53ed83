"""`POST /v1/quotes/premium`."""

from app.routing import api_router

router = api_router("Quotes")
