"""Value blocks on this machine's cores or on a Dask cluster, and hand them back in order."""

import logging
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

from app.portfolios.blocks import load_pricing, work_on
from app.portfolios.jobs import processes
from app.portfolios.jobs.cluster import open_cluster
from app.portfolios.jobs.settings import JobSettings
from domain.errors import Notice
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.totals import Totals

_MOST_UNDER_WAY = 128
_CHECK_SECONDS = 0.2

NO_WORKERS = Notice(
    "no_workers",
    "The Dask cluster at LIFEQUOTE_DASK_SCHEDULER has no workers. The job waits until one joins.",
)


def _log_delay(why: Notice | None) -> None:
    if why:
        logging.getLogger(__name__).warning(why.message)


@dataclass(frozen=True)
class Cores:
    submit: Callable[[Callable[[], Any]], Future[Any]]
    count: Callable[[], int]
    """Asked again and again, as a cluster grows and shrinks."""
    result: Callable[[Future[Any]], Any] = Future.result

    def warm_up(self) -> None:
        """Start the processes now, so that they load their code while the tape is being read."""
        for _ in range(self.count()):
            self.submit(load_pricing)

    def value(
        self,
        numbers: Sequence[int],
        block: Callable[[int], bytes],
        assumed: Assumptions,
        check: Callable[[], None] = lambda: None,
        delayed: Callable[[Notice | None], None] = _log_delay,
    ) -> Iterator[tuple[bytes, Totals]]:
        """In the order of `numbers`, so that sums round alike on any number of workers.

        `check` is called while waiting, and stops the work by raising. `delayed` is told why the
        work cannot go on, and is given None when it can again.
        """
        waiting, under_way = deque(numbers), deque[Future[Any]]()
        had_workers, is_alone = True, len(numbers) == 1
        while waiting or under_way:
            count = self.count()
            if had_workers != (count > 0):
                had_workers = count > 0
                delayed(None if had_workers else NO_WORKERS)
            room = min(_MOST_UNDER_WAY, 2 * max(1, count))
            while waiting and len(under_way) < room:
                packed = block(waiting.popleft())
                under_way.append(self.submit(partial(work_on, packed, assumed, is_alone)))
            check()
            if wait([under_way[0]], _CHECK_SECONDS).done:
                yield self.result(under_way.popleft())


@contextmanager
def open_cores(settings: JobSettings, blocks: int) -> Iterator[Cores]:
    if settings.dask_scheduler:
        with open_cluster(settings.dask_scheduler) as cluster:
            yield Cores(cluster.submit, cluster.threads, cluster.result)
        return
    size = min(settings.job_processes, blocks)
    executor = processes.pool(size) if size > 1 else ThreadPoolExecutor(1)
    try:
        yield Cores(executor.submit, lambda: size)
    except BaseException:
        # Not waiting lets a worker that is told to stop hand its job back at once.
        executor.shutdown(wait=False, cancel_futures=True)
        raise
    executor.shutdown(cancel_futures=True)
