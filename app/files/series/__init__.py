"""Histories of rates, prices and returns, read from a file."""
