import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_a_heading():
    for page in PAGES:
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / name if name else page
            assert target.exists(), (page.name, name)
            assert not anchor or anchor in anchors(target), (page.name, name, anchor)


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


@pytest.mark.parametrize("name", ["architecture.md", "python.md"])
def test_a_python_example_prints_what_its_page_says(name, capsys):
    page = (ROOT / "docs" / name).read_text()
    code, printed = re.search(
        r"```python\n(.*?)```\n\nThis prints `(.*?)`", page, re.DOTALL
    ).groups()
    exec(code, {})
    assert capsys.readouterr().out == printed + "\n"


def test_every_example_file_that_a_command_names_exists():
    named = {name for page in PAGES for name in re.findall(r"examples/[\w.-]*\w", page.read_text())}
    assert named
    assert [name for name in named if not (ROOT / name).exists()] == []


def test_the_readmes_python_example_values_the_tape(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    exec(re.search(r"```python\n(.*?)```", PAGES[0].read_text(), re.DOTALL)[1], names)
    assert len(names["book"].policies) == 12
