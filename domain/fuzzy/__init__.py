"""Triangular fuzzy numbers, and functions of them. Nothing here knows insurance."""
