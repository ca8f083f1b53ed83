"""Write a file whole or not at all, so that a failure leaves the earlier file as it was."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """A draft beside `path`, which takes its place if the block ends without an error.

    As when writing in place, a link is followed, and an earlier file keeps its permissions. What
    cannot be replaced, such as a pipe, is written in place.
    """
    is_file, final = path.is_file(), path.resolve()
    if path.exists() and not (is_file and _can_be_replaced(final)):
        with path.open("wb") as target:
            yield target
        return
    if is_file:
        path.open("ab").close()  # refuses a read-only file, which a rename would replace
    draft = final.with_name(f".lifequote-{secrets.token_hex(8)}.part")
    try:
        with draft.open("xb") as target:
            if is_file:
                shutil.copymode(final, draft)
            yield target
        draft.replace(final)
    except OSError as error:
        if error.filename == str(draft):  # a name that means nothing to the user
            raise OSError(error.errno, error.strerror, str(path)) from None
        raise
    finally:
        draft.unlink(missing_ok=True)


def _can_be_replaced(file: Path) -> bool:
    """Not so in a read-only folder, or where this one file is mounted into a container."""
    return os.access(file.parent, os.W_OK) and file.stat().st_dev == file.parent.stat().st_dev
