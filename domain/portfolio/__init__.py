"""Many settlements valued together."""
