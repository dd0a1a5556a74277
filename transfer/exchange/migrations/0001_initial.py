import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import office.clock
import transfer.exchange.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("cases", "0001_initial"),
        ("office", "0002_audit_triggers"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Export",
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
                            ("working", "In progress"),
                            ("preview", "Waiting to be imported"),
                            ("loading", "Being imported"),
                            ("done", "Finished"),
                            ("failed", "Failed"),
                            ("abandoned", "Abandoned"),
                        ],
                        default="working",
                        max_length=10,
                        verbose_name="State",
                    ),
                ),
                ("problem", models.TextField(blank=True, verbose_name="Error")),
                ("case_count", models.PositiveIntegerField(default=0, verbose_name="Cases")),
                ("document_count", models.PositiveIntegerField(default=0, verbose_name="Documents")),
                (
                    "kept_until",
                    models.DateField(
                        default=transfer.exchange.models.last_day_kept, verbose_name="Kept until"
                    ),
                ),
                (
                    "discarded_on",
                    models.DateField(blank=True, db_index=True, null=True, verbose_name="Copy deleted on"),
                ),
                ("is_whole_office", models.BooleanField(default=False, verbose_name="The whole office")),
                ("sha256", models.CharField(blank=True, max_length=64, verbose_name="SHA-256")),
                ("size", models.PositiveBigIntegerField(default=0, verbose_name="Size")),
                (
                    "hidden_count",
                    models.PositiveIntegerField(default=0, verbose_name="Restricted cases left out"),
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
                    "history",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="office.storedfile",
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
                "verbose_name": "Export no.",
            },
        ),
        migrations.CreateModel(
            name="ExportedCase",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("is_audited", models.BooleanField(default=False)),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="export_items",
                        to="cases.case",
                    ),
                ),
                (
                    "export",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="items",
                        to="exchange.export",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="PackageCheck",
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
                            ("working", "In progress"),
                            ("preview", "Waiting to be imported"),
                            ("loading", "Being imported"),
                            ("done", "Finished"),
                            ("failed", "Failed"),
                            ("abandoned", "Abandoned"),
                        ],
                        default="working",
                        max_length=10,
                        verbose_name="State",
                    ),
                ),
                ("problem", models.TextField(blank=True, verbose_name="Error")),
                ("case_count", models.PositiveIntegerField(default=0, verbose_name="Cases")),
                ("document_count", models.PositiveIntegerField(default=0, verbose_name="Documents")),
                (
                    "kept_until",
                    models.DateField(
                        default=transfer.exchange.models.last_day_kept, verbose_name="Kept until"
                    ),
                ),
                (
                    "discarded_on",
                    models.DateField(blank=True, db_index=True, null=True, verbose_name="Copy deleted on"),
                ),
                ("checksum", models.CharField(blank=True, max_length=500, verbose_name="SHA-256")),
                ("is_valid", models.BooleanField(null=True)),
                ("fault_count", models.PositiveIntegerField(default=0, verbose_name="Faults")),
                ("warning_count", models.PositiveIntegerField(default=0, verbose_name="Warnings")),
                ("versions", models.JSONField(default=dict)),
                ("compared_with", models.JSONField(default=list)),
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
                "verbose_name": "Package check no.",
            },
        ),
        migrations.CreateModel(
            name="Companion",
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
                    "role",
                    models.CharField(
                        choices=[
                            ("spis", "Spis zdawczo-odbiorczy (XML)"),
                            ("checksum", "Checksum"),
                            ("schema", "The archive's own schemas (XSD)"),
                        ],
                        max_length=10,
                    ),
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
                (
                    "package_check",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="companions",
                        to="exchange.packagecheck",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="PackageImport",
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
                            ("working", "In progress"),
                            ("preview", "Waiting to be imported"),
                            ("loading", "Being imported"),
                            ("done", "Finished"),
                            ("failed", "Failed"),
                            ("abandoned", "Abandoned"),
                        ],
                        default="working",
                        max_length=10,
                        verbose_name="State",
                    ),
                ),
                ("problem", models.TextField(blank=True, verbose_name="Error")),
                ("case_count", models.PositiveIntegerField(default=0, verbose_name="Cases")),
                ("document_count", models.PositiveIntegerField(default=0, verbose_name="Documents")),
                (
                    "kept_until",
                    models.DateField(
                        default=transfer.exchange.models.last_day_kept, verbose_name="Kept until"
                    ),
                ),
                (
                    "discarded_on",
                    models.DateField(blank=True, db_index=True, null=True, verbose_name="Copy deleted on"),
                ),
                ("new_case_count", models.PositiveIntegerField(default=0, verbose_name="New cases")),
                ("new_document_count", models.PositiveIntegerField(default=0, verbose_name="New documents")),
                (
                    "undecided_count",
                    models.PositiveIntegerField(default=0, verbose_name="Cases that need a decision"),
                ),
                ("mend_count", models.PositiveIntegerField(default=0, verbose_name="Mends")),
                (
                    "unreadable_count",
                    models.PositiveIntegerField(default=0, verbose_name="Unreadable records"),
                ),
                ("preview", models.JSONField(default=dict)),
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
                "verbose_name": "Package import no.",
            },
        ),
        migrations.CreateModel(
            name="Origin",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(db_index=True, max_length=64)),
                ("sign", models.CharField(blank=True, max_length=200)),
                ("path", models.TextField(blank=True)),
                ("xml", models.BinaryField()),
                ("mends", models.JSONField(default=list)),
                ("warnings", models.JSONField(default=list)),
                (
                    "case",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="origin",
                        to="cases.case",
                    ),
                ),
                (
                    "document",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="origin",
                        to="cases.document",
                    ),
                ),
                (
                    "package_import",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="origins",
                        to="exchange.packageimport",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="HeldSign",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("sign", models.CharField(db_index=True, max_length=200)),
                (
                    "package_check",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="signs",
                        to="exchange.packagecheck",
                    ),
                ),
                (
                    "package_import",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="signs",
                        to="exchange.packageimport",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Finding",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "level",
                    models.CharField(
                        choices=[("fault", "Fault"), ("warning", "Warning"), ("mend", "Mended")],
                        max_length=10,
                    ),
                ),
                ("path", models.TextField()),
                ("line", models.PositiveIntegerField(null=True)),
                ("rule", models.CharField(blank=True, max_length=40)),
                ("message", models.TextField()),
                ("mend", models.TextField(blank=True)),
                (
                    "package_check",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="findings",
                        to="exchange.packagecheck",
                    ),
                ),
                (
                    "package_import",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="findings",
                        to="exchange.packageimport",
                    ),
                ),
            ],
        ),
    ]
