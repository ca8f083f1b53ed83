"""The words of tapes: what a heading, a unit, a period or a status says."""
