"""`POST /v1/quotes/unit-linked`."""

from app.routing import api_router

router = api_router("Quotes")
