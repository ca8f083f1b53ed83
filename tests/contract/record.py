"""Record what this version promises to later ones: `python -m tests.contract.record`.

Run it before a release. The folders of earlier versions must stay as they are.
"""

import json
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from domain import ENGINE_VERSION
from tests.support.access import new_key
from tests.support.documents import RELEASES, openapi_document, store_one_of_each
from tests.support.servers import Server


def record(folder, scratch):
    made = scratch / "lifequote.db"
    key = new_key(f"sqlite:///{made}", "sample")
    with Server(f"sqlite:///{made}", scratch) as server, server.client(key) as client:
        held = store_one_of_each(client)
        addresses = [f"/v1/{collection}/{each}" for collection in held for each in held[collection]]
        addresses += [f"/v1/portfolios/{each}/results.csv" for each in held["portfolios"]]
        replies = {each: client.get(each).raise_for_status().text for each in addresses}
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "lifequote.db").unlink(missing_ok=True)
    with closing(sqlite3.connect(made)) as database:
        database.execute("VACUUM INTO ?", [str(folder / "lifequote.db")])
    _write(folder / "stored.json", {"key": key, "quotes": held["quotes"], "replies": replies})
    _write(folder / "openapi.json", openapi_document())


def _write(file, document):
    file.write_text(json.dumps(document, indent=1) + "\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        record(RELEASES / ENGINE_VERSION, Path(temporary))
