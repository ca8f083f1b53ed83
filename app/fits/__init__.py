"""Estimating models from data, and projecting them."""
