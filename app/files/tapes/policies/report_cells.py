"""Fill in what the headings say of each report: its statistic, its underwriter, a shared date."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from app.files.tapes.columns.column import Column, named
from app.files.tapes.policies.entries import Entries
from app.files.tapes.words.meanings import EXPECTANCY
from app.files.tapes.words.units import words_of

_MEDIAN = re.compile(r"\bmedian\b|\ble 50\b")


def complete_reports(entries: Entries, columns: Sequence[Column]) -> None:
    for column in named(columns, EXPECTANCY):
        assert column.meaning is not None
        at = column.meaning.field
        if _MEDIAN.search(words_of(" ".join(column.all_texts))):
            statistic = replace(at, name="life_expectancy_statistic")
            stated = entries.column(statistic.name, at.insured, at.number)
            entries.values[statistic] = np.where(np.isnan(stated), 1.0, stated)
        if column.meaning.underwriter:
            provider = replace(at, name="life_expectancy_provider")
            writers = entries.column(provider.name, at.insured, at.number)
            writers[writers == ""] = column.meaning.underwriter
            entries.values[provider] = writers
    for column in (x for x in columns if x.also_for):
        for at in (x.field for x in (column.meaning, *column.also_for) if x):
            entries.clear(at, ~entries.is_given(EXPECTANCY, at.insured, at.number))
