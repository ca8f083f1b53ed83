"""Discount curves: a flat rate, rates by year and the Cox-Ingersoll-Ross model."""
