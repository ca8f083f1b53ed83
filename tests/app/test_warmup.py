import orjson
import pytest

from app.files.records import leaves
from app.shapes.replies import to_json
from app.warmup import exercise_loops
from domain.compiled import running_as


def figures(way):
    with running_as(way):
        results = orjson.loads(to_json(exercise_loops()))
    return {name: x for name, x in leaves(results, into_tables=True) if isinstance(x, int | float)}


def test_plain_python_and_machine_code_give_the_same_figures():
    plain, compiled = figures("python"), figures("machine_code")
    assert {name.partition(".")[0] for name in plain} > {"settlement", "portfolio", "fit-returns"}
    assert plain == pytest.approx(compiled, rel=1e-9, abs=1e-9)
