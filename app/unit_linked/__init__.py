"""Unit-linked profit tests."""
