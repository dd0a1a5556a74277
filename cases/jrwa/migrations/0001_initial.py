import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Jrwa",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="Name")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("adopted", "Adopted"),
                            ("current", "In force"),
                            ("retired", "No longer in force"),
                            ("historical", "Historical"),
                        ],
                        default="draft",
                        max_length=12,
                        verbose_name="State",
                    ),
                ),
                ("in_force_from", models.DateField(blank=True, null=True, verbose_name="In force from")),
                ("in_force_until", models.DateField(blank=True, null=True, verbose_name="In force until")),
                ("remarks", models.JSONField(default=list)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("state", "current")), fields=("state",), name="one_current_jrwa"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="JrwaClass",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("symbol", models.CharField(max_length=20, verbose_name="Symbol")),
                ("heading", models.TextField(verbose_name="Class heading")),
                ("category", models.CharField(blank=True, max_length=8, verbose_name="Archival category")),
                (
                    "other_category",
                    models.CharField(blank=True, max_length=8, verbose_name="Category in other units"),
                ),
                ("notes", models.TextField(blank=True, verbose_name="Notes")),
                ("is_leaf", models.BooleanField(default=True)),
                ("needs_review", models.BooleanField(default=False, verbose_name="Notes to review")),
                (
                    "trigger_event",
                    models.CharField(blank=True, max_length=200, verbose_name="Retention counts from"),
                ),
                (
                    "transfer_term",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="Agreed years before transfer"
                    ),
                ),
                ("transfer_exempt", models.BooleanField(default=False, verbose_name="Exempt from transfer")),
                ("kept_on_paper", models.BooleanField(default=False, verbose_name="Kept on paper")),
                (
                    "superseding_category",
                    models.CharField(blank=True, max_length=8, verbose_name="Category in a later JRWA"),
                ),
                ("revision", models.PositiveIntegerField(default=1)),
                (
                    "jrwa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="classes",
                        to="jrwa.jrwa",
                        verbose_name="JRWA",
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="children",
                        to="jrwa.jrwaclass",
                    ),
                ),
                (
                    "successor",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="predecessors",
                        to="jrwa.jrwaclass",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ClassMapping",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("symbol", models.CharField(max_length=20)),
                (
                    "difference",
                    models.CharField(
                        choices=[
                            ("same", "No change"),
                            ("category", "Another category"),
                            ("renamed", "Another symbol or heading"),
                            ("removed", "No counterpart"),
                            ("added", "New class"),
                        ],
                        max_length=10,
                        verbose_name="Difference",
                    ),
                ),
                ("is_manual", models.BooleanField(default=False, verbose_name="Set by an archivist")),
                (
                    "jrwa",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="mappings", to="jrwa.jrwa"
                    ),
                ),
                (
                    "new",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="jrwa.jrwaclass",
                    ),
                ),
                (
                    "old",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="jrwa.jrwaclass",
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="jrwaclass",
            constraint=models.UniqueConstraint(fields=("jrwa", "symbol"), name="one_class_per_symbol"),
        ),
    ]
