"""The SQL store: tables, migrations, reading and writing, and queries."""
