"""Fit a law to a table."""

from app.routing import api_router

router = api_router("Fits and projections")
