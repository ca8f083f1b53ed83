"""What calamine leaves out of a workbook: errors, number formats, the date system, and veils.

There is a module for each format. All of them run in the workbook's own process.
"""
