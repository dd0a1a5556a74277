import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import cases.models.documents
import office.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("jrwa", "0001_initial"),
        ("office", "0002_audit_triggers"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="DocumentKind",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, unique=True, verbose_name="Name")),
                ("is_active", models.BooleanField(default=True, verbose_name="In use")),
            ],
        ),
        migrations.CreateModel(
            name="Case",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("case", "Case"),
                            ("group", "Records without a case"),
                            ("folder", "Paper folder"),
                        ],
                        default="case",
                        max_length=8,
                        verbose_name="Kind",
                    ),
                ),
                (
                    "medium",
                    models.CharField(
                        choices=[("electronic", "Electronic"), ("paper", "Paper")],
                        default="electronic",
                        max_length=10,
                        verbose_name="Medium",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("closed", "Closed"),
                            ("transferred", "Transferred"),
                            ("destroyed", "Destroyed"),
                            ("annulled", "Annulled"),
                        ],
                        default="open",
                        max_length=12,
                        verbose_name="State",
                    ),
                ),
                ("sign", models.CharField(blank=True, max_length=200, verbose_name="Case sign")),
                ("sign_key", models.CharField(blank=True, db_index=True, max_length=400)),
                ("title", models.TextField(verbose_name="Title")),
                ("description", models.TextField(blank=True, verbose_name="Description")),
                ("remarks", models.TextField(blank=True, verbose_name="Remarks")),
                ("unit_symbol", models.CharField(blank=True, max_length=40, verbose_name="Unit")),
                ("unit_name", models.CharField(blank=True, max_length=300, verbose_name="Unit")),
                ("class_symbol", models.CharField(blank=True, max_length=20, verbose_name="JRWA class")),
                ("class_heading", models.TextField(blank=True, verbose_name="Class heading")),
                ("clerk_name", models.CharField(blank=True, max_length=201, verbose_name="Handled by")),
                ("metadata", models.JSONField(default=dict)),
                ("year", models.PositiveSmallIntegerField(verbose_name="Year")),
                ("number", models.PositiveIntegerField(blank=True, null=True, verbose_name="Number")),
                ("opened_on", models.DateField(verbose_name="Opened on")),
                ("closed_on", models.DateField(blank=True, null=True, verbose_name="Closed on")),
                ("reopened_on", models.DateField(blank=True, null=True, verbose_name="Reopened on")),
                ("is_restricted", models.BooleanField(default=False, verbose_name="Restricted access")),
                ("is_imported", models.BooleanField(default=False)),
                ("category", models.CharField(blank=True, max_length=8, verbose_name="Archival category")),
                ("qualified_on", models.DateField(blank=True, null=True, verbose_name="Qualified on")),
                ("qualified_by", models.JSONField(blank=True, null=True, verbose_name="Qualified by")),
                ("weighed_category", models.CharField(blank=True, max_length=8)),
                ("trigger_on", models.DateField(blank=True, null=True, verbose_name="Date of the event")),
                (
                    "transfer_term",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="Agreed years before transfer"
                    ),
                ),
                ("transfer_exempt", models.BooleanField(default=False, verbose_name="Exempt from transfer")),
                ("appraised_on", models.DateField(blank=True, null=True, verbose_name="Appraised on")),
                ("document_count", models.PositiveIntegerField(default=0, verbose_name="Documents")),
                ("size", models.PositiveBigIntegerField(default=0, verbose_name="Size")),
                ("earliest_document_on", models.DateField(blank=True, null=True)),
                (
                    "latest_document_on",
                    models.DateField(blank=True, null=True, verbose_name="Latest document"),
                ),
                (
                    "due_action",
                    models.CharField(
                        choices=[
                            ("none", "Nothing"),
                            ("transfer", "Transfer to the state archive"),
                            ("disposal", "Disposal"),
                            ("appraisal", "Expert appraisal"),
                            ("undecided", "Waiting for a decision"),
                        ],
                        default="none",
                        max_length=10,
                        verbose_name="What comes next",
                    ),
                ),
                ("due_from", models.DateField(blank=True, null=True, verbose_name="Due from")),
                ("intake_from", models.DateField(blank=True, null=True)),
                (
                    "archived_on",
                    models.DateField(blank=True, null=True, verbose_name="Taken into the archive on"),
                ),
                (
                    "dates_as_typed",
                    models.CharField(blank=True, max_length=200, verbose_name="Covering dates"),
                ),
                ("volumes", models.PositiveIntegerField(default=0, verbose_name="Volumes")),
                ("shelf_mark", models.CharField(blank=True, max_length=40, verbose_name="Shelf mark")),
                ("location", models.CharField(blank=True, max_length=300, verbose_name="Location")),
                ("is_on_loan", models.BooleanField(default=False, verbose_name="On loan")),
                ("is_frozen", models.BooleanField(default=False)),
                ("transferred_on", models.DateField(blank=True, null=True, verbose_name="Transferred on")),
                (
                    "transferred_to",
                    models.CharField(blank=True, max_length=300, verbose_name="Transferred to"),
                ),
                ("is_with_successor", models.BooleanField(default=False)),
                (
                    "files_removed_on",
                    models.DateField(blank=True, null=True, verbose_name="Files removed on"),
                ),
                ("destroyed_on", models.DateField(blank=True, null=True, verbose_name="Destroyed on")),
                (
                    "consent_number",
                    models.CharField(blank=True, max_length=200, verbose_name="Consent number"),
                ),
                ("revision", models.PositiveIntegerField(default=1)),
                ("created_at", models.DateTimeField(default=office.clock.now)),
                (
                    "clerk",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Handled by",
                    ),
                ),
                (
                    "jrwa_class",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="jrwa.jrwaclass",
                        verbose_name="JRWA class",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="office.unit",
                        verbose_name="Unit",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Document",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "identifier",
                    models.CharField(
                        default=cases.models.documents.new_identifier,
                        max_length=36,
                        unique=True,
                        verbose_name="Identifier",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[("kept", "Kept"), ("removed", "Removed"), ("destroyed", "Destroyed")],
                        default="kept",
                        max_length=10,
                        verbose_name="State",
                    ),
                ),
                (
                    "direction",
                    models.CharField(
                        choices=[
                            ("incoming", "Incoming"),
                            ("outgoing", "Outgoing"),
                            ("internal", "Internal"),
                        ],
                        default="internal",
                        max_length=10,
                        verbose_name="Direction",
                    ),
                ),
                ("metadata", models.JSONField(default=dict)),
                ("title", models.TextField(verbose_name="Title")),
                ("kind", models.TextField(blank=True, verbose_name="Kind of document")),
                ("correspondent", models.TextField(blank=True, verbose_name="Sender or addressee")),
                ("dated", models.CharField(blank=True, max_length=40, verbose_name="Date of the document")),
                ("earliest_on", models.DateField(blank=True, null=True)),
                ("latest_on", models.DateField(blank=True, null=True)),
                ("size", models.PositiveBigIntegerField(default=0, verbose_name="Size")),
                ("is_filed", models.BooleanField(default=False)),
                (
                    "registered_at",
                    models.DateTimeField(default=office.clock.now, verbose_name="Registered on"),
                ),
                ("erased_on", models.DateField(blank=True, null=True, verbose_name="Erased on")),
                ("idempotency_key", models.CharField(blank=True, max_length=200)),
                ("revision", models.PositiveIntegerField(default=1)),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="annotations",
                        to="cases.document",
                    ),
                ),
                (
                    "registered_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Registered by",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="office.unit",
                        verbose_name="Unit",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="DocumentFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.TextField(verbose_name="File")),
                ("size", models.PositiveBigIntegerField(verbose_name="Size")),
                ("sha256", models.CharField(db_index=True, max_length=64, verbose_name="SHA-256")),
                ("media_type", models.CharField(max_length=200, verbose_name="Format")),
                ("pronom_id", models.CharField(blank=True, max_length=40, verbose_name="PRONOM")),
                ("is_encrypted", models.BooleanField(default=False, verbose_name="Encrypted")),
                ("is_signed", models.BooleanField(default=False, verbose_name="Signed")),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="files", to="cases.document"
                    ),
                ),
                (
                    "stored",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="document_file",
                        to="office.storedfile",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Filing",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("filed_at", models.DateTimeField(default=office.clock.now, verbose_name="Filed on")),
                (
                    "case",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="filings",
                        to="cases.case",
                    ),
                ),
                (
                    "document",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="filings",
                        to="cases.document",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="document",
            name="cases",
            field=models.ManyToManyField(related_name="documents", through="cases.Filing", to="cases.case"),
        ),
        migrations.CreateModel(
            name="Grant",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("can_edit", models.BooleanField(default=False, verbose_name="May work on it")),
                ("expires_on", models.DateField(blank=True, null=True, verbose_name="Last day of access")),
                ("granted_at", models.DateTimeField(default=office.clock.now, verbose_name="Granted on")),
                (
                    "case",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="grants",
                        to="cases.case",
                    ),
                ),
                (
                    "document",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="grants",
                        to="cases.document",
                    ),
                ),
                (
                    "granted_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Granted by",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="office.unit",
                        verbose_name="Unit",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="grants",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Person",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Hold",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("litigation", "Litigation"),
                            ("inspection", "Inspection"),
                            ("other", "Other"),
                        ],
                        max_length=12,
                        verbose_name="Kind",
                    ),
                ),
                ("reason", models.TextField(verbose_name="Reason")),
                ("placed_at", models.DateTimeField(default=office.clock.now, verbose_name="Placed on")),
                ("released_at", models.DateTimeField(null=True, verbose_name="Released on")),
                (
                    "case",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="holds",
                        to="cases.case",
                        verbose_name="Case",
                    ),
                ),
                (
                    "jrwa_class",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="holds",
                        to="jrwa.jrwaclass",
                        verbose_name="JRWA class",
                    ),
                ),
                (
                    "placed_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Placed by",
                    ),
                ),
                (
                    "released_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Released by",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Subseries",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("unit_symbol", models.CharField(max_length=40)),
                ("year", models.PositiveSmallIntegerField(verbose_name="Year")),
                ("number", models.PositiveIntegerField(verbose_name="Number")),
                ("title", models.CharField(max_length=500, verbose_name="Title")),
                (
                    "jrwa_class",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="jrwa.jrwaclass",
                        verbose_name="JRWA class",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="office.unit", verbose_name="Unit"
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="case",
            name="subseries",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="cases",
                to="cases.subseries",
                verbose_name="Group of cases",
            ),
        ),
        migrations.CreateModel(
            name="CaseLink",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("restart", "Started anew"),
                            ("wrong_class", "Wrong class"),
                            ("reorganisation", "Reorganisation"),
                            ("related", "Related case"),
                        ],
                        max_length=16,
                        verbose_name="Link",
                    ),
                ),
                (
                    "earlier",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="later_links",
                        to="cases.case",
                    ),
                ),
                (
                    "later",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="earlier_links",
                        to="cases.case",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("earlier", "later"), name="one_link_per_pair")
                ],
            },
        ),
        migrations.CreateModel(
            name="DocumentRelation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("type", models.CharField(max_length=40, verbose_name="Relation")),
                (
                    "source",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="relations_from",
                        to="cases.document",
                    ),
                ),
                (
                    "target",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="relations_to",
                        to="cases.document",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("source", "target", "type"), name="related_once")
                ],
            },
        ),
        migrations.AddIndex(
            model_name="filing",
            index=models.Index(fields=["document", "case"], name="cases_of_document"),
        ),
        migrations.AddConstraint(
            model_name="filing",
            constraint=models.UniqueConstraint(fields=("case", "document"), name="filed_once_per_case"),
        ),
        migrations.AddIndex(
            model_name="document",
            index=models.Index(
                condition=models.Q(("parent__isnull", False)), fields=["parent"], name="notes_of_document"
            ),
        ),
        migrations.AddIndex(
            model_name="document",
            index=models.Index(
                condition=models.Q(("is_filed", False)), fields=["unit"], name="unfiled_of_unit"
            ),
        ),
        migrations.AddIndex(
            model_name="document",
            index=models.Index(
                condition=models.Q(("is_filed", False)), fields=["registered_by"], name="unfiled_of_person"
            ),
        ),
        migrations.AddConstraint(
            model_name="document",
            constraint=models.UniqueConstraint(
                condition=models.Q(("idempotency_key", ""), _negated=True),
                fields=("registered_by", "idempotency_key"),
                name="one_document_per_key",
            ),
        ),
        migrations.AddConstraint(
            model_name="grant",
            constraint=models.CheckConstraint(
                condition=models.Q(("case", None), ("document", None), _connector="XOR"),
                name="grant_of_one_record",
            ),
        ),
        migrations.AddConstraint(
            model_name="grant",
            constraint=models.CheckConstraint(
                condition=models.Q(("user", None), ("unit", None), _connector="XOR"),
                name="grant_to_one_holder",
            ),
        ),
        migrations.AddConstraint(
            model_name="hold",
            constraint=models.CheckConstraint(
                condition=models.Q(("case", None), ("jrwa_class", None), _connector="XOR"),
                name="hold_on_one_thing",
            ),
        ),
        migrations.AddIndex(
            model_name="case",
            index=models.Index(
                fields=[
                    "due_action",
                    "due_from",
                    "id",
                    "is_frozen",
                    "medium",
                    "intake_from",
                    "is_restricted",
                    "state",
                    "clerk",
                    "unit",
                    "class_symbol",
                    "jrwa_class",
                ],
                name="cases_falling_due",
            ),
        ),
        migrations.AddIndex(
            model_name="case",
            index=models.Index(condition=models.Q(("medium", "paper")), fields=["id"], name="cases_on_paper"),
        ),
        migrations.AddIndex(
            model_name="case",
            index=models.Index(
                fields=["intake_from", "id", "is_restricted", "state", "clerk", "unit"],
                name="cases_awaiting_intake",
            ),
        ),
        migrations.AddIndex(
            model_name="case",
            index=models.Index(fields=["year", "id"], name="cases_of_year"),
        ),
        migrations.AddIndex(
            model_name="case",
            index=models.Index(
                fields=["unit_symbol", "class_symbol", "year", "number"], name="cases_by_sign"
            ),
        ),
        migrations.AddIndex(
            model_name="case",
            index=models.Index(fields=["clerk", "state", "id", "unit"], name="cases_of_clerk"),
        ),
        migrations.AddIndex(
            model_name="case",
            index=models.Index(
                condition=models.Q(("is_restricted", False)), fields=["unit", "id"], name="cases_open_to_unit"
            ),
        ),
        migrations.AddIndex(
            model_name="case",
            index=models.Index(
                condition=models.Q(("is_restricted", True)), fields=["id"], name="cases_restricted"
            ),
        ),
        migrations.AddConstraint(
            model_name="case",
            constraint=models.UniqueConstraint(
                condition=models.Q(("is_imported", False), ("medium", "electronic"), _connector="OR"),
                fields=("sign",),
                name="one_case_per_sign",
            ),
        ),
        migrations.AddConstraint(
            model_name="case",
            constraint=models.CheckConstraint(
                condition=models.Q(("state", "closed"), ("due_action", "none"), _connector="OR"),
                name="only_closed_cases_fall_due",
            ),
        ),
    ]
