"""Fit and project the Cox-Ingersoll-Ross model of interest."""
