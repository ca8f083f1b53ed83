"""Read a workbook in a process of its own: bytes on standard input, pickled sheets on output.

calamine lays a sheet out as a full rectangle, so two cells in far corners ask for hundreds of
gigabytes, and a failed allocation ends the process. Here that is not the service's process.
This file runs as a script, and imports nothing of the project so that it starts at once.
"""

import contextlib
import io
import pickle
import sys
from collections.abc import Iterator
from itertools import islice

UNREADABLE, PROTECTED = 3, 4
_BATCH_ROWS = 2000


def _limit(memory_bytes: int, seconds: int) -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has these
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        resource.setrlimit(resource.RLIMIT_AS, (memory_bytes, memory_bytes))


def _sheets(data: bytes) -> Iterator[tuple[str, list[bytes]]]:
    """Each sheet's name, and pickled batches of its numbered rows."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        if sheet.start is None:
            continue
        margin = [""] * sheet.start[1]  # rows come from the top, but cells from the first used
        numbered = enumerate(sheet.iter_rows(), 1)
        rows = ((at, margin + row) for at, row in numbered if row.count("") < len(row))
        batches = []
        while batch := list(islice(rows, _BATCH_ROWS)):
            batches.append(pickle.dumps(batch))
        yield about.name, batches


def main() -> int:
    from python_calamine import CalamineError, PasswordError

    _limit(int(sys.argv[1]), int(sys.argv[2]))
    try:
        pickle.dump(list(_sheets(sys.stdin.buffer.read())), sys.stdout.buffer)
    except PasswordError:
        return PROTECTED
    except CalamineError:
        return UNREADABLE
    return 0


if __name__ == "__main__":
    sys.exit(main())
