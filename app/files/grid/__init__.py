"""From the bytes of any file to sheets of cells, and the numbers and dates in those cells."""
