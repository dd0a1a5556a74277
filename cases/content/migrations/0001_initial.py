import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import office.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("cases", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="FileContent",
            fields=[
                (
                    "file",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="content",
                        serialize=False,
                        to="cases.documentfile",
                    ),
                ),
                ("format_name", models.TextField(blank=True, verbose_name="Name of the format")),
                ("signature", models.CharField(blank=True, max_length=40, verbose_name="Kind of signature")),
                ("page_count", models.PositiveIntegerField(null=True, verbose_name="Number of pages")),
                ("problem", models.TextField(blank=True, verbose_name="Could not be read")),
                ("text", models.TextField(blank=True)),
            ],
        ),
        migrations.CreateModel(
            name="LetterTemplate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("title", models.TextField(verbose_name="Title")),
                ("creator", models.TextField(blank=True, verbose_name="Creator of the template")),
                ("legal_basis", models.TextField(blank=True, verbose_name="Legal basis")),
                ("scope", models.TextField(blank=True, verbose_name="Scope of use")),
                ("namespace", models.TextField(blank=True, verbose_name="Namespace")),
                ("schema_address", models.TextField(verbose_name="Schema (XSD)")),
                ("stylesheet_address", models.TextField(verbose_name="Stylesheet (XSL)")),
                ("added_at", models.DateTimeField(default=office.clock.now, verbose_name="Added on")),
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
            ],
        ),
        migrations.CreateModel(
            name="TemplateFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("address", models.TextField(db_index=True)),
                ("content", models.BinaryField()),
                (
                    "template",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="files",
                        to="content.lettertemplate",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Waiting",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("backlog", models.CharField(max_length=20)),
                ("record_id", models.BigIntegerField()),
            ],
            options={
                "indexes": [
                    models.Index(fields=["backlog", "id"], name="waiting_in_turn"),
                    models.Index(fields=["backlog", "record_id"], name="waiting_record"),
                ],
            },
        ),
    ]
