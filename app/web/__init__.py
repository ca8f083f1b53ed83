"""The quote desk, the embeddable form and the printable report."""
