import uuid

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import office.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                ("username", models.CharField(max_length=150, unique=True, verbose_name="User name")),
                ("first_name", models.CharField(max_length=100, verbose_name="First name")),
                ("last_name", models.CharField(max_length=100, verbose_name="Surname")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="E-mail")),
                ("post", models.CharField(max_length=200, verbose_name="Post")),
                ("roles", models.JSONField(default=list, verbose_name="Roles")),
                ("is_active", models.BooleanField(default=True, verbose_name="Active")),
                ("is_system", models.BooleanField(default=False)),
                ("revision", models.PositiveIntegerField(default=1)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Counter",
            fields=[
                ("series", models.CharField(max_length=200, primary_key=True, serialize=False)),
                ("last", models.PositiveBigIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="Body",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=300, verbose_name="Name")),
                ("city", models.CharField(max_length=100, verbose_name="Town")),
                ("street", models.CharField(blank=True, max_length=200, verbose_name="Street")),
                ("building", models.CharField(blank=True, max_length=20, verbose_name="Building number")),
                ("postcode", models.CharField(blank=True, max_length=10, verbose_name="Postcode")),
                ("regon", models.CharField(blank=True, max_length=14, verbose_name="REGON")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="E-mail")),
                ("head_name", models.CharField(blank=True, max_length=200, verbose_name="Head of the body")),
                ("head_post", models.CharField(blank=True, max_length=200, verbose_name="The head's post")),
                (
                    "state_archive",
                    models.CharField(blank=True, max_length=300, verbose_name="Competent state archive"),
                ),
                (
                    "state_archive_address",
                    models.CharField(blank=True, max_length=300, verbose_name="Address of the state archive"),
                ),
                (
                    "has_separate_archive",
                    models.BooleanField(default=False, verbose_name="The body has an archiwum wyodrębnione"),
                ),
                (
                    "supervising_organ",
                    models.CharField(blank=True, max_length=300, verbose_name="Supervising organ"),
                ),
                (
                    "destruction_waiting_days",
                    models.PositiveSmallIntegerField(
                        default=7, verbose_name="Days of waiting before destruction"
                    ),
                ),
                ("is_demo", models.BooleanField(default=False)),
                ("setup_token_digest", models.CharField(blank=True, max_length=64)),
                ("revision", models.PositiveIntegerField(default=1)),
            ],
            options={
                "constraints": [models.CheckConstraint(condition=models.Q(("id", 1)), name="one_body")],
            },
        ),
        migrations.CreateModel(
            name="Notice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("message", models.TextField()),
                ("values", models.JSONField(default=dict)),
                ("url", models.CharField(blank=True, max_length=300)),
                ("created_at", models.DateTimeField(default=office.clock.now, verbose_name="Time")),
                ("read_at", models.DateTimeField(null=True)),
                ("mailed_at", models.DateTimeField(null=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="notices",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="StoredFile",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("sha256", models.CharField(max_length=64)),
                ("size", models.PositiveBigIntegerField()),
                ("deletion_ordered", models.BooleanField(default=False)),
            ],
            options={
                "indexes": [
                    models.Index(
                        condition=models.Q(("deletion_ordered", True)), fields=["id"], name="files_to_delete"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="ListOrder",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255, verbose_name="File")),
                ("added_at", models.DateTimeField(default=office.clock.now, verbose_name="Added on")),
                ("resource", models.CharField(max_length=80)),
                ("offer", models.CharField(max_length=80)),
                ("query", models.TextField(blank=True)),
                ("form", models.TextField(blank=True)),
                ("row_count", models.PositiveIntegerField()),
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
            name="Substitution",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("starts_on", models.DateField(verbose_name="First day")),
                ("ends_on", models.DateField(verbose_name="Last day")),
                (
                    "absent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="absences",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Absent person",
                    ),
                ),
                (
                    "deputy",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="stands_in",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Deputy",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Unit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("symbol", models.CharField(max_length=40, verbose_name="Symbol")),
                ("name", models.CharField(max_length=300, verbose_name="Name")),
                ("closed_on", models.DateField(blank=True, null=True, verbose_name="Closed down on")),
                ("is_historical", models.BooleanField(default=False, verbose_name="Historical")),
                ("revision", models.PositiveIntegerField(default=1)),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="children",
                        to="office.unit",
                        verbose_name="Parent unit",
                    ),
                ),
                (
                    "successor",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="predecessors",
                        to="office.unit",
                        verbose_name="Successor",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="user",
            name="unit",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="members",
                to="office.unit",
                verbose_name="Unit",
            ),
        ),
        migrations.CreateModel(
            name="AuditEvent",
            fields=[
                ("id", models.BigIntegerField(primary_key=True, serialize=False, verbose_name="Number")),
                ("at", models.DateTimeField(db_index=True, verbose_name="Time")),
                ("actor_name", models.CharField(max_length=201, verbose_name="Person")),
                ("actor_post", models.CharField(max_length=200, verbose_name="Post")),
                ("action", models.CharField(max_length=80, verbose_name="Action")),
                ("subject_type", models.CharField(max_length=80)),
                ("subject_id", models.CharField(max_length=40)),
                ("case_id", models.BigIntegerField(db_index=True, null=True)),
                ("document_id", models.BigIntegerField(db_index=True, null=True)),
                ("details_json", models.TextField(blank=True)),
                ("salt", models.CharField(blank=True, max_length=32)),
                ("details_digest", models.CharField(max_length=64)),
                ("hash", models.CharField(max_length=64)),
                (
                    "actor",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Person",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(fields=["subject_type", "subject_id"], name="events_of_subject"),
                    models.Index(fields=["action", "id"], name="events_of_action"),
                ],
            },
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(max_length=80, verbose_name="Job")),
                ("parameters", models.JSONField(default=dict)),
                ("subject_type", models.CharField(blank=True, max_length=80)),
                ("subject_id", models.CharField(blank=True, max_length=40)),
                ("language", models.CharField(default="pl", max_length=10)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "Waiting"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                            ("cancelled", "Called off"),
                        ],
                        db_index=True,
                        default="queued",
                        max_length=10,
                        verbose_name="State",
                    ),
                ),
                ("created_at", models.DateTimeField(default=office.clock.now, verbose_name="Ordered on")),
                ("run_after", models.DateTimeField(default=office.clock.now, verbose_name="Not before")),
                ("sent_at", models.DateTimeField(null=True)),
                ("finished_at", models.DateTimeField(null=True, verbose_name="Finished on")),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("done", models.PositiveBigIntegerField(default=0)),
                ("total", models.PositiveBigIntegerField(default=0)),
                ("result", models.JSONField(default=dict)),
                ("error", models.TextField(blank=True, verbose_name="Error")),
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
            options={
                "indexes": [
                    models.Index(fields=["subject_type", "subject_id"], name="jobs_of_subject"),
                    models.Index(fields=["kind", "created_at"], name="jobs_of_kind"),
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="unit",
            constraint=models.UniqueConstraint(
                condition=models.Q(("closed_on", None), ("is_historical", False)),
                fields=("symbol",),
                name="one_working_unit_per_symbol",
            ),
        ),
    ]
