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
            name="Contact",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=500, verbose_name="Name or surname")),
                (
                    "first_name",
                    models.CharField(
                        blank=True, max_length=200, verbose_name="First name, if it is a person"
                    ),
                ),
                ("street", models.CharField(blank=True, max_length=200, verbose_name="Street")),
                ("building", models.CharField(blank=True, max_length=20, verbose_name="Building number")),
                ("flat", models.CharField(blank=True, max_length=20, verbose_name="Flat number")),
                ("postcode", models.CharField(blank=True, max_length=20, verbose_name="Postcode")),
                ("town", models.CharField(blank=True, max_length=200, verbose_name="Town")),
                ("country", models.CharField(blank=True, max_length=200, verbose_name="Country")),
                (
                    "email",
                    models.EmailField(blank=True, db_index=True, max_length=254, verbose_name="E-mail"),
                ),
                ("phone", models.CharField(blank=True, max_length=40, verbose_name="Telephone")),
                ("pesel", models.CharField(blank=True, max_length=11, verbose_name="PESEL")),
                ("nip", models.CharField(blank=True, max_length=10, verbose_name="NIP")),
                ("regon", models.CharField(blank=True, max_length=14, verbose_name="REGON")),
                ("words", models.TextField()),
                ("revision", models.PositiveIntegerField(default=1)),
            ],
        ),
        migrations.CreateModel(
            name="PaperStore",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, unique=True, verbose_name="Name")),
            ],
        ),
        migrations.CreateModel(
            name="IncomingItem",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("year", models.PositiveSmallIntegerField(verbose_name="Year")),
                ("number", models.PositiveIntegerField(verbose_name="Number")),
                (
                    "registered_at",
                    models.DateTimeField(default=office.clock.now, verbose_name="Registered on"),
                ),
                ("correspondent", models.TextField(blank=True)),
                (
                    "method",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("post", "Ordinary letter"),
                            ("registered", "Registered letter"),
                            ("advice_of_receipt", "Registered, with advice of receipt"),
                            ("courier", "Courier"),
                            ("by_hand", "By hand"),
                            ("email", "E-mail"),
                            ("e_delivery", "e-Doręczenia"),
                            ("epuap", "ePUAP"),
                            ("other", "Another way"),
                        ],
                        max_length=20,
                        verbose_name="Delivery",
                    ),
                ),
                (
                    "tracking_number",
                    models.CharField(blank=True, max_length=100, verbose_name="Tracking number"),
                ),
                (
                    "attachment_count",
                    models.PositiveIntegerField(blank=True, null=True, verbose_name="Attachments"),
                ),
                ("remarks", models.TextField(blank=True, verbose_name="Remarks")),
                ("revision", models.PositiveIntegerField(default=1)),
                ("received_on", models.DateField(db_index=True, verbose_name="Received on")),
                ("reference", models.TextField(blank=True, verbose_name="Sender's reference")),
                (
                    "document",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="incoming_item",
                        to="cases.document",
                    ),
                ),
                (
                    "registered_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Registered by",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="office.unit",
                    ),
                ),
            ],
            options={
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("year", "number"), name="incomingitem_numbered_once")
                ],
            },
        ),
        migrations.CreateModel(
            name="OutgoingItem",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("year", models.PositiveSmallIntegerField(verbose_name="Year")),
                ("number", models.PositiveIntegerField(verbose_name="Number")),
                (
                    "registered_at",
                    models.DateTimeField(default=office.clock.now, verbose_name="Registered on"),
                ),
                ("correspondent", models.TextField(blank=True)),
                (
                    "method",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("post", "Ordinary letter"),
                            ("registered", "Registered letter"),
                            ("advice_of_receipt", "Registered, with advice of receipt"),
                            ("courier", "Courier"),
                            ("by_hand", "By hand"),
                            ("email", "E-mail"),
                            ("e_delivery", "e-Doręczenia"),
                            ("epuap", "ePUAP"),
                            ("other", "Another way"),
                        ],
                        max_length=20,
                        verbose_name="Delivery",
                    ),
                ),
                (
                    "tracking_number",
                    models.CharField(blank=True, max_length=100, verbose_name="Tracking number"),
                ),
                (
                    "attachment_count",
                    models.PositiveIntegerField(blank=True, null=True, verbose_name="Attachments"),
                ),
                ("remarks", models.TextField(blank=True, verbose_name="Remarks")),
                ("revision", models.PositiveIntegerField(default=1)),
                ("sent_on", models.DateField(db_index=True, verbose_name="Sent on")),
                ("idempotency_key", models.CharField(blank=True, max_length=200)),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="outgoing_items",
                        to="cases.document",
                    ),
                ),
                (
                    "registered_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Registered by",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="office.unit",
                    ),
                ),
            ],
            options={
                "abstract": False,
                "indexes": [models.Index(fields=["unit", "document", "id"], name="sent_by_unit")],
                "constraints": [
                    models.UniqueConstraint(fields=("year", "number"), name="outgoingitem_numbered_once")
                ],
            },
        ),
        migrations.CreateModel(
            name="Original",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("year", models.PositiveSmallIntegerField(verbose_name="Year")),
                ("number", models.PositiveIntegerField(verbose_name="Number")),
                (
                    "registered_at",
                    models.DateTimeField(default=office.clock.now, verbose_name="Registered on"),
                ),
                (
                    "section",
                    models.CharField(
                        choices=[
                            ("scanned", "Fully scanned"),
                            ("not_scanned", "Not fully scanned"),
                            ("outgoing", "Copies of outgoing letters"),
                            ("media_copied", "Media copied to the system"),
                            ("media_not_copied", "Media not copied to the system"),
                        ],
                        max_length=20,
                        verbose_name="Part of the store",
                    ),
                ),
                ("return_by", models.DateField(blank=True, null=True, verbose_name="Return by")),
                (
                    "archived_on",
                    models.DateField(blank=True, null=True, verbose_name="Taken into the archive on"),
                ),
                ("awaits_destruction", models.BooleanField(db_index=True, default=False)),
                (
                    "fate",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("destroyed", "Destroyed"),
                            ("transferred", "Transferred with its case"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        max_length=12,
                        verbose_name="What became of it",
                    ),
                ),
                ("left_on", models.DateField(blank=True, null=True, verbose_name="Left the store on")),
                (
                    "borrower",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Lent to",
                    ),
                ),
                (
                    "document",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="original",
                        to="cases.document",
                    ),
                ),
                (
                    "registered_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Registered by",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="office.unit",
                    ),
                ),
                (
                    "store",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="mail.paperstore",
                        verbose_name="Chronological store",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(
                        condition=models.Q(("archived_on", None), ("left_on", None)),
                        fields=["year", "store"],
                        name="originals_still_in_use",
                    )
                ],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("store", "section", "year", "number"), name="one_paper_per_place"
                    )
                ],
            },
        ),
    ]
