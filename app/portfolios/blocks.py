"""The unit of work: a block of a tape as bytes, and the bytes of its values.

The same bytes go to other processes, to Dask and into the database. They are numpy's npz archives,
with text as JSON, and never pickles.
"""

import io
import zipfile
from dataclasses import dataclass
from typing import Any

import numpy as np
import orjson

from app.files.tapes.words.meanings import name_of
from domain.compiled import expect_large_work, expect_tape
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.draws import mortality_factors
from domain.portfolio.tape import LifeColumns, Rejection, Tape, TapeBlock
from domain.portfolio.totals import Totals
from domain.portfolio.valuation import PolicyValues, value_block

_ONLY_FOR_STUDIES = ("report_providers", "death_days", "sex_given", "entry_days", "exit_days")
_PATHS_LIKE_A_PRICE = 1000  # uncompiled, a policy takes as long to price as to simulate so often
_SMALL_TAPE = 20 * (2000 + _PATHS_LIKE_A_PRICE)  # twenty policies at the default: a few seconds


@dataclass(frozen=True, eq=False)
class Valued:
    """A block's results. Each of its rows is either among the policies or among the rejections."""

    policies: PolicyValues
    rejections: list[Rejection]


def load_pricing() -> None:
    """Get a new process ready for a long tape. Any one loop starts the compiler."""
    expect_large_work()
    mortality_factors(0.0, paths=2, seed=0)


def work_on(packed: bytes, assumed: Assumptions, is_alone: bool = False) -> tuple[bytes, Totals]:
    """From a packed `TapeBlock` to its packed `Valued`, and its share of the totals.

    `is_alone` says that there is no other block to value.
    """
    block = _unpack_tape(packed)
    if is_alone:
        expect_tape(len(block.tape) * (assumed.paths + _PATHS_LIKE_A_PRICE) <= _SMALL_TAPE)
    tape, valued = block.tape, value_block(block.tape, assumed)
    rejections = block.rejections + [
        Rejection(
            int(tape.rows[fault.index]),
            tape.policy_ids[fault.index],
            block.headings.get(name_of(fault.field), name_of(fault.field)),
            fault.reason,
        )
        for fault in valued.faults
    ]
    rows = list(map(list, sorted(rejections)))
    return _pack(vars(valued.policies), {"rejections": rows}), valued.totals


def pack_tape(block: TapeBlock) -> bytes:
    columns = {name: column for name, column in vars(block.tape).items() if name != "lives"}
    for index, life in enumerate(block.tape.lives):
        columns |= {f"{index}.{name}": column for name, column in vars(life).items()}
    # Only a study of deaths needs these, and a tape fills them with blanks when it is unpacked.
    columns = {name: x for name, x in columns.items() if not name.endswith(_ONLY_FOR_STUDIES)}
    extras = {"rejections": list(map(list, block.rejections)), "headings": block.headings}
    return _pack(columns, extras, compressed=True)


def _unpack_tape(packed: bytes) -> TapeBlock:
    columns, extras = _unpack(packed)
    parts: dict[str, dict[str, Any]] = {}
    for key, column in columns.items():
        insured, _, name = key.rpartition(".")
        parts.setdefault(insured, {})[name] = column
    own = parts.pop("")
    tape = Tape(**own, lives=tuple(LifeColumns(**parts[insured]) for insured in sorted(parts)))
    return TapeBlock(tape, [Rejection(*row) for row in extras["rejections"]], extras["headings"])


def unpack_values(packed: bytes) -> Valued:
    columns, extras = _unpack(packed)
    return Valued(PolicyValues(**columns), [Rejection(*row) for row in extras["rejections"]])


def pack_totals(totals: Totals) -> bytes:
    return _pack(vars(totals), {})


def unpack_totals(packed: bytes) -> Totals:
    return Totals(**_unpack(packed)[0])


def _pack(columns: dict[str, Any], extras: dict[str, Any], compressed: bool = False) -> bytes:
    columns = {name: column for name, column in columns.items() if column is not None}
    texts = {
        name: (column.ravel().tolist(), column.shape)
        for name, column in columns.items()
        if column.dtype == object
    }
    arrays = {name: column for name, column in columns.items() if name not in texts}
    arrays["json"] = np.frombuffer(orjson.dumps({"texts": texts, **extras}), np.uint8)
    buffer = io.BytesIO()
    # As `np.savez_compressed`, but at the quickest level, which leaves a tape nearly as small.
    method = zipfile.ZIP_DEFLATED if compressed else zipfile.ZIP_STORED
    with zipfile.ZipFile(buffer, "w", method, compresslevel=1) as archive:
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.save(member, array, allow_pickle=False)
    return buffer.getvalue()


def _unpack(packed: bytes) -> tuple[dict[str, Any], dict[str, Any]]:
    with np.load(io.BytesIO(packed), allow_pickle=False) as archive:
        columns = dict(archive)
    extras = orjson.loads(columns.pop("json").tobytes())
    for name, (texts, shape) in extras.pop("texts").items():
        columns[name] = np.array(texts, object).reshape(shape)
    return columns, extras
