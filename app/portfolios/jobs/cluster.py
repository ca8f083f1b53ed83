"""A Dask cluster as the place where blocks are valued."""

import pickle
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any

from domain import ENGINE_VERSION

_CONNECT_SECONDS = 10


class ClusterUnusable(OSError):
    """Dask cannot be used. The message holds nothing from a tape."""


class ClusterAway(ClusterUnusable):
    """For now: the scheduler may come back."""

    def __init__(self) -> None:
        super().__init__("The Dask scheduler at LIFEQUOTE_DASK_SCHEDULER does not answer.")


class Cluster:
    def __init__(self, client: Any) -> None:
        self._client, self._executor = client, client.get_executor(pure=False)

    def threads(self) -> int:
        with suppress(OSError):
            if self._client.status == "running":
                return int(sum(self._client.nthreads().values()))
        raise ClusterAway

    def submit(self, job: Callable[[], Any]) -> Future[Any]:
        """Each job checks its worker's version, as workers may join or be replaced at any time."""

        # A nested function travels as code, so it runs even where lifequote is old or missing.
        def on_worker(version: str, pickled_job: bytes) -> tuple[str | None, Any]:
            try:
                found = import_module("domain").ENGINE_VERSION
            except (ImportError, AttributeError):
                return None, None
            return found, pickle.loads(pickled_job)() if found == version else None

        future: Future[Any] = self._executor.submit(on_worker, ENGINE_VERSION, pickle.dumps(job))
        return future

    def result(self, future: Future[Any]) -> Any:
        version, result = future.result()
        if version != ENGINE_VERSION:
            has = f"lifequote {version}" if version else "no lifequote"
            raise ClusterUnusable(
                f"A Dask worker has {has}, and this job needs {ENGINE_VERSION}. Install that "
                "version on every worker, and restart them."
            )
        return result

    def close(self) -> None:
        self._executor.shutdown(wait=False)
        self._client.close()


@contextmanager
def open_cluster(address: str) -> Iterator[Cluster]:
    try:
        distributed = import_module("distributed")
    except ImportError:
        raise ClusterUnusable(
            "LIFEQUOTE_DASK_SCHEDULER needs the extra `lifequote[dask]`."
        ) from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except ValueError:
        raise ClusterUnusable("Give LIFEQUOTE_DASK_SCHEDULER as tcp://HOST:PORT.") from None
    except OSError:
        raise ClusterAway from None
    cluster = Cluster(client)
    try:
        yield cluster
    finally:
        cluster.close()
