"""Life settlement quotes."""
