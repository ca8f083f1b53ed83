"""The tables that ship with the service, under their public names."""

from app.files.tables.library import BUILT_IN, Listing, find, listings, load, numbers

__all__ = ["BUILT_IN", "Listing", "find", "listings", "load", "numbers"]
