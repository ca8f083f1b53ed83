"""The answer to a file that holds more than one thing: form fields that each pick one."""

from collections.abc import Mapping, Sequence

from app.problems import Problem

_MOST_CHOICES = 500


def ambiguous(what: str, choices: Sequence[Mapping[str, str | int]]) -> Problem:
    """`what` is the plural of what was found."""
    fields = ", ".join(dict.fromkeys(name for choice in choices for name in choice))
    cut = f" The first {_MOST_CHOICES} are listed." if len(choices) > _MOST_CHOICES else ""
    detail = (
        f"The file holds {len(choices):,} {what}. Send it again with the form fields ({fields}) "
        f"of one of the choices.{cut}"
    )
    errors = [{"pointer": "/file", "detail": detail}]
    return Problem(422, "ambiguous_table", detail, errors=errors, choices=choices[:_MOST_CHOICES])
