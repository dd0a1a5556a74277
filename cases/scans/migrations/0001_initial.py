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
            name="OrderedCopy",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("changes", models.JSONField()),
                (
                    "case",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="cases.case",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="cases.documentfile"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ScanBatch",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("created_at", models.DateTimeField(default=office.clock.now, verbose_name="Added on")),
                ("expires_on", models.DateField(db_index=True, verbose_name="Deleted automatically on")),
                ("registered_files", models.PositiveIntegerField(default=0, verbose_name="Scans registered")),
                (
                    "case",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="cases.case",
                        verbose_name="Case",
                    ),
                ),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Added by",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ScanRecord",
            fields=[
                ("is_read", models.BooleanField(default=False)),
                (
                    "format",
                    models.CharField(
                        blank=True,
                        choices=[("tiff", "TIFF"), ("jpeg", "JPEG"), ("pdf", "PDF"), ("djvu", "DjVu")],
                        max_length=4,
                        verbose_name="Format",
                    ),
                ),
                ("pages", models.PositiveIntegerField(null=True, verbose_name="Pages")),
                ("record", models.JSONField(default=dict)),
                (
                    "image_number",
                    models.PositiveBigIntegerField(db_index=True, null=True, verbose_name="ImageNumber"),
                ),
                ("problem", models.TextField(blank=True)),
                (
                    "file",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="scan_record",
                        serialize=False,
                        to="cases.documentfile",
                    ),
                ),
                ("is_described", models.BooleanField(default=False)),
            ],
            options={
                "indexes": [
                    models.Index(
                        condition=models.Q(("is_read", False)), fields=["file"], name="scans_to_read"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="BatchScan",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255, verbose_name="File")),
                ("added_at", models.DateTimeField(default=office.clock.now, verbose_name="Added on")),
                ("is_read", models.BooleanField(default=False)),
                (
                    "format",
                    models.CharField(
                        blank=True,
                        choices=[("tiff", "TIFF"), ("jpeg", "JPEG"), ("pdf", "PDF"), ("djvu", "DjVu")],
                        max_length=4,
                        verbose_name="Format",
                    ),
                ),
                ("pages", models.PositiveIntegerField(null=True, verbose_name="Pages")),
                ("record", models.JSONField(default=dict)),
                (
                    "image_number",
                    models.PositiveBigIntegerField(db_index=True, null=True, verbose_name="ImageNumber"),
                ),
                ("problem", models.TextField(blank=True)),
                (
                    "verdict",
                    models.CharField(
                        choices=[
                            ("waiting", "Not checked yet"),
                            ("faults", "Has faults"),
                            ("warnings", "Has warnings"),
                            ("sound", "No faults"),
                        ],
                        default="waiting",
                        max_length=10,
                        verbose_name="Result",
                    ),
                ),
                ("twin", models.CharField(blank=True, max_length=255)),
                ("is_number_registered", models.BooleanField(default=False)),
                ("changes", models.JSONField(default=dict)),
                ("refusal", models.TextField(blank=True)),
                ("remarks", models.TextField(blank=True)),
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
                    "batch",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="scans",
                        to="scans.scanbatch",
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("batch", "name"), name="scan_named_once")],
            },
        ),
    ]
