"""Upload, fetch, search and download tables, through the server and from the command line."""

import json
import secrets
from concurrent.futures import ThreadPoolExecutor

import pytest

from app.examples import FOLDER, example
from app.settings import Settings
from app.storage.stores import Stores
from domain.errors import InputError
from tests.support.layouts import MALE, as_csv, read
from tests.support.replies import checked, refusals
from tests.support.servers import Server, run_command


def new_csv():
    """Rates that no other test has uploaded."""
    return as_csv([["age", "qx"], *enumerate([*MALE, 0.5 + secrets.randbelow(10**12) / 1e13])])


def upload(client, data, **fields):
    return client.post("/v1/tables", files={"file": ("mine.csv", data)}, data=fields)


def found(client, words, **parameters):
    return checked(client.get("/v1/tables", params={"search": words, **parameters}))


def test_an_upload_is_stored_once_and_prices_a_quote(each_client):
    data = new_csv()
    response = upload(each_client, data)
    table = checked(response, 201)
    assert (table["name"], table["rates"]["35"]) == ("mine", MALE[35])
    assert checked(each_client.get(response.headers["Location"])) == table
    assert checked(upload(each_client, data, name="Again"), 200) == table

    request = example("settlement")
    request["insured"]["mortality"] = {"table": table["id"]}
    quote = checked(each_client.post("/v1/quotes/settlement", json=request))
    assert table["content_hash"] in json.dumps(quote["assumptions"])


def test_concurrent_uploads_of_the_same_rates_store_one_table(each_client):
    body = {"first_age": 99, "rates": [secrets.randbelow(10**12) / 1e12, 1]}
    with ThreadPoolExecutor(8) as pool:
        replies = list(pool.map(lambda _: each_client.post("/v1/tables", json=body), range(8)))
    assert sorted(reply.status_code for reply in replies) == [200] * 7 + [201]
    assert len({reply.json()["id"] for reply in replies}) == 1


def test_an_upload_belongs_to_its_tenant(database_url):
    services, table = Stores(Settings(database_url=database_url)), read(new_csv())
    try:
        services.migrate()
        (mine, _), (theirs, is_new) = (services.tables.upload(x, table) for x in ("me", "them"))
        assert is_new
        assert [each[0] for each in services.tables.uploads("them")] == [theirs.id]
        with pytest.raises(InputError, match="There is no table"):
            services.tables.get("them", mine.id)
    finally:
        services.close()


def test_a_table_is_the_same_as_json_as_csv_and_as_a_saved_reply(client):
    table = checked(client.post("/v1/tables", json=example("table")))
    download = client.get(f"/v1/tables/{table['id']}/rates.csv")
    assert download.text.startswith("age,qx,select_1,select_2")
    for data in (download.content, json.dumps(table).encode()):
        assert checked(upload(client, data), 200)["id"] == table["id"]


@pytest.mark.parametrize(
    ("body", "pointer"),
    [
        ({"rates": {"1": 0.1, "3": 0.2}}, "/rates/3"),
        ({"rates": {"1": 1.5}}, "/rates/1"),
        ({"rates": {"x": 0.5}}, "/rates/x"),
        ({"rates": {}}, "/rates"),
        ({"rates": [0.1]}, "/first_age"),
        ({"rates": [0.1, 0.2], "first_age": 150}, "/rates"),
        ({"rates": {"1": 1}, "select_rates": {"1": [-1]}}, "/select_rates/1/0"),
    ],
)
def test_bad_json_is_refused_at_its_field(client, body, pointer):
    assert pointer in refusals(client.post("/v1/tables", json=body))


@pytest.mark.parametrize("fields", [{"sexe": "m"}, {"sex": "x"}, {"scale": "7"}, {"sheet": "A"}])
def test_a_bad_form_field_is_refused(client, fields):
    assert set(refusals(upload(client, new_csv(), **fields))) == {f"/{name}" for name in fields}


def test_a_form_needs_one_file(client):
    assert "/file" in refusals(client.post("/v1/tables", files={"name": (None, "x")}))
    assert "/file" in refusals(client.post("/v1/tables", files=[("file", b"1"), ("file", b"2")]))
    assert client.post("/v1/tables", content=new_csv()).status_code == 415


