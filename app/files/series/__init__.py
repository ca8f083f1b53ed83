"""Histories of rates, prices and returns, read from a file.

The dates may stand in one column or row, in columns of year, month and day, or around a grid of
years by months. They are sorted if they are in no order. These rows are left out, each kind with a
warning: summaries of years or quarters among months or days, a last price that repeats its month,
dates without a value, and exact repeats. Of two decisions on a rate in one month the later counts.
"""
