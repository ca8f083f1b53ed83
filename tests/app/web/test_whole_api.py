"""The desk can do all that the API does: it has a field for every input, and a title for every
warning."""

import re
from pathlib import Path

import pytest

import app
import domain
from app.web.bundle import STATIC
from domain.portfolio.cautions import Caution

# The pointers of every field that a module's export declares. A row of a list is written as *,
# and each value that a menu offers as one further step.
_POINTERS = """async ([module, names]) => {
    const walk = (nodes, base) => nodes.flatMap((node) => {
        if (node.type === "rows") return walk(node.fields, `${base}${node.path}/*`);
        const inner = node.fields ?? node.options?.flatMap((option) => option.fields) ?? [];
        const values = (node.options ?? [node]).map((option) => `/${option.value}`);
        const own = node.path ? values.map((value) => base + node.path + value) : [];
        return [...own, ...walk(inner, base)];
    });
    return walk(names.reduce((value, name) => value[name], await import(module)), "");
}"""
_NOTICE = re.compile(r'\bNotice\(\s*"(\w+)"')
_TABLED = re.compile(r'^ +"([a-z]+_\w+)": [("]', re.MULTILINE)
_BLANK = '<link rel="icon" href="data:,">'
JSON, FORM = "application/json", "multipart/form-data"

# By route: the form's module and export, then the inputs that the desk sends in another way.
FORMS = {
    ("quotes/settlement", JSON): ("settlement", "SETTLEMENT_FIELDS"),
    ("quotes/premium", JSON): ("premium", "PREMIUM_FIELDS"),
    ("quotes/unit-linked", JSON): ("unit-linked", "UNIT_LINKED_FIELDS"),
    ("portfolios", JSON): ("portfolio", "PORTFOLIO_FIELDS"),
    ("portfolios", FORM): ("portfolio", "PORTFOLIO_FIELDS"),
    ("tables", FORM): ("table", "TABLE_FIELDS"),
    ("fits/mortality-law", JSON): ("fits", "LAW_FIT.typed"),
    ("fits/mortality-law", FORM): ("fits", "LAW_FIT.filed"),
    ("fits/cir", JSON): ("fits", "CIR_FIT.typed"),
    ("fits/cir", FORM): ("fits", "CIR_FIT.filed"),
    ("fits/returns", JSON): ("fits", "RETURNS_FIT.typed"),
    ("fits/returns", FORM): ("fits", "RETURNS_FIT.filed"),
    ("fits/experience", FORM): ("fits", "EXPERIENCE_FIT.filed"),
    ("projections/cir", JSON): ("fits", "CIR_PROJECTION.typed"),
    ("projections/returns", JSON): ("fits", "RETURNS_PROJECTION.typed"),
}
# Inputs with no field, and what stands in for each.
NO_FIELD = {
    r"/file": "the drop zone",
    r"portfolios/(policies/.*|assumptions)": "the tape, and the rest of the form",
    r"(portfolios|fits/experience)/(columns|statuses|sheets)": "the answers to a tape's questions",
    r"fits/mortality-law/(name|source)": "nothing: a table that is only fitted is not stored",
}


def inputs(schema, document, pointer=""):
    """The pointer of each value that a schema takes, with a further step for each set word."""
    if "$ref" in schema:
        schema = document["components"]["schemas"][schema["$ref"].rpartition("/")[2]]
    if choices := schema.get("anyOf", schema.get("oneOf")):
        given = (each for each in choices if each.get("type") != "null")
        return set().union(*(inputs(each, document, pointer) for each in given))
    if properties := schema.get("properties"):
        inner = (inputs(each, document, f"{pointer}/{name}") for name, each in properties.items())
        return set().union(*inner)
    if words := [each for each in schema.get("enum", [schema.get("const")]) if type(each) is str]:
        return {f"{pointer}/{word}" for word in words}
    rows = inputs(schema["items"], document, f"{pointer}/*") if "items" in schema else set()
    return rows - {f"{pointer}/*"} or {pointer}


@pytest.fixture
def modules(visitor, sources):
    """A page from which the desk's modules can be imported as they are."""
    page = visitor.open("data:,")
    page.route(f"{sources}/", lambda route: route.fulfill(content_type="text/html", body=_BLANK))
    page.goto(sources)
    return page


def test_every_input_of_the_api_has_a_field(modules, client):
    document, missing = client.get("/openapi.json").json(), set()
    for (route, media), (module, name) in FORMS.items():
        body = document["paths"][f"/v1/{route}"]["post"]["requestBody"]["content"][media]
        fields = modules.evaluate(_POINTERS, [f"/forms/{module}.js", name.split(".")])
        for pointer in inputs(body["schema"], document):
            asked = pointer.removeprefix("/assumptions") if route == "portfolios" else pointer
            if not any(f"{each}/".startswith(f"{asked}/") for each in fields if asked):
                missing.add(route + pointer)
    unexplained = {it for it in missing if not any(re.search(f"{way}$", it) for way in NO_FIELD)}
    assert unexplained == set()
    taking_a_body = {
        path.removeprefix("/v1/")
        for path, item in document["paths"].items()
        if "requestBody" in item.get("post", {})
    }
    assert taking_a_body - {route for route, _ in FORMS} == {"portfolios/preview"}


def warning_codes():
    """The codes that the source gives to a Notice, and those that it keeps in tables of its own."""
    folders = [Path(package.__file__).parent for package in (app, domain)]
    sources = [path.read_text() for folder in folders for path in folder.rglob("*.py")]
    written = {code for source in sources for code in _NOTICE.findall(source)}
    tabled = {code for it in sources if "Notice(code," in it for code in _TABLED.findall(it)}
    return written | tabled | {caution.name for caution in Caution}


def test_every_warning_has_a_title():
    """`test_pages.py` holds that each title has its Indonesian."""
    titled = set(
        re.findall(r'^  (\w+): "', (STATIC / "results/warnings.js").read_text(), re.MULTILINE)
    )
    codes = warning_codes()
    assert len(codes) > 70
    assert codes - titled == {"quality_undefined"}  # The table that it is about explains it.
