"""Alembic's entry point. `db.connection` passes the open connection."""

from alembic import context

from tariffbook.db.tables import metadata

context.configure(connection=context.config.attributes["connection"], target_metadata=metadata)
with context.begin_transaction():
    context.run_migrations()
