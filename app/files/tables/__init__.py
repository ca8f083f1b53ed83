"""Mortality tables and improvement scales, from uploaded files and from the library."""
