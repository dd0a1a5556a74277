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
            name="WaitingLetter",
            fields=[
                (
                    "document",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="waiting",
                        serialize=False,
                        to="cases.document",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Acceptance",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "content_digest",
                    models.CharField(
                        blank=True, max_length=64, verbose_name="Digest of the content (SHA-256)"
                    ),
                ),
                ("title", models.TextField(blank=True, verbose_name="Title")),
                ("correspondent", models.TextField(blank=True, verbose_name="Sender or addressee")),
                ("requested_at", models.DateTimeField(default=office.clock.now, verbose_name="Requested on")),
                ("comment", models.TextField(blank=True, verbose_name="Comment")),
                ("deadline", models.DateField(null=True, verbose_name="Deadline")),
                (
                    "verdict",
                    models.CharField(
                        choices=[
                            ("pending", "Awaiting a decision"),
                            ("approved", "Approved"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        db_index=True,
                        default="pending",
                        max_length=10,
                        verbose_name="Decision",
                    ),
                ),
                (
                    "awaits",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Waits for",
                    ),
                ),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="acceptances",
                        to="cases.document",
                    ),
                ),
                (
                    "grant",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="cases.grant",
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
        ),
        migrations.CreateModel(
            name="AcceptanceStep",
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
                ("position", models.PositiveSmallIntegerField(verbose_name="Step")),
                ("approver_name", models.CharField(max_length=201, verbose_name="Person")),
                (
                    "acceptance",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="steps",
                        to="flow.acceptance",
                    ),
                ),
                (
                    "approver",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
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
                    "note",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="cases.document",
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
                "ordering": ["position"],
                "constraints": [
                    models.UniqueConstraint(fields=("acceptance", "position"), name="one_step_per_place")
                ],
            },
        ),
        migrations.CreateModel(
            name="Assignment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("depth", models.PositiveSmallIntegerField(default=0)),
                (
                    "purpose",
                    models.CharField(
                        choices=[
                            ("lead", "To settle"),
                            ("cooperation", "To co-operate"),
                            ("information", "For information"),
                        ],
                        max_length=12,
                        verbose_name="Purpose",
                    ),
                ),
                ("instructions", models.TextField(blank=True, verbose_name="Instructions")),
                ("deadline", models.DateField(null=True, verbose_name="Deadline")),
                ("assigned_at", models.DateTimeField(default=office.clock.now, verbose_name="Assigned on")),
                ("assignee_name", models.CharField(max_length=400, verbose_name="Assigned to")),
                ("assigned_by_name", models.CharField(max_length=201, verbose_name="Assigned by")),
                ("assigned_by_post", models.CharField(blank=True, max_length=200, verbose_name="Post")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("open", "To do"),
                            ("passed_on", "Passed on"),
                            ("done", "Done"),
                            ("returned", "Returned"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="open",
                        max_length=10,
                        verbose_name="State",
                    ),
                ),
                ("seen_at", models.DateTimeField(null=True, verbose_name="First opened on")),
                ("ended_by_name", models.CharField(blank=True, max_length=201, verbose_name="Ended by")),
                ("ended_at", models.DateTimeField(null=True, verbose_name="Ended on")),
                ("remarks", models.TextField(blank=True, verbose_name="Remarks")),
                (
                    "assigned_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assignments",
                        to="cases.document",
                    ),
                ),
                (
                    "grant",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="cases.grant",
                    ),
                ),
                (
                    "note",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="cases.document"
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="further",
                        to="flow.assignment",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="office.unit",
                        verbose_name="Unit",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Person",
                    ),
                ),
                (
                    "withdrawal_note",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="cases.document",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(fields=["user", "state"], name="assignments_to_person"),
                    models.Index(fields=["assigned_by", "state"], name="assignments_from_person"),
                    models.Index(fields=["deadline", "state"], name="assignments_by_deadline"),
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("user", None), ("unit", None), _connector="XOR"),
                        name="assignment_to_one_holder",
                    )
                ],
            },
        ),
    ]
