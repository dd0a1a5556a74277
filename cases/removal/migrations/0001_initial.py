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
            name="Removal",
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
                (
                    "ground",
                    models.CharField(
                        choices=[
                            ("mistake", "Recorded by mistake (§ 6 pkt 3 lit. b)"),
                            ("threat", "A threat to the working of the system (§ 6 pkt 3 lit. c)"),
                            (
                                "law",
                                "Required by law, a final judgment or a final decision (§ 6 pkt 3 lit. d)",
                            ),
                        ],
                        max_length=8,
                        verbose_name="Ground",
                    ),
                ),
                (
                    "legal_basis",
                    models.CharField(
                        blank=True, max_length=500, verbose_name="Provision, judgment or decision"
                    ),
                ),
                ("requested_by_name", models.CharField(max_length=201, verbose_name="Requested by")),
                ("requested_by_post", models.CharField(blank=True, max_length=200, verbose_name="Post")),
                ("file_count", models.PositiveIntegerField(null=True, verbose_name="Files erased")),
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
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="removals",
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
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("verdict", "pending")),
                        fields=("document",),
                        name="one_removal_at_a_time",
                    )
                ],
            },
        ),
    ]
