"""Price life settlements and life insurance in a notebook or a script."""
