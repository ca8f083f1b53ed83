"""Empty databases that a test owns."""

import os
import uuid
from contextlib import contextmanager

import psycopg
import pytest
from sqlalchemy import make_url

POSTGRES_URL = os.environ.get("TEST_POSTGRES_URL", "postgresql://postgres@127.0.0.1:5432/postgres")


def unavailable(what):
    """Skip the test on a developer's machine; in CI nothing may be skipped."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(what)


@contextmanager
def fresh_database(backend, folder, encoding=None):
    if backend == "sqlite":
        yield f"sqlite:///{folder / 'lifequote.db'}"
        return
    try:
        admin = psycopg.connect(POSTGRES_URL, autocommit=True, connect_timeout=5)
    except psycopg.OperationalError:
        unavailable("No PostgreSQL at TEST_POSTGRES_URL.")
    name = f"lifequote_test_{uuid.uuid4().hex}"
    with admin:
        options = f"ENCODING '{encoding}' LOCALE 'C' TEMPLATE template0" if encoding else ""
        admin.execute(f"CREATE DATABASE {name} {options}")
        try:
            yield make_url(POSTGRES_URL).set(database=name).render_as_string(hide_password=False)
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")
