"""Search, fetch and upload mortality tables."""

from app.routing import api_router

router = api_router("Tables")
