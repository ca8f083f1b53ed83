"""Fit and project returns."""

from app.routing import api_router

router = api_router("Fits and projections")
