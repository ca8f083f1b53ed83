"""Premium quotes."""
