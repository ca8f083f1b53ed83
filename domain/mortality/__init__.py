"""Mortality tables and laws, and the survival curves that they give a life."""
