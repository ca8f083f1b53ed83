"""From the rows below the headings to one entry for each policy."""
