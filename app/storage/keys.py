"""Keys in the database. Only a hash is kept, and a revoked key's row stays for good."""

import hashlib
import re
import secrets
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Column, String, Table, Text, func, literal, or_, select

from app.shapes.origins import read_origin
from app.storage.database import Database, Timestamp, metadata
from domain.errors import InputError

api_keys = Table(
    "api_keys",
    metadata,
    Column("id", String(64), primary_key=True),
    Column("tenant", String(200), nullable=False),
    Column("key_hash", String(64), nullable=False),
    Column("hint", String(32), nullable=False),
    Column("origins", Text, nullable=False),
    Column("created_at", Timestamp, nullable=False),
    Column("revoked_at", Timestamp),
)


@dataclass(frozen=True)
class Key:
    id: str
    tenant: str
    key_hash: str
    hint: str
    """The prefix and the last four characters, to tell keys apart by."""
    origins: tuple[str, ...]
    """The sites of a browser key. A secret key has none."""
    created_at: datetime
    revoked_at: datetime | None = None


def hash_of(token: bytes) -> str:
    """Tokens are 192 random bits, so a slow or salted hash would add nothing."""
    return hashlib.sha256(token).hexdigest()


class KeyStore:
    def __init__(self, database: Database) -> None:
        self._database = database

    def create(self, tenant: str, origins: Sequence[str] = ()) -> tuple[Key, str]:
        """A browser key if there are origins, else a secret key; and its token, this once."""
        if not (tenant.isprintable() and re.fullmatch(r"\S(.{0,198}\S)?", tenant)):
            raise InputError("Name the tenant in 1 to 200 characters, with no space at either end.")
        token = ("pk_" if origins else "sk_") + secrets.token_hex(24)
        key = Key(
            id=f"key_{secrets.token_hex(6)}",
            tenant=tenant,
            key_hash=hash_of(token.encode()),
            hint=f"{token[:3]}...{token[-4:]}",
            origins=tuple(dict.fromkeys(map(read_origin, origins))),
            created_at=datetime.now(UTC),
        )
        with self._database.writing() as connection:
            connection.execute(api_keys.insert(), vars(key) | {"origins": " ".join(key.origins)})
        return key, token

    def all(self) -> list[Key]:
        """Oldest first, revoked ones too."""
        with self._database.reading() as connection:
            rows = connection.execute(select(api_keys).order_by(api_keys.c.created_at)).all()
        return [replace(Key(*row), origins=tuple(row.origins.split())) for row in rows]

    def revoke(self, id_or_token: str) -> str:
        """Returns the key's id. Revoking it again changes nothing."""
        name, columns = id_or_token.encode("ascii", "replace"), api_keys.c
        now = literal(datetime.now(UTC), Timestamp())
        statement = (
            api_keys.update()
            .where(or_(columns.id == name.decode(), columns.key_hash == hash_of(name)))
            .values(revoked_at=func.coalesce(columns.revoked_at, now))
            .returning(columns.id)
        )
        with self._database.writing() as connection:
            key_id: str | None = connection.scalar(statement)
        if key_id is None:
            raise InputError("There is no such key. `lifequote keys list` shows their ids.")
        return key_id

    def version(self) -> tuple[Any, ...]:
        """A value that changes whenever a key is created or revoked."""
        columns = api_keys.c
        query = select(func.count(), func.count(columns.revoked_at), func.max(columns.created_at))
        with self._database.reading() as connection:
            return tuple(connection.execute(query).one())
