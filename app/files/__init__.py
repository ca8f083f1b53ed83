"""Bytes in and bytes out: reading tables, series and tapes, and writing spreadsheets."""
