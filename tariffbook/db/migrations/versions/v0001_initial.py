"""The first store format."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

EXACT = sa.Numeric().with_variant(sa.Text(), "sqlite")
RATE_PERIODS = """
CREATE VIEW rate_periods AS
SELECT r.tariff, t.issuer, t.jurisdiction, r.id, r.kind, r.amount, r.printed_amount, r.per,
       r.charge, r.unit, r.element, r.direction, r.traffic, COALESCE(r.state, t.state) AS state,
       r.states, r.territory, r.switch, r.route, r.provisioning, r.usoc, r.tier_from, r.tier_to,
       r.in_force_from, r.in_force_to, r.restated, r.label, r.section, r.page, r.revision,
       r.transmittal, r.citation, r.file, r.inferred, r.flags
FROM resolved_rates AS r JOIN tariffs AS t ON t.id = r.tariff
"""


def upgrade() -> None:
    op.create_table(
        "tariffs",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("issuer", sa.Text()),
        sa.Column("number", sa.Text()),
        sa.Column("jurisdiction", sa.Text()),
        sa.Column("state", sa.Text()),
        sa.Column("filings", sa.Integer(), nullable=False),
        sa.Column("effective", sa.Date()),
        sa.CheckConstraint(
            "jurisdiction IN ('interstate', 'intrastate')", name=op.f("ck_tariffs_jurisdiction")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_tariffs")),
    )
    op.create_table(
        "corrections",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("tariff", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("subject", sa.JSON(), nullable=False),
        sa.Column("values", sa.JSON(), nullable=False),
        sa.Column("made_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["tariff"], ["tariffs.id"], name=op.f("fk_corrections_tariff")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_corrections")),
    )
    op.create_index(op.f("ix_corrections_tariff"), "corrections", ["tariff"], unique=False)
    op.create_table(
        "dismissals",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("tariff", sa.Text(), nullable=False),
        sa.Column("finding", sa.Text(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("made_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["tariff"], ["tariffs.id"], name=op.f("fk_dismissals_tariff")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_dismissals")),
    )
    op.create_index(op.f("ix_dismissals_tariff"), "dismissals", ["tariff"], unique=False)
    op.create_table(
        "filings",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("tariff", sa.Text(), nullable=False),
        sa.Column("file", sa.Text(), nullable=False),
        sa.Column("sha256", sa.Text(), nullable=False),
        sa.Column("replaces", sa.Boolean(), nullable=False),
        sa.Column("ingested_at", sa.DateTime(), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(["tariff"], ["tariffs.id"], name=op.f("fk_filings_tariff")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_filings")),
    )
    op.create_index("ix_filings_sha256", "filings", ["sha256"], unique=False)
    op.create_index(op.f("ix_filings_tariff"), "filings", ["tariff"], unique=False)
    op.create_table(
        "resolved_rates",
        sa.Column("tariff", sa.Text(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("citation", sa.Text(), nullable=False),
        sa.Column("file", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("label", sa.Text(), nullable=False),
        sa.Column("amount", EXACT),
        sa.Column("tier_from", EXACT),
        sa.Column("tier_to", EXACT),
        sa.Column("section", sa.Text()),
        sa.Column("charge", sa.Text()),
        sa.Column("unit", sa.Text()),
        sa.Column("element", sa.Text()),
        sa.Column("direction", sa.Text()),
        sa.Column("traffic", sa.Text()),
        sa.Column("state", sa.Text()),
        sa.Column("territory", sa.Text()),
        sa.Column("switch", sa.Text()),
        sa.Column("route", sa.Text()),
        sa.Column("provisioning", sa.Text()),
        sa.Column("usoc", sa.Text()),
        sa.Column("per", sa.Integer(), nullable=False),
        sa.Column("states", sa.JSON(), nullable=False),
        sa.Column("symbols", sa.JSON(), nullable=False),
        sa.Column("inferred", sa.JSON(), nullable=False),
        sa.Column("flags", sa.JSON(), nullable=False),
        sa.Column("page", sa.Text()),
        sa.Column("transmittal", sa.Text()),
        sa.Column("revision", sa.Integer()),
        sa.Column("printed_amount", EXACT),
        sa.Column("in_force_from", sa.Date()),
        sa.Column("in_force_to", sa.Date()),
        sa.Column("restated", sa.Boolean(), nullable=False),
        sa.CheckConstraint(
            "(kind IN ('amount', 'percent')) = (amount IS NOT NULL)",
            name=op.f("ck_resolved_rates_amount"),
        ),
        sa.CheckConstraint(
            "charge IN ('usage', 'recurring', 'nonrecurring')",
            name=op.f("ck_resolved_rates_charge"),
        ),
        sa.CheckConstraint(
            "direction IN ('originating', 'terminating')", name=op.f("ck_resolved_rates_direction")
        ),
        sa.CheckConstraint(
            "kind IN ('amount', 'percent', 'icb', 'reference', 'not_applicable')",
            name=op.f("ck_resolved_rates_kind"),
        ),
        sa.CheckConstraint(
            "provisioning IN ('facilities', 'une_p')", name=op.f("ck_resolved_rates_provisioning")
        ),
        sa.CheckConstraint("route IN ('tandem', 'direct')", name=op.f("ck_resolved_rates_route")),
        sa.CheckConstraint("traffic IN ('8yy', 'non_8yy')", name=op.f("ck_resolved_rates_traffic")),
        sa.CheckConstraint("in_force_from <= in_force_to", name=op.f("ck_resolved_rates_period")),
        sa.CheckConstraint("per >= 1", name=op.f("ck_resolved_rates_per")),
        sa.ForeignKeyConstraint(["tariff"], ["tariffs.id"], name=op.f("fk_resolved_rates_tariff")),
    )
    op.create_index(op.f("ix_resolved_rates_tariff"), "resolved_rates", ["tariff"], unique=False)
    op.create_table(
        "readings",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("filing", sa.Integer(), nullable=False),
        sa.Column("read_at", sa.DateTime(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("tariff", sa.JSON(), nullable=False),
        sa.Column("whole", sa.Boolean(), nullable=False),
        sa.Column("check_sheet_through", sa.Text()),
        sa.Column("vocabulary", sa.Text()),
        sa.ForeignKeyConstraint(["filing"], ["filings.id"], name=op.f("fk_readings_filing")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_readings")),
    )
    op.create_index(op.f("ix_readings_filing"), "readings", ["filing"], unique=False)
    op.create_table(
        "withdrawals",
        sa.Column("filing", sa.Integer(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("made_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["filing"], ["filings.id"], name=op.f("fk_withdrawals_filing")),
        sa.PrimaryKeyConstraint("filing", name=op.f("pk_withdrawals")),
    )
    op.create_table(
        "check_sheet_entries",
        sa.Column("reading", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("page", sa.Text(), nullable=False),
        sa.Column("revision", sa.Integer()),
        sa.Column("page_index", sa.Integer(), nullable=False),
        sa.Column("starred", sa.Boolean(), nullable=False),
        sa.Column("cancelled", sa.Boolean(), nullable=False),
        sa.Column("source", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["reading"], ["readings.id"], name=op.f("fk_check_sheet_entries_reading")
        ),
        sa.PrimaryKeyConstraint("reading", "position", name=op.f("pk_check_sheet_entries")),
    )
    op.create_table(
        "pages",
        sa.Column("reading", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("number", sa.Text()),
        sa.Column("part", sa.Text()),
        sa.Column("transmittal", sa.Text()),
        sa.Column("revision", sa.Integer()),
        sa.Column("cancels", sa.Integer()),
        sa.Column("issued", sa.Date()),
        sa.Column("effective", sa.Date()),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("cancels_pages", sa.JSON(), nullable=False),
        sa.Column("inferred", sa.JSON(), nullable=False),
        sa.Column("candidates", sa.JSON(), nullable=False),
        sa.Column("symbols", sa.JSON(), nullable=False),
        sa.Column("loose_symbols", sa.JSON(), nullable=False),
        sa.Column("source", sa.JSON(), nullable=False),
        sa.CheckConstraint("revision >= 0", name=op.f("ck_pages_revision")),
        sa.ForeignKeyConstraint(["reading"], ["readings.id"], name=op.f("fk_pages_reading")),
        sa.PrimaryKeyConstraint("reading", "position", name=op.f("pk_pages")),
    )
    op.create_table(
        "symbols",
        sa.Column("reading", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("letter", sa.Text(), nullable=False),
        sa.Column("meaning", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["reading"], ["readings.id"], name=op.f("fk_symbols_reading")),
        sa.PrimaryKeyConstraint("reading", "position", name=op.f("pk_symbols")),
    )
    op.create_table(
        "findings",
        sa.Column("reading", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("severity", sa.Text(), nullable=False),
        sa.Column("message", sa.Text(), nullable=False),
        sa.Column("page", sa.Text()),
        sa.Column("page_index", sa.Integer()),
        sa.Column("source", sa.JSON()),
        sa.CheckConstraint(
            "severity IN ('error', 'warning', 'note')", name=op.f("ck_findings_severity")
        ),
        sa.ForeignKeyConstraint(
            ["reading", "page_index"],
            ["pages.reading", "pages.position"],
            name=op.f("fk_findings_reading_page_index"),
        ),
        sa.ForeignKeyConstraint(["reading"], ["readings.id"], name=op.f("fk_findings_reading")),
        sa.PrimaryKeyConstraint("reading", "position", name=op.f("pk_findings")),
    )
    op.create_table(
        "mentions",
        sa.Column("reading", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("target", sa.JSON(), nullable=False),
        sa.Column("section", sa.Text()),
        sa.Column("page", sa.Text()),
        sa.Column("page_index", sa.Integer(), nullable=False),
        sa.Column("source", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["reading", "page_index"],
            ["pages.reading", "pages.position"],
            name=op.f("fk_mentions_reading_page_index"),
        ),
        sa.ForeignKeyConstraint(["reading"], ["readings.id"], name=op.f("fk_mentions_reading")),
        sa.PrimaryKeyConstraint("reading", "position", name=op.f("pk_mentions")),
    )
    op.create_table(
        "rates",
        sa.Column("reading", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("label", sa.Text(), nullable=False),
        sa.Column("amount", EXACT),
        sa.Column("tier_from", EXACT),
        sa.Column("tier_to", EXACT),
        sa.Column("section", sa.Text()),
        sa.Column("charge", sa.Text()),
        sa.Column("unit", sa.Text()),
        sa.Column("element", sa.Text()),
        sa.Column("direction", sa.Text()),
        sa.Column("traffic", sa.Text()),
        sa.Column("state", sa.Text()),
        sa.Column("territory", sa.Text()),
        sa.Column("switch", sa.Text()),
        sa.Column("route", sa.Text()),
        sa.Column("provisioning", sa.Text()),
        sa.Column("usoc", sa.Text()),
        sa.Column("per", sa.Integer(), nullable=False),
        sa.Column("states", sa.JSON(), nullable=False),
        sa.Column("symbols", sa.JSON(), nullable=False),
        sa.Column("inferred", sa.JSON(), nullable=False),
        sa.Column("flags", sa.JSON(), nullable=False),
        sa.Column("effective_from", sa.Date()),
        sa.Column("effective_to", sa.Date()),
        sa.Column("dated", sa.Boolean(), nullable=False),
        sa.Column("bound", sa.Text()),
        sa.CheckConstraint("bound IN ('maximum', 'minimum')", name=op.f("ck_rates_bound")),
        sa.Column("context", sa.JSON(), nullable=False),
        sa.Column("target", sa.JSON()),
        sa.Column("page", sa.Text()),
        sa.Column("page_index", sa.Integer(), nullable=False),
        sa.Column("source", sa.JSON(), nullable=False),
        sa.CheckConstraint(
            "(kind IN ('amount', 'percent')) = (amount IS NOT NULL)", name=op.f("ck_rates_amount")
        ),
        sa.CheckConstraint(
            "charge IN ('usage', 'recurring', 'nonrecurring')", name=op.f("ck_rates_charge")
        ),
        sa.CheckConstraint(
            "direction IN ('originating', 'terminating')", name=op.f("ck_rates_direction")
        ),
        sa.CheckConstraint(
            "kind IN ('amount', 'percent', 'icb', 'reference', 'not_applicable')",
            name=op.f("ck_rates_kind"),
        ),
        sa.CheckConstraint(
            "provisioning IN ('facilities', 'une_p')", name=op.f("ck_rates_provisioning")
        ),
        sa.CheckConstraint("route IN ('tandem', 'direct')", name=op.f("ck_rates_route")),
        sa.CheckConstraint("traffic IN ('8yy', 'non_8yy')", name=op.f("ck_rates_traffic")),
        sa.CheckConstraint("effective_from <= effective_to", name=op.f("ck_rates_period")),
        sa.CheckConstraint("per >= 1", name=op.f("ck_rates_per")),
        sa.ForeignKeyConstraint(
            ["reading", "page_index"],
            ["pages.reading", "pages.position"],
            name=op.f("fk_rates_reading_page_index"),
        ),
        sa.ForeignKeyConstraint(["reading"], ["readings.id"], name=op.f("fk_rates_reading")),
        sa.PrimaryKeyConstraint("reading", "position", name=op.f("pk_rates")),
    )
    op.create_table(
        "sections",
        sa.Column("reading", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("number", sa.Text()),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("page", sa.Text()),
        sa.Column("page_index", sa.Integer(), nullable=False),
        sa.Column("source", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["reading", "page_index"],
            ["pages.reading", "pages.position"],
            name=op.f("fk_sections_reading_page_index"),
        ),
        sa.ForeignKeyConstraint(["reading"], ["readings.id"], name=op.f("fk_sections_reading")),
        sa.PrimaryKeyConstraint("reading", "position", name=op.f("pk_sections")),
    )
    op.create_table(
        "terms",
        sa.Column("reading", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("value", EXACT, nullable=False),
        sa.Column("section", sa.Text()),
        sa.Column("page", sa.Text()),
        sa.Column("page_index", sa.Integer(), nullable=False),
        sa.Column("source", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["reading", "page_index"],
            ["pages.reading", "pages.position"],
            name=op.f("fk_terms_reading_page_index"),
        ),
        sa.ForeignKeyConstraint(["reading"], ["readings.id"], name=op.f("fk_terms_reading")),
        sa.PrimaryKeyConstraint("reading", "position", name=op.f("pk_terms")),
    )
    op.create_table(
        "wire_centers",
        sa.Column("reading", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("clli", sa.Text(), nullable=False),
        sa.Column("v", sa.Integer(), nullable=False),
        sa.Column("h", sa.Integer(), nullable=False),
        sa.Column("state", sa.Text()),
        sa.Column("host", sa.Text()),
        sa.Column("page", sa.Text()),
        sa.Column("page_index", sa.Integer(), nullable=False),
        sa.Column("source", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["reading", "page_index"],
            ["pages.reading", "pages.position"],
            name=op.f("fk_wire_centers_reading_page_index"),
        ),
        sa.ForeignKeyConstraint(["reading"], ["readings.id"], name=op.f("fk_wire_centers_reading")),
        sa.PrimaryKeyConstraint("reading", "position", name=op.f("pk_wire_centers")),
    )

    op.execute(RATE_PERIODS)
