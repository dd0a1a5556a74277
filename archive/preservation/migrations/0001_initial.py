import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import office.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("cases", "0001_initial"),
        ("office", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="FormatHeld",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("media_type", models.CharField(max_length=200, verbose_name="Format")),
                ("pronom_id", models.CharField(blank=True, max_length=40, verbose_name="PRONOM")),
                ("file_count", models.PositiveBigIntegerField(verbose_name="Files")),
                ("size", models.PositiveBigIntegerField(verbose_name="Size")),
                ("encrypted_count", models.PositiveBigIntegerField(verbose_name="Encrypted")),
                ("counted_at", models.DateTimeField(default=office.clock.now, verbose_name="Counted on")),
            ],
        ),
        migrations.CreateModel(
            name="ChecksumCheck",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("started_at", models.DateTimeField(default=office.clock.now, verbose_name="Started on")),
                ("finished_at", models.DateTimeField(null=True, verbose_name="Finished on")),
                ("expected_count", models.PositiveBigIntegerField(default=0)),
                ("file_count", models.PositiveBigIntegerField(default=0, verbose_name="Files read")),
                ("size", models.PositiveBigIntegerField(default=0, verbose_name="Size")),
                ("fault_count", models.PositiveBigIntegerField(default=0, verbose_name="Faulty files")),
                (
                    "started_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Started by",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="CheckPart",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digit", models.PositiveSmallIntegerField()),
                ("last_read", models.UUIDField(null=True)),
                ("is_done", models.BooleanField(default=False)),
                (
                    "checksum_check",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="parts",
                        to="preservation.checksumcheck",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Procedure",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255, verbose_name="File")),
                ("added_at", models.DateTimeField(default=office.clock.now, verbose_name="Added on")),
                ("text", models.TextField(verbose_name="Text of the procedure")),
                ("adopted_on", models.DateField(verbose_name="Adopted on")),
                ("review_on", models.DateField(verbose_name="To be reviewed by")),
                ("sample_size", models.PositiveIntegerField(verbose_name="Documents in the yearly sample")),
                (
                    "days_between_checks",
                    models.PositiveSmallIntegerField(verbose_name="Days between checksum checks"),
                ),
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
            name="Review",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("year", models.PositiveSmallIntegerField(verbose_name="Year")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("testing", "The sample is being tested"),
                            ("tested", "Waiting for conclusions"),
                            ("concluded", "Concluded"),
                        ],
                        default="testing",
                        max_length=10,
                        verbose_name="State",
                    ),
                ),
                ("started_at", models.DateTimeField(default=office.clock.now, verbose_name="Started on")),
                ("seed", models.CharField(max_length=32, verbose_name="Seed of the draw")),
                ("sample_size", models.PositiveIntegerField(verbose_name="Documents in the sample")),
                (
                    "population",
                    models.PositiveBigIntegerField(null=True, verbose_name="Documents drawn from"),
                ),
                ("formats", models.JSONField(default=list)),
                ("conclusions", models.TextField(blank=True, verbose_name="Conclusions")),
                (
                    "needs_move",
                    models.BooleanField(default=False, verbose_name="A move to new storage is needed"),
                ),
                ("concluded_at", models.DateTimeField(null=True, verbose_name="Concluded on")),
                (
                    "concluded_by_name",
                    models.CharField(blank=True, max_length=201, verbose_name="Concluded by"),
                ),
                ("concluded_by_post", models.CharField(blank=True, max_length=200, verbose_name="Post")),
                (
                    "procedure",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="preservation.procedure",
                        verbose_name="Storage procedure",
                    ),
                ),
                (
                    "started_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Started by",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="SampleItem",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField(verbose_name="File no.")),
                ("media_type", models.CharField(max_length=200, verbose_name="Format")),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("untested", "Not yet tested"),
                            ("sound", "Sound and readable"),
                            ("intact", "Intact; only a person can open it"),
                            ("encrypted", "Intact, but encrypted"),
                            ("unreadable", "Intact, but it does not open"),
                            ("bad_metadata", "Intact, but its metadata is incomplete"),
                            ("damaged", "Missing or changed"),
                            ("gone", "Erased before its test"),
                        ],
                        default="untested",
                        max_length=12,
                        verbose_name="Result of the test",
                    ),
                ),
                ("is_legible", models.BooleanField(null=True, verbose_name="Legible to a person")),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="cases.document"
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="cases.documentfile",
                    ),
                ),
                (
                    "review",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="items",
                        to="preservation.review",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="StorageMove",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("planned", "Planned"),
                            ("copying", "Copying begun"),
                            ("copied", "Copied and verified"),
                            ("completed", "New storage in use"),
                            ("cancelled", "Called off"),
                        ],
                        default="planned",
                        max_length=10,
                        verbose_name="State",
                    ),
                ),
                ("medium", models.CharField(max_length=300, verbose_name="New storage")),
                ("reason", models.TextField(blank=True, verbose_name="Reason")),
                ("due_on", models.DateField(verbose_name="To be done by")),
                ("planned_at", models.DateTimeField(default=office.clock.now, verbose_name="Planned on")),
                ("folder", models.TextField(blank=True, verbose_name="Folder")),
                ("reading", models.PositiveIntegerField(default=0)),
                ("started_at", models.DateTimeField(null=True, verbose_name="Copying began on")),
                ("verified_at", models.DateTimeField(null=True, verbose_name="Last verified on")),
                (
                    "file_count",
                    models.PositiveBigIntegerField(default=0, verbose_name="Files copied and verified"),
                ),
                ("size", models.PositiveBigIntegerField(default=0, verbose_name="Size")),
                (
                    "fault_count",
                    models.PositiveBigIntegerField(default=0, verbose_name="Files that could not be copied"),
                ),
                ("ended_at", models.DateTimeField(null=True, verbose_name="Ended on")),
                ("ended_by_name", models.CharField(blank=True, max_length=201, verbose_name="Ended by")),
                ("remarks", models.TextField(blank=True, verbose_name="Remarks")),
                (
                    "checksum_check",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="preservation.checksumcheck",
                        verbose_name="Check of the new storage",
                    ),
                ),
                (
                    "planned_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Planned by",
                    ),
                ),
                (
                    "review",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="preservation.review",
                        verbose_name="Follows from the review",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="FileFault",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("file_id", models.UUIDField(verbose_name="Identifier of the file")),
                ("problem", models.CharField(max_length=300, verbose_name="Fault")),
                ("found_at", models.DateTimeField(default=office.clock.now, verbose_name="Found on")),
                ("mended_at", models.DateTimeField(null=True, verbose_name="Found sound again on")),
                (
                    "stored",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="faults",
                        to="office.storedfile",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("mended_at", None)),
                        fields=("file_id",),
                        name="one_standing_fault_per_file",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Copy",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("file_id", models.UUIDField()),
                ("verified_in", models.PositiveIntegerField(default=0)),
                (
                    "move",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="copies",
                        to="preservation.storagemove",
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("move", "file_id"), name="copied_once")],
            },
        ),
    ]
