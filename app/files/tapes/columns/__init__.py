"""From a sheet's rows of headings to a meaning and a unit for each column."""
