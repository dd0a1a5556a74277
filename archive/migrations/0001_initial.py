import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import office.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("cases", "0001_initial"),
        ("mail", "0001_initial"),
        ("office", "0002_audit_triggers"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="AccessRequest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("requested_at", models.DateTimeField(default=office.clock.now, verbose_name="Requested on")),
                ("reason", models.TextField(blank=True, verbose_name="Reason")),
                (
                    "verdict",
                    models.CharField(
                        choices=[
                            ("pending", "Awaiting a decision"),
                            ("approved", "Approved"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="pending",
                        max_length=10,
                        verbose_name="Decision",
                    ),
                ),
                ("decided_by_name", models.CharField(blank=True, max_length=201, verbose_name="Decided by")),
                ("decided_by_post", models.CharField(blank=True, max_length=200, verbose_name="Post")),
                ("decided_at", models.DateTimeField(null=True, verbose_name="Decided on")),
                ("remarks", models.TextField(blank=True, verbose_name="Remarks")),
                ("applicant_name", models.CharField(max_length=300, verbose_name="Who asks")),
                ("records", models.TextField(blank=True, verbose_name="Records sought")),
                ("dates", models.CharField(blank=True, max_length=200, verbose_name="Covering dates")),
                (
                    "form",
                    models.CharField(
                        choices=[
                            ("electronic", "Reading in the system"),
                            ("loan", "Loan of paper"),
                            ("on_site", "Reading in the archive"),
                            ("copy", "A copy"),
                        ],
                        max_length=10,
                        verbose_name="Form of access",
                    ),
                ),
                (
                    "finished_on",
                    models.DateField(blank=True, null=True, verbose_name="Request dealt with on"),
                ),
                ("outcome", models.TextField(blank=True, verbose_name="The archivist's remarks")),
                (
                    "applicant",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "case",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="access_requests",
                        to="cases.case",
                        verbose_name="Case",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "requested_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Requested by",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="office.unit",
                        verbose_name="Unit that made the records",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Intake",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "medium",
                    models.CharField(
                        choices=[("electronic", "Electronic"), ("paper", "Paper")],
                        default="paper",
                        max_length=10,
                        verbose_name="Medium",
                    ),
                ),
                ("is_archival", models.BooleanField(default=False, verbose_name="Category A")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "In preparation"),
                            ("submitted", "With the archivist"),
                            ("returned", "Returned with remarks"),
                            ("accepted", "Taken in"),
                            ("cancelled", "Called off"),
                        ],
                        default="draft",
                        max_length=10,
                        verbose_name="State",
                    ),
                ),
                ("unit_name", models.CharField(max_length=300, verbose_name="Handed over by")),
                (
                    "creator_name",
                    models.CharField(blank=True, max_length=300, verbose_name="Creator, if another"),
                ),
                ("prepared_by_name", models.CharField(max_length=201, verbose_name="Drawn up by")),
                ("head_name", models.CharField(blank=True, max_length=201, verbose_name="Head of unit")),
                (
                    "submitted_on",
                    models.DateField(blank=True, null=True, verbose_name="Sent to the archivist on"),
                ),
                ("remarks", models.TextField(blank=True, verbose_name="The archivist's remarks")),
                (
                    "number",
                    models.PositiveIntegerField(
                        blank=True, null=True, unique=True, verbose_name="Number of the spis"
                    ),
                ),
                (
                    "accepted_on",
                    models.DateField(blank=True, null=True, verbose_name="Taken into the archive on"),
                ),
                (
                    "accepted_by_name",
                    models.CharField(blank=True, max_length=201, verbose_name="Taken in by"),
                ),
                ("item_count", models.PositiveIntegerField(default=0, verbose_name="Items on the spis")),
                ("volume_count", models.PositiveIntegerField(default=0, verbose_name="Volumes")),
                (
                    "prepared_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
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
            name="RegisterImport",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255, verbose_name="File")),
                ("added_at", models.DateTimeField(default=office.clock.now, verbose_name="Added on")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("reading", "Being read"),
                            ("unreadable", "Cannot be read"),
                            ("preview", "To be checked"),
                            ("loading", "Being loaded"),
                            ("loaded", "Loaded"),
                            ("abandoned", "Abandoned"),
                            ("taking_back", "Being taken back"),
                            ("taken_back", "Taken back"),
                        ],
                        default="reading",
                        max_length=12,
                        verbose_name="State",
                    ),
                ),
                ("checksum", models.CharField(max_length=64)),
                ("encoding", models.CharField(blank=True, max_length=40)),
                ("kind", models.CharField(default="folders", max_length=8)),
                ("problem", models.TextField(blank=True)),
                ("mapping", models.JSONField(default=dict)),
                ("is_mapping_chosen", models.BooleanField(default=False)),
                ("preview", models.JSONField(default=dict)),
                ("new_count", models.PositiveIntegerField(default=0, verbose_name="New rows")),
                (
                    "repeated_count",
                    models.PositiveIntegerField(default=0, verbose_name="Loaded before from this same file"),
                ),
                (
                    "identical_count",
                    models.PositiveIntegerField(
                        default=0, verbose_name="Identical with rows of another file"
                    ),
                ),
                ("doubtful_count", models.PositiveIntegerField(default=0, verbose_name="Doubtful rows")),
                (
                    "skipped_count",
                    models.PositiveIntegerField(default=0, verbose_name="Titles, totals and signatures"),
                ),
                ("loaded_count", models.PositiveIntegerField(default=0, verbose_name="Items loaded")),
                ("location", models.CharField(blank=True, max_length=300, verbose_name="Location")),
                (
                    "spis_number",
                    models.PositiveIntegerField(blank=True, null=True, verbose_name="Number of the spis"),
                ),
                (
                    "in_archive",
                    models.BooleanField(default=True, verbose_name="The archive already holds these records"),
                ),
                (
                    "add_identical",
                    models.BooleanField(default=False, verbose_name="Identical rows are other folders"),
                ),
                ("highest_spis_number", models.PositiveIntegerField(default=0)),
                ("loaded_on", models.DateField(blank=True, null=True, verbose_name="Loaded on")),
                ("revision", models.PositiveIntegerField(default=1)),
                (
                    "added_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Added by",
                    ),
                ),
                (
                    "stored",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="office.storedfile",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ImportedRow",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("fingerprint", models.CharField(db_index=True, max_length=64)),
                ("line", models.PositiveIntegerField()),
                (
                    "case",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="imported_row",
                        to="cases.case",
                    ),
                ),
                (
                    "register_import",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="rows",
                        to="archive.registerimport",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="DoubtfulRow",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("line", models.PositiveIntegerField()),
                ("sheet", models.TextField(blank=True)),
                ("values", models.JSONField()),
                ("message", models.TextField(verbose_name="What to mend")),
                ("key", models.TextField(blank=True)),
                (
                    "register_import",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="doubtful_rows",
                        to="archive.registerimport",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="YearlyReport",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255, verbose_name="File")),
                ("added_at", models.DateTimeField(default=office.clock.now, verbose_name="Added on")),
                ("year", models.PositiveSmallIntegerField(unique=True, verbose_name="Year")),
                ("archivist_name", models.CharField(max_length=201, verbose_name="Archivist's name")),
                ("archivist_post", models.CharField(max_length=200, verbose_name="Post")),
                ("premises", models.TextField(verbose_name="The archive's premises")),
                ("from_stores", models.TextField(blank=True, verbose_name="Taken in from the składy")),
                ("remarks", models.TextField(blank=True, verbose_name="Remarks")),
                (
                    "volumes_per_metre",
                    models.PositiveSmallIntegerField(default=30, verbose_name="Volumes to a metre of shelf"),
                ),
                ("figures", models.JSONField(default=dict)),
                ("computed_on", models.DateField(blank=True, null=True, verbose_name="Figures as of")),
                ("sent_on", models.DateField(blank=True, null=True, verbose_name="Report sent on")),
                ("revision", models.PositiveIntegerField(default=1)),
                (
                    "added_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Added by",
                    ),
                ),
                (
                    "stored",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="office.storedfile",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Access",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "form",
                    models.CharField(
                        choices=[
                            ("electronic", "Reading in the system"),
                            ("loan", "Loan of paper"),
                            ("on_site", "Reading in the archive"),
                            ("copy", "A copy"),
                        ],
                        max_length=10,
                        verbose_name="Form of access",
                    ),
                ),
                ("given_on", models.DateField(default=office.clock.today, verbose_name="Made available on")),
                ("due_on", models.DateField(blank=True, null=True, verbose_name="Last day")),
                ("ended_on", models.DateField(blank=True, null=True, verbose_name="Returned or ended on")),
                (
                    "is_damaged",
                    models.BooleanField(default=False, verbose_name="Returned damaged or incomplete"),
                ),
                ("lost_on", models.DateField(blank=True, null=True, verbose_name="Reported lost on")),
                ("remarks", models.TextField(blank=True, verbose_name="Remarks")),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="accesses",
                        to="cases.case",
                        verbose_name="Case",
                    ),
                ),
                (
                    "given_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Made available by",
                    ),
                ),
                (
                    "grant",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="cases.grant",
                    ),
                ),
                (
                    "request",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="accesses",
                        to="archive.accessrequest",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("ended_on", None), ("form", "loan")),
                        fields=("case",),
                        name="one_loan_per_folder",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="IntakeItem",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField(verbose_name="Item number")),
                ("is_pending", models.BooleanField(default=True)),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="intake_items",
                        to="cases.case",
                    ),
                ),
                (
                    "intake",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="items", to="archive.intake"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("is_pending", True)),
                        fields=("case",),
                        name="one_pending_intake_per_case",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="StoreIntake",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("year", models.PositiveSmallIntegerField(verbose_name="Year")),
                ("location", models.CharField(blank=True, max_length=300, verbose_name="Location")),
                ("parts", models.JSONField()),
                (
                    "intake",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="of_store",
                        to="archive.intake",
                    ),
                ),
                (
                    "store",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="intakes",
                        to="mail.paperstore",
                        verbose_name="Chronological store",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("store", "year"), name="one_intake_per_store_and_year")
                ],
            },
        ),
        migrations.CreateModel(
            name="Withdrawal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("requested_at", models.DateTimeField(default=office.clock.now, verbose_name="Requested on")),
                ("reason", models.TextField(blank=True, verbose_name="Reason")),
                (
                    "verdict",
                    models.CharField(
                        choices=[
                            ("pending", "Awaiting a decision"),
                            ("approved", "Approved"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="pending",
                        max_length=10,
                        verbose_name="Decision",
                    ),
                ),
                ("decided_by_name", models.CharField(blank=True, max_length=201, verbose_name="Decided by")),
                ("decided_by_post", models.CharField(blank=True, max_length=200, verbose_name="Post")),
                ("decided_at", models.DateTimeField(null=True, verbose_name="Decided on")),
                ("remarks", models.TextField(blank=True, verbose_name="Remarks")),
                ("unit_name", models.CharField(max_length=300, verbose_name="Unit")),
                (
                    "number",
                    models.CharField(blank=True, max_length=20, verbose_name="Number of the protocol"),
                ),
                ("shelf_mark", models.CharField(blank=True, max_length=40, verbose_name="Shelf mark")),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="withdrawals",
                        to="cases.case",
                        verbose_name="Case",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "hold",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="cases.hold"
                    ),
                ),
                (
                    "requested_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Requested by",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("verdict", "pending")),
                        fields=("case",),
                        name="one_pending_withdrawal_per_case",
                    )
                ],
            },
        ),
    ]
