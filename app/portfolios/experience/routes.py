"""`POST /v1/fits/experience`."""

from fastapi import Request, Response

from app.http.problems import Problem
from app.http.responses import json_response
from app.http.routing import api_router
from app.http.uploads import is_upload, json_or_file
from app.portfolios.experience.replies import ExperienceReply
from app.portfolios.experience.requests import ExperienceForm

router = api_router("Fits and projections")

_BODY = json_or_file(
    ExperienceForm,
    ExperienceForm,
    {},
    "A tape that keeps its matured policies, with entry_date, date_of_death and exit_date.",
)
del _BODY["requestBody"]["content"]["application/json"]


@router.post("/fits/experience", response_model=ExperienceReply, openapi_extra=_BODY)
async def fit_experience(http: Request) -> Response:
    """Compare the deaths on a tape with those that its life expectancy reports expected."""
    from app.portfolios.experience.upload import study_upload  # not at start-up: it is large

    if not is_upload(http):
        detail = "Send the tape as a multipart form: curl -F file=@NAME -F study_end=YYYY-MM-DD."
        raise Problem(415, "unsupported_media_type", detail)
    return json_response(await study_upload(http))
