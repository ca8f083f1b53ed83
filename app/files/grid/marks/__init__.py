"""What calamine leaves out of a workbook: error cells, number formats and the date system.

There is a module for each format. All of them run in the workbook's own process.
"""
