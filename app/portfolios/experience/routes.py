"""`POST /v1/fits/experience`."""

from fastapi import Request, Response

from app.http.responses import json_response
from app.http.routing import api_router
from app.http.uploads import json_or_file
from app.portfolios.experience.replies import ExperienceReply
from app.portfolios.experience.requests import ExperienceForm, ExperienceRequest

router = api_router("Fits and projections")

_BODY = json_or_file(
    ExperienceRequest,
    ExperienceForm,
    {"fit-experience": "Four made-up lives, of whom one has died and one was sold"},
    "A tape that keeps its matured policies, with entry_date, date_of_death and exit_date.",
)


@router.post("/fits/experience", response_model=ExperienceReply, openapi_extra=_BODY)
async def fit_experience(http: Request) -> Response:
    """Compare the deaths on a tape with those that its life expectancy reports expected."""
    from app.portfolios.experience.posting import study_posted  # not at start-up: it is large

    return json_response(await study_posted(http))
