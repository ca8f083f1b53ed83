"""The lifequote service: HTTP, command line, storage and files around the pure `domain`."""
