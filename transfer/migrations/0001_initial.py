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
            name="WindingUp",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("ends_on", models.DateField(verbose_name="Last day of activity")),
                ("legal_basis", models.CharField(max_length=500, verbose_name="Act that winds the body up")),
                (
                    "successor",
                    models.CharField(max_length=300, verbose_name="Successor or keeper of the records"),
                ),
                (
                    "successor_address",
                    models.CharField(blank=True, max_length=300, verbose_name="The successor's address"),
                ),
                ("history", models.TextField(verbose_name="History of the body")),
                ("revision", models.PositiveIntegerField(default=1)),
            ],
        ),
        migrations.CreateModel(
            name="Transfer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.CharField(max_length=20, unique=True, verbose_name="Number")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "In preparation"),
                            ("ready", "Ready to send"),
                            ("sent", "Sent"),
                            ("accepted", "Accepted"),
                            ("rejected", "Rejected"),
                            ("handed_over", "Handed over"),
                            ("confirmed", "Confirmed"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="draft",
                        max_length=12,
                        verbose_name="State",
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
                    "destination",
                    models.CharField(
                        choices=[("state_archive", "State archive"), ("successor", "Successor")],
                        default="state_archive",
                        max_length=14,
                    ),
                ),
                ("recipient", models.CharField(blank=True, max_length=300, verbose_name="Recipient")),
                (
                    "recipient_address",
                    models.CharField(blank=True, max_length=300, verbose_name="The recipient's address"),
                ),
                ("reference", models.CharField(blank=True, max_length=200, verbose_name="Our case sign")),
                (
                    "container",
                    models.CharField(
                        choices=[
                            ("tar", "tar file"),
                            ("zip", "Uncompressed zip file"),
                            ("folder", "Folder on the carrier"),
                        ],
                        default="tar",
                        max_length=6,
                        verbose_name="Form of the package",
                    ),
                ),
                (
                    "due_by",
                    models.DateField(blank=True, null=True, verbose_name="Also takes what falls due by"),
                ),
                (
                    "agreement",
                    models.CharField(
                        blank=True, max_length=500, verbose_name="Agreement on the earlier term"
                    ),
                ),
                (
                    "organisational_changes",
                    models.TextField(blank=True, verbose_name="Organisational changes"),
                ),
                ("created_at", models.DateTimeField(default=office.clock.now)),
                ("case_count", models.PositiveIntegerField(default=0, verbose_name="Items of the spis")),
                ("document_count", models.PositiveIntegerField(default=0, verbose_name="Documents")),
                ("volumes", models.PositiveIntegerField(default=0, verbose_name="Volumes")),
                ("size", models.PositiveBigIntegerField(default=0, verbose_name="Size")),
                ("first_day", models.DateField(null=True)),
                ("last_day", models.DateField(null=True)),
                ("prepared_at", models.DateTimeField(null=True, verbose_name="Papers prepared on")),
                ("sha256", models.CharField(blank=True, max_length=64, verbose_name="SHA-256")),
                ("damaged_files", models.JSONField(default=list)),
                ("signer", models.CharField(blank=True, max_length=300, verbose_name="Package signed by")),
                (
                    "certificate_issuer",
                    models.CharField(blank=True, max_length=300, verbose_name="Issuer of the certificate"),
                ),
                (
                    "carrier_label",
                    models.CharField(blank=True, max_length=200, verbose_name="Marking of the carrier"),
                ),
                (
                    "carrier_written_on",
                    models.DateField(blank=True, null=True, verbose_name="Written to the carrier on"),
                ),
                (
                    "carrier_protection",
                    models.CharField(blank=True, max_length=500, verbose_name="Information protected by law"),
                ),
                (
                    "carrier_devices",
                    models.CharField(
                        blank=True, max_length=500, verbose_name="Devices and other programs used"
                    ),
                ),
                ("sent_on", models.DateField(null=True, verbose_name="Sent on")),
                ("answered_on", models.DateField(null=True, verbose_name="Answered on")),
                ("answer_remarks", models.TextField(blank=True, verbose_name="The recipient's remarks")),
                (
                    "ade_number",
                    models.PositiveBigIntegerField(
                        null=True, verbose_name="Number of the rejected wniosek in ADE"
                    ),
                ),
                ("handed_over_on", models.DateField(null=True, verbose_name="Handed over on")),
                ("confirmation_due_on", models.DateField(null=True, verbose_name="Confirmation due by")),
                ("reminded_on", models.DateField(null=True)),
                ("confirmed_on", models.DateField(null=True, verbose_name="Confirmed on")),
                (
                    "confirmation_reference",
                    models.CharField(blank=True, max_length=200, verbose_name="Sign of the confirmation"),
                ),
                ("revision", models.PositiveIntegerField(default=1)),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "papers_case",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="cases.case",
                        verbose_name="Papers filed in",
                    ),
                ),
                (
                    "winding_up",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="transfers",
                        to="transfer.windingup",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="FileRemoval",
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
                ("finished_at", models.DateTimeField(null=True, verbose_name="Finished on")),
                (
                    "cases_held",
                    models.PositiveIntegerField(default=0, verbose_name="Cases left because of a hold"),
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
                    "transfer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="removals",
                        to="transfer.transfer",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="TransferItem",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=0)),
                ("documents", models.PositiveIntegerField(default=0)),
                (
                    "case",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="transfer_item",
                        to="cases.case",
                    ),
                ),
                (
                    "transfer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="items",
                        to="transfer.transfer",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="TransferPaper",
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
                    "kind",
                    models.CharField(
                        choices=[
                            ("package", "Archival package"),
                            ("checksum", "The package's checksum"),
                            ("signature", "The package's signature"),
                            ("application", "Application for the transfer"),
                            ("protocol", "Hand-over protocol"),
                            ("spis", "Spis zdawczo-odbiorczy"),
                            ("jrwa", "JRWA"),
                            ("changes", "Note on organisational changes"),
                            ("history", "History of the body"),
                            ("carrier", "Description of the carrier"),
                            ("acceptance", "Letter of acceptance"),
                            ("rejection", "Letter of rejection"),
                            ("receipt", "Proof of hand-over"),
                            ("confirmation", "Written confirmation"),
                        ],
                        max_length=12,
                        verbose_name="Kind",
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
                    "transfer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="papers",
                        to="transfer.transfer",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
    ]
