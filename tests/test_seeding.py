import importlib

from hypothesis import given, settings
from hypothesis import strategies as st


def test_a_property_gets_the_same_examples_whatever_has_been_imported(tmp_path, monkeypatch):
    def examples():
        drawn = []

        @settings(max_examples=200)
        @given(st.integers(0, 10**6))
        def draw(number):
            drawn.append(number)

        draw()
        return drawn

    before = examples()
    (tmp_path / "many_literals.py").write_text(f"NUMBERS = {list(range(500_000, 500_300))}")
    monkeypatch.syspath_prepend(tmp_path)
    importlib.import_module("many_literals")
    assert examples() == before
