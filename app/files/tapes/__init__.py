"""Tapes of policies, read from a file."""
