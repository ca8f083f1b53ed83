import pytest
from sqlalchemy import select
from typer.testing import CliRunner

from app.cli import commands
from app.examples import example
from app.http.access.local import is_local
from app.storage.keys import api_keys
from tests.support.access import SETTLEMENT, SITE, migrated, problem_code
from tests.support.replies import checked
from tests.support.servers import Server


def keys(database_url, *arguments):
    """In this process, so that no slow exit gives a server time to notice the change."""
    environment = {"LIFEQUOTE_DATABASE_URL": database_url}
    return CliRunner().invoke(commands, ["keys", *arguments], env=environment)


def test_the_first_key_closes_the_service_and_revoking_it_does_not_reopen_it(
    database_url, tmp_path
):
    with Server(database_url, tmp_path) as server, server.client() as nobody:
        address = nobody.post(SETTLEMENT, json=example("settlement")).headers["location"]
        assert nobody.get("/metrics").status_code == 200

        token = keys(database_url, "create", "--tenant", "default").output.splitlines()[-1]
        with server.client(token) as owner:
            assert problem_code(nobody.get(address), 401) == "key_required"
            assert problem_code(nobody.get("/metrics"), 401) == "key_required"
            checked(owner.get(address))

            key_id, *shown = keys(database_url, "list").stdout.splitlines()[1].split()
            assert shown[:2] == ["default", f"sk_...{token[-4:]}"]
            checked(owner.get(address))
            assert keys(database_url, "revoke", key_id).exit_code == 0
            assert problem_code(owner.get(address), 401) == "invalid_key"
            assert problem_code(nobody.get(address), 401) == "key_required"
            assert "revoked" in keys(database_url, "list").stdout


def test_only_a_hash_is_stored_and_a_leaked_key_can_be_revoked_as_it_is(tmp_path):
    url = f"sqlite:///{tmp_path}/keys.db"
    token = keys(url, "create", "--tenant", "a", "--publishable", "--origin", SITE).stdout.strip()
    assert token.startswith("pk_")
    assert SITE in keys(url, "list", "--tenant", "a").stdout
    assert SITE not in keys(url, "list", "--tenant", "b").stdout
    assert keys(url, "revoke", token).exit_code == 0
    with migrated(url) as services, services.database.reading() as connection:
        row = connection.execute(select(api_keys)).one()
    assert row.revoked_at >= row.created_at
    assert token[3:-4] not in str(row)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["create", "--tenant", "a", "--publishable"], "--origin"),
        (["create", "--tenant", "a", "--origin", SITE], "--publishable"),
        (["create", "--tenant", "a", "--publishable", "--origin", "*"], "not an origin"),
        (["create", "--tenant", ""], "Name the tenant"),
        (["revoke", "key_000000000000"], "no such key"),
    ],
)
def test_a_mistaken_command_says_why_and_makes_no_key(tmp_path, arguments, said):
    url = f"sqlite:///{tmp_path}/keys.db"
    refused = keys(url, *arguments)
    assert refused.exit_code != 0
    assert said in refused.stderr
    assert "key_" not in keys(url, "list").stdout


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "rebound.example"},
        {"Host": "localhost.example"},
        {"Host": "127.0.0.1.example:8000"},
        {"Origin": "https://other.example"},
        {"Origin": "http://localhost:1"},
        {"Origin": "null"},
        {"X-Forwarded-For": "127.0.0.1"},
        {"X-Forwarded-For": "203.0.113.9"},
        {"X-Real-IP": "127.0.0.1"},
        {"Forwarded": "for=127.0.0.1"},
    ],
)
def test_without_keys_a_call_that_may_come_from_elsewhere_is_told_to_create_one(client, headers):
    refusal = checked(client.get("/v1/quotes", headers=headers), 401)
    assert "lifequote keys create" in refusal["detail"]


@pytest.mark.parametrize("host", ["localhost", "localhost:8000", "127.0.0.1:8000", "[::1]:8000"])
def test_without_keys_the_services_own_pages_on_localhost_are_let_in(client, host):
    checked(client.get("/v1/quotes", headers={"Host": host, "Origin": f"http://{host}"}))


def test_without_keys_the_client_must_be_on_loopback_whatever_its_host_header():
    addresses = ["127.0.0.1", "::1", "::ffff:127.0.0.1", "203.0.113.9", "172.17.0.1", ""]
    let_in = [each for each in addresses if is_local(each, {b"host": b"localhost"})]
    assert let_in == addresses[:3]
