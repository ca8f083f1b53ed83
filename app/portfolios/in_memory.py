"""Value a tape without a server: a job's own steps, with memory in place of the database."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass

from app.portfolios.blocks import Valued, unpack_values
from app.portfolios.intake import Order, accept
from app.portfolios.jobs.executors import Cores, open_cores
from app.portfolios.jobs.settings import JobSettings
from app.portfolios.presenters import conclude
from app.portfolios.replies import Findings
from app.settings import Settings
from app.shapes.tables import Tables
from domain.errors import InputError
from domain.portfolio.totals import Totals

OnProgress = Callable[[int, float], None]
"""Is told the tape's number of rows, and the share of the work that is done."""


@dataclass(frozen=True)
class ValuedTape:
    findings: Findings
    packed: list[bytes]

    def blocks(self) -> Iterator[Valued]:
        return map(unpack_values, self.packed)


def value_tape(
    order: Order,
    tables: Tables,
    settings: Settings,
    job_settings: JobSettings,
    on_progress: OnProgress = lambda rows, share: None,
    on_block: Callable[[bytes], object] = lambda packed: None,
) -> ValuedTape:
    """Raises `InputError` if none of the policies can be priced.

    `on_block` is given each block's packed values in turn, while later blocks are being valued.
    """
    with ExitStack() as stack:
        cores = _started_early(order, job_settings, stack)
        accepted = accept(order, tables, settings, job_settings.job_block_policies)
        assumed, blocks = accepted.plan.to_domain(tables), accepted.blocks
        on_progress(accepted.rows, 0)
        totals, packed = Totals.zero(assumed), []
        cores = cores or stack.enter_context(open_cores(job_settings, len(blocks)))
        for values, share in cores.value(range(len(blocks)), blocks.__getitem__, assumed):
            totals += share
            packed.append(values)
            on_block(values)
            on_progress(accepted.rows, len(packed) / (len(blocks) + 1))
    valued = map(unpack_values, packed)
    findings = conclude(accepted.findings, accepted.plan, assumed, totals, valued)
    if findings["error"]:
        raise InputError(findings["error"]["detail"])
    return ValuedTape(findings, packed)


def _started_early(order: Order, job_settings: JobSettings, stack: ExitStack) -> Cores | None:
    """If the tape is long enough for all local processes, they start up while it is being read."""
    blocks = order.data.count(b"\n") // job_settings.job_block_policies
    if job_settings.dask_scheduler or not 1 < job_settings.job_processes <= blocks:
        return None
    cores = stack.enter_context(open_cores(job_settings, blocks))
    cores.warm_up()
    return cores
