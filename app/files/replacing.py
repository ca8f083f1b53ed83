"""Write a file whole or not at all, so that a failure leaves the earlier file as it was."""

import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """A draft beside `path`, which takes its place if the block ends without an error.

    As when writing in place, a link is followed, and an earlier file keeps its permissions.
    """
    is_file = path.is_file()
    if path.exists() and not is_file:  # a pipe, say, which must stay one
        with path.open("wb") as target:
            yield target
        return
    if is_file:
        path.open("ab").close()  # refuses a read-only file, which a rename would replace
    final = path.resolve()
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
