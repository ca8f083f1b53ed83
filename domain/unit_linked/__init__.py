"""Profit testing of unit-linked contracts."""
