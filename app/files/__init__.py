"""One reader for every upload: bytes, to a grid of cells, to a table, series or tape."""
