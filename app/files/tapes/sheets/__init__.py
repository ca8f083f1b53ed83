"""Which sheet of a workbook is the tape, and what the others add to it."""
