"""Value blocks on this machine's cores or on a Dask cluster, and hand them back in order."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from importlib import import_module

from app.portfolios.blocks import work_on
from app.portfolios.jobs import processes
from app.portfolios.jobs.settings import JobSettings
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.totals import Totals

_MOST_UNDER_WAY = 128
_CHECK_SECONDS = 0.2
_CONNECT_SECONDS = 10


class ClusterUnusable(OSError):
    """Dask cannot be used. The message holds nothing from a tape."""


class ClusterAway(ClusterUnusable):
    """For now: the scheduler may come back."""


@dataclass(frozen=True)
class Cores:
    executor: Executor
    count: Callable[[], int]
    """Asked again and again, as a cluster grows and shrinks."""

    def value(
        self,
        numbers: Sequence[int],
        block: Callable[[int], bytes],
        assumed: Assumptions,
        check: Callable[[], None] = lambda: None,
    ) -> Iterator[tuple[bytes, Totals]]:
        """In the order of `numbers`, so that sums round alike on any number of workers.

        `check` is called while waiting, and stops the work by raising.
        """
        waiting, under_way = deque(numbers), deque[Future[tuple[bytes, Totals]]]()
        while waiting or under_way:
            room = min(_MOST_UNDER_WAY, 2 * max(1, self.count()))
            while waiting and len(under_way) < room:
                under_way.append(self.executor.submit(work_on, block(waiting.popleft()), assumed))
            check()
            if wait([under_way[0]], _CHECK_SECONDS).done:
                yield under_way.popleft().result()


@contextmanager
def open_cores(settings: JobSettings, blocks: int) -> Iterator[Cores]:
    if settings.dask_scheduler:
        with _cluster(settings.dask_scheduler) as cores:
            yield cores
        return
    size = min(settings.job_processes, blocks)
    executor = processes.pool(size) if size > 1 else ThreadPoolExecutor(1)
    try:
        yield Cores(executor, lambda: size)
    finally:
        executor.shutdown(cancel_futures=True)


@contextmanager
def _cluster(address: str) -> Iterator[Cores]:
    try:
        distributed = import_module("distributed")
    except ImportError:
        raise ClusterUnusable(
            "LIFEQUOTE_DASK_SCHEDULER needs the extra `lifequote[dask]`."
        ) from None

    away = ClusterAway("The Dask scheduler at LIFEQUOTE_DASK_SCHEDULER does not answer.")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except ValueError:
        raise ClusterUnusable("Give LIFEQUOTE_DASK_SCHEDULER as tcp://HOST:PORT.") from None
    except OSError:
        raise away from None

    def threads() -> int:
        with suppress(OSError):
            if client.status == "running":
                return int(sum(client.nthreads().values()))
        raise away

    with client:
        executor = client.get_executor(pure=False)
        try:
            yield Cores(executor, threads)
        finally:
            executor.shutdown(wait=False)
