"""Valuing whole tapes of policies as batch jobs."""
