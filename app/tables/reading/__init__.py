"""From a file to one table: find every table that it holds, pick one, and read its rates."""