def test_choices_work_when_sent_back(client):
    data = (FOLDER / "table.csv").read_bytes()
    problem = checked(upload(client, data), 422)
    assert problem["code"] == "ambiguous_table"
    tables = [checked(upload(client, data, **choice)) for choice in problem["choices"]]
    assert [(x["read_as"]["sex"], x["read_as"]["scale"]) for x in tables] == [
        ("male", "per_mille"),
        ("female", "per_mille"),
    ]


def test_a_file_over_the_limit_is_refused(tmp_path):
    url = f"sqlite:///{tmp_path}/a.db"
    with Server(url, tmp_path, max_table_bytes=500) as server, server.client() as client:
        assert "LIFEQUOTE_MAX_TABLE_BYTES" in checked(upload(client, new_csv()), 413)["detail"]


def test_built_in_tables_laws_and_scales_can_be_fetched(client):
    tmpi, law, scale = (
        checked(client.get(f"/v1/tables/{x}")) for x in ("tmpi-2023-male", "sult", "soa:2583")
    )
    assert (tmpi["rates"]["0"], tmpi["last_age"]) == (0.009791, 111)
    assert (law["law"]["c"], round(law["rates"]["65"], 6)) == (1.124, 0.005915)
    assert (scale["kind"], scale["improvement"]["rates"]["65"]) == ("scale", [0.015])


def test_an_unknown_id_is_not_found_and_an_unusable_one_says_why(each_client):
    for table_id in ("nothing", "a%00b"):
        assert checked(each_client.get(f"/v1/tables/{table_id}"), 404)["code"] == "not_found"
    assert "Linton Lapse" in refusals(each_client.get("/v1/tables/soa:750"))["/id"]


def test_search_matches_words_in_any_order(client):
    page = found(client, "ANB nonsmoker male distinct vbt2015")
    assert page == found(client, "2015 VBT distinct Male Non-Smoker anb")
    assert page["data"][0]["id"] == "soa:3265"
    assert not any("Female" in each["name"] for each in page["data"])
    assert found(client, "tmpi female")["data"][0]["id"] == "tmpi-2023-female"
    assert found(client, "soa:2583")["data"][0]["kind"] == "scale"


def test_search_leaves_out_what_would_be_refused(client):
    assert found(client, "linton lapse")["data"] == found(client, "bolivia abridged")["data"] == []


def test_search_lists_uploads_first_and_pages_into_the_library(each_client):
    ids = [checked(upload(each_client, new_csv(), name="My G2 copy"))["id"] for _ in range(2)]
    whole, paged, cursor = found(each_client, "g2")["data"], [], ""
    while cursor is not None:
        page = found(each_client, "g2", limit=1, cursor=cursor)
        paged, cursor = paged + page["data"], page["next_cursor"]
    assert paged == whole
    assert [each["id"] for each in whole][:4] == [ids[1], ids[0], "soa:2583", "soa:2584"]
    assert "/cursor" in refusals(each_client.get("/v1/tables?search=g2&cursor=nothing"))


def test_paging_goes_through_the_parts_of_a_library_table(client):
    first = found(client, "rp-2014 rates total dataset", limit=2)
    rest = found(client, "rp-2014 rates total dataset", limit=2, cursor=first["next_cursor"])
    ids = [each["id"] for each in first["data"] + rest["data"]]
    assert ids == ["soa:3123:1", "soa:3123:2", "soa:3123:3", "soa:3124:1"]


def test_the_command_line_imports_lists_and_exports(tmp_path):
    def tables(*arguments):
        return run_command("tables", *arguments, cwd=tmp_path)

    undecided = tables("import", FOLDER / "table.csv")
    assert (undecided.returncode, "--sex 'female'" in undecided.stderr) == (1, True)
    table_id = tables("import", FOLDER / "table.csv", "--sex", "female").stdout.split()[-1]
    assert tables("list", "table", "female", "--limit", 1).stdout.split()[0] == table_id
    exported = read(tables("export", table_id).stdout.encode()).content
    shown = json.loads(tables("show", table_id, "--json").stdout)
    assert list(exported.rates) == list(shown["rates"].values())


def test_the_default_tables_lead_a_search_for_them(client):
    found = checked(client.get("/v1/tables", params={"search": "2015 vbt", "limit": 8}))["data"]
    assert [each["id"] for each in found] == [f"soa:{number}" for number in range(3265, 3273)]
