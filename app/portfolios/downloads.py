"""Answer a request for one of a portfolio's files. It is written to disk first, then streamed."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import IO, Any

from fastapi import Response
from fastapi.responses import StreamingResponse

from app.files.spreadsheets import CSV, XLSX
from app.http.problems import Problem, not_found
from app.http.responses import attachment
from app.http.services import Services
from app.portfolios.blocks import unpack_values
from app.portfolios.exports import Export
from app.portfolios.job_status import document_of
from app.portfolios.offloading import run_apart
from app.settings import MB, Settings
from app.storage.database import Database
from app.storage.portfolios import Job, PartGone, PortfolioStore

Writer = Callable[[Export, IO[bytes]], None]

_WRITERS: dict[str, Writer] = {
    "results.csv": Export.policies_csv,
    "rejected.csv": Export.rejected_csv,
    "results.xlsx": Export.workbook,
}
_LONG_ROWS = 3000


async def download(services: Services, job: Job, name: str) -> Response:
    if job.status != "done":
        detail = f"This portfolio's status is {job.status}; it has results once that is done."
        raise Problem(409, "not_done", detail)
    with tempfile.NamedTemporaryFile(prefix="lifequote-") as scratch:
        path = Path(scratch.name)
        task = partial(
            _write, services.settings, document_of(job), job.blocks, _WRITERS[name], path
        )
        await run_apart(services, task, job.rows > _LONG_ROWS)
        headers = attachment(f"{job.id}-{name}") | {"Content-Length": str(path.stat().st_size)}
        file = path.open("rb")  # it stays readable once its name is gone
    media_type = CSV if name.endswith(".csv") else XLSX
    return StreamingResponse(_chunks(file), media_type=media_type, headers=headers)


def _write(
    settings: Settings, document: dict[str, Any], blocks: int, write: Writer, path: Path
) -> None:
    database = Database(settings.database_url, settings.database_timeout_seconds)
    part = partial(PortfolioStore(database).part, document["id"], "values")
    with closing(database), path.open("r+b") as target:
        try:
            write(Export(document, lambda: (unpack_values(part(n)) for n in range(blocks))), target)
        except PartGone:
            raise not_found("portfolio") from None


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    with file:
        yield from iter(partial(file.read, MB), b"")
