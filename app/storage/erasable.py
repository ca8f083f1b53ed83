"""Columns for health data in rows that come and go, of which SQLite can leave no stray copy.

SQLite moves rows between pages as their neighbours are deleted, and may leave the old bytes in
unused space, where their own deletion does not reach. But it moves only a row's beginning, which is
less than a page. The rest is on overflow pages, which stay put and are zeroed with the row. So on
SQLite these columns begin with a page of spaces.
"""

from sqlalchemy import Dialect, LargeBinary, Text, TypeDecorator

_A_PAGE = " " * 4096
_A_PAGE_OF_BYTES = _A_PAGE.encode()


class ErasableText(TypeDecorator[str]):
    """It also protects the columns that follow it in its table."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: Dialect) -> str | None:
        return _A_PAGE + value if value and dialect.name == "sqlite" else value

    def process_result_value(self, value: str | None, dialect: Dialect) -> str | None:
        return value and value.removeprefix(_A_PAGE)


class ErasableBytes(TypeDecorator[bytes]):
    impl = LargeBinary
    cache_ok = True

    def process_bind_param(self, value: bytes | None, dialect: Dialect) -> bytes | None:
        return _A_PAGE_OF_BYTES + value if value and dialect.name == "sqlite" else value

    def process_result_value(self, value: bytes | None, dialect: Dialect) -> bytes | None:
        return value and value.removeprefix(_A_PAGE_OF_BYTES)
