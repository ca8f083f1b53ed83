import pytest

from app.examples import FOLDER, example
from app.settlements.requests import SettlementRequest
from app.shapes.base import with_defaults
from app.shapes.replies import to_json


@pytest.mark.parametrize("name", sorted(path.stem for path in FOLDER.glob("settlement*.json")))
def test_a_request_with_its_defaults_is_what_pydantic_dumps(name):
    request = SettlementRequest.model_validate(example(name))
    assert to_json(with_defaults(request)) == to_json(request.model_dump(exclude_none=True))
    rest = request.model_dump(exclude_none=True, exclude={"insured"})
    assert with_defaults(request, leave_out=["insured"]) == rest
