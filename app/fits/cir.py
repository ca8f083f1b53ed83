"""Fit and project CIR."""

from app.routing import api_router

router = api_router("Fits and projections")
