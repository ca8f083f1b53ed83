"""Fit Gompertz's or Makeham's law to a table."""
