"""Premiums for life insurance and annuities."""
