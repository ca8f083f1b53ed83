"""Fit and project models of a fund's returns."""
