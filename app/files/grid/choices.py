"""The answer to a file that holds more than one thing: form fields that each pick one."""

from collections.abc import Mapping, Sequence

from app.shapes.errors import BadInput, FieldError

MOST_CHOICES = 500


def ambiguous(
    what: str, choices: Sequence[Mapping[str, str | int]], count: int = 0, remark: str = ""
) -> BadInput:
    """`what` is the plural of what was found; `count` says how many, if not all have a choice."""
    count = count or len(choices)
    fields = ", ".join(dict.fromkeys(name for choice in choices for name in choice))
    cut = f" The first {MOST_CHOICES} are listed." if count > MOST_CHOICES else ""
    detail = (
        f"The file holds {count:,} {what}. Send it again with the form fields ({fields}) of one "
        f"of the choices.{cut}{remark}"
    )
    errors: list[FieldError] = [{"pointer": "/file", "detail": detail}]
    return BadInput("ambiguous_table", detail, errors, choices[:MOST_CHOICES])
