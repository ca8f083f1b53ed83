"""Mortality tables and improvement scales, from uploaded files and from the library.

Columns of factors, such as for selection or discounting, are not offered as tables. A form field
that matches nothing in the file is refused, with what the file does have. But if the file names no
sex or no year at all, that field only gets the warning `option_not_checked`.

The library's tables are all brought into one form. Durations that start at 0 become years from 1
(soa:1447). A select part by age alone is a select period of one year (soa:851). Select rates by
attained age move to the age at selection (soa:2361, and soa:2360, which does not say so). Ultimate
rates labelled by age at selection move to the attained age (soa:3601), and survivors become rates
(soa:2745). A table is refused if it is not mortality, is abridged, is by calendar year or year of
birth, is a scale of another form, or contradicts itself.
"""
