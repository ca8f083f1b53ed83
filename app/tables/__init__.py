"""Mortality tables: built in, from the library, and uploaded."""
