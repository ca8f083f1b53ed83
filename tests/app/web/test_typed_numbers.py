"""The module is loaded as it stands, which also shows that it is a standard one."""

import random

import pytest

AMOUNT, PLAIN, PERCENT = {"grouped": True}, {}, {"percent": True}
READINGS = [
    ("en", AMOUNT, "1,250,000.75", 1_250_000.75),
    ("id", AMOUNT, "1.250.000,75", 1_250_000.75),
    ("en", AMOUNT, "1,250", 1250),
    ("id", AMOUNT, "1.250", 1250),
    ("en", AMOUNT, "0.125", 0.125),
    ("en", PLAIN, "1.124", 1.124),
    ("id", PLAIN, "2,7e-6", 2.7e-6),
    ("en", PLAIN, " -.5 ", -0.5),
    ("en", PERCENT, "14.35 %", 0.1435),
    ("id", PERCENT, "7", 0.07),
]
REFUSED = [
    ("en", AMOUNT, ["1.250", "1.250.000", "1,25", "12,50,000", "0,125", "1.250,5", "1 250", "5%"]),
    ("id", AMOUNT, ["1,250", "1,250,000", "1.25", "0.125", "1,250.5", "5 juta"]),
    ("en", PLAIN, ["1,124", "2,5", "-", ".", "e5", "0x10", "Infinity", "1e999", "1-2"]),
    ("id", PERCENT, ["1.124", "12.5", "%"]),
]


@pytest.fixture
def run(visitor, sources):
    """Evaluates a function of the module and of one more argument."""
    page = visitor.open(f"{sources}/icon.svg")
    load = "await import('./forms/typed-numbers.js')"
    return lambda function, given: page.evaluate(f"async (x) => ({function})({load}, x)", given)


def test_each_language_reads_its_own_numbers(run):
    read = "(m, cases) => cases.map(([lang, kind, text]) => m.readNumber(text, lang, kind))"
    assert run(read, READINGS) == [case[-1] for case in READINGS]


def test_whatever_could_be_misread_is_refused(run):
    accepted = """(m, cases) => cases.flatMap(([lang, kind, texts]) =>
        texts.filter((text) => !Number.isNaN(m.readNumber(text, lang, kind))))"""
    assert run(accepted, REFUSED) == []


def test_any_number_is_written_so_that_it_reads_back_exactly(run):
    draw = random.Random(1)
    values = [draw.uniform(-1, 1) * 10 ** draw.randint(-12, 18) for _ in range(200)]
    values += [round(draw.uniform(0, 2000), draw.randint(0, 4)) for _ in range(200)]
    cases = [
        (language, kind, value)
        for language in ("en", "id")
        for kind in (AMOUNT, PLAIN, PERCENT)
        for value in values
    ]
    changed = """(m, cases) => cases.filter(([lang, kind, value]) =>
        m.readNumber(m.writeNumber(value, lang, kind), lang, kind) !== value)"""
    assert run(changed, cases) == []
