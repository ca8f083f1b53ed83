"""Quotes and mortality tables."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

_HAS_LZ4 = "SELECT 'lz4' = ANY(enumvals) FROM pg_settings WHERE name = 'default_toast_compression'"


def upgrade() -> None:
    op.create_table(
        "quotes",
        sa.Column("id", sa.String(64), primary_key=True),
        sa.Column("tenant", sa.String(200), nullable=False),
        sa.Column("kind", sa.String(32), nullable=False),
        sa.Column("reference", sa.String(200)),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("idempotency_key", sa.String(255)),
        sa.Column("request_hash", sa.String(64)),
        sa.Column("document", sa.Text, nullable=False),
    )
    # PostgreSQL's default compression takes longer than all the rest of an insert.
    connection = op.get_bind()
    if connection.dialect.name == "postgresql" and connection.scalar(sa.text(_HAS_LZ4)):
        op.execute("ALTER TABLE quotes ALTER document SET COMPRESSION lz4")
    op.create_index("quotes_by_time", "quotes", ["tenant", "created_at", "id"])
    op.create_index("quotes_by_kind", "quotes", ["tenant", "kind", "created_at", "id"])
    op.create_index("quotes_by_reference", "quotes", ["tenant", "reference", "created_at", "id"])
    op.create_index(
        "quotes_by_idempotency_key", "quotes", ["tenant", "idempotency_key"], unique=True
    )
    op.create_table(
        "mortality_tables",
        sa.Column("id", sa.String(64), primary_key=True),
        sa.Column("tenant", sa.String(200), nullable=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("source", sa.Text, nullable=False),
        sa.Column("content_hash", sa.String(64), nullable=False),
        sa.Column("content", sa.Text, nullable=False),
        sa.Column("read_as", sa.Text, nullable=False),
        sa.Column("warnings", sa.Text, nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
    )
    op.create_index("mortality_tables_by_content", "mortality_tables", ["tenant", "content_hash"])
