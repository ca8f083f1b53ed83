import re

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from app.cli import commands


def each_command(command, *words):
    yield pytest.param(words, command, id=" ".join(("lifequote", *words)))
    for name, inner in getattr(command, "commands", {}).items():
        yield from each_command(inner, *words, name)


@pytest.mark.parametrize(("words", "command"), list(each_command(get_command(commands))))
def test_help_is_in_whole_sentences_without_python_types(words, command):
    shown = CliRunner().invoke(commands, [*words, "--help"], terminal_width=80)
    assert shown.exit_code == 0
    assert re.findall(r"<[a-z%][^>]*>|\b(?:str|int|None)\b|`", shown.output) == []
    assert not re.search(r"\w\.\.\.$", shown.output, re.MULTILINE), "A summary is cut short."
    for sentence in (command.help, *(each.help for each in command.params)):
        assert re.fullmatch(r"[A-Z].*\.", sentence.strip(), re.DOTALL)
