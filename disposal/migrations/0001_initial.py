import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import office.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("cases", "0001_initial"),
        ("office", "0002_audit_triggers"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Disposal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.CharField(max_length=20, unique=True, verbose_name="Number")),
                ("title", models.CharField(blank=True, max_length=200, verbose_name="Name")),
                (
                    "medium",
                    models.CharField(
                        choices=[("electronic", "Electronic"), ("paper", "Paper")],
                        max_length=10,
                        verbose_name="Medium",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("opinions", "With the heads of units"),
                            ("commission", "With the commission"),
                            ("approved", "Approved"),
                            ("scheduled", "Destruction ordered"),
                            ("released", "Released for destruction"),
                            ("destroying", "Being destroyed"),
                            ("done", "Finished"),
                            ("refused", "Consent refused"),
                            ("cancelled", "Abandoned"),
                        ],
                        default="draft",
                        max_length=12,
                        verbose_name="State",
                    ),
                ),
                ("author_name", models.CharField(max_length=201, verbose_name="Drawn up by")),
                ("author_post", models.CharField(max_length=200, verbose_name="Post")),
                ("created_at", models.DateTimeField(default=office.clock.now, verbose_name="Drawn up on")),
                (
                    "repeated_count",
                    models.PositiveIntegerField(
                        null=True, verbose_name="Records in the protocol that is repeated"
                    ),
                ),
                (
                    "commission_basis",
                    models.CharField(
                        blank=True, max_length=300, verbose_name="Act appointing the commission"
                    ),
                ),
                ("approved_on", models.DateField(null=True, verbose_name="Approved on")),
                ("applications", models.PositiveSmallIntegerField(default=0)),
                ("destroy_after", models.DateTimeField(null=True, verbose_name="Destruction not before")),
                (
                    "destroyer_name",
                    models.CharField(
                        blank=True, max_length=201, verbose_name="Responsible for the destruction"
                    ),
                ),
                ("destroyer_post", models.CharField(blank=True, max_length=200, verbose_name="Post")),
                (
                    "method",
                    models.CharField(
                        blank=True, max_length=500, verbose_name="How and by whom it was destroyed"
                    ),
                ),
                ("destroyed_on", models.DateField(null=True, verbose_name="Destroyed on")),
                ("ended_on", models.DateField(null=True, verbose_name="Ended on")),
                ("chain_at_approval", models.CharField(blank=True, max_length=90)),
                ("chain_at_end", models.CharField(blank=True, max_length=90)),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Drawn up by",
                    ),
                ),
                (
                    "case",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="cases.case",
                        verbose_name="Papers filed in",
                    ),
                ),
                (
                    "extension_approver",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Longer periods are approved by",
                    ),
                ),
                (
                    "job",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="office.job",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Consent",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("one_time", "One-time"), ("general", "General")],
                        max_length=8,
                        verbose_name="Kind",
                    ),
                ),
                ("number", models.CharField(blank=True, max_length=200, verbose_name="Consent number")),
                ("issued_on", models.DateField(null=True, verbose_name="Date of the consent")),
                ("issuer", models.CharField(blank=True, max_length=400, verbose_name="Given by")),
                ("withdrawn_on", models.DateField(null=True, verbose_name="Withdrawn on")),
                ("applied_on", models.DateField(null=True, verbose_name="Applied for on")),
                ("justification", models.TextField(blank=True, verbose_name="Justification")),
                ("scope", models.TextField(blank=True, verbose_name="Kind of records")),
                ("class_symbols", models.JSONField(default=list, verbose_name="JRWA classes")),
                ("valid_until", models.DateField(null=True, verbose_name="Valid until")),
                (
                    "disposal",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="consents",
                        to="disposal.disposal",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="DisposalItem",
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
                            ("listed", "On the list"),
                            ("dropped", "Taken off"),
                            ("destroyed", "Destroyed"),
                        ],
                        default="listed",
                        max_length=10,
                        verbose_name="State",
                    ),
                ),
                ("category", models.CharField(max_length=8, verbose_name="Archival category")),
                ("closed_on", models.DateField(verbose_name="Closed on")),
                ("needs_appraisal", models.BooleanField(default=False)),
                (
                    "section",
                    models.CharField(
                        choices=[("B", "B"), ("BE", "BE"), ("Bc", "Bc")], max_length=2, verbose_name="Spis"
                    ),
                ),
                ("position", models.PositiveIntegerField(null=True, verbose_name="Position")),
                (
                    "appraisal_result",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("destroy", "May be destroyed"),
                            ("extend", "A new period"),
                            ("archival", "Category A"),
                        ],
                        max_length=8,
                        verbose_name="Result of the appraisal",
                    ),
                ),
                ("appraised_on", models.DateField(null=True, verbose_name="Appraised on")),
                ("new_category", models.CharField(blank=True, max_length=8, verbose_name="New category")),
                (
                    "drop_reason",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("excluded", "Taken off by the records manager"),
                            ("extended", "Given a longer period"),
                            ("excluded_by_archive", "Excluded by the state archive"),
                            ("reclassified", "Reclassified to A"),
                            ("refused", "Consent refused"),
                            ("cancelled", "The disposal was abandoned"),
                            ("changed", "Changed since it was listed"),
                            ("not_due", "No longer due"),
                            ("held", "Under a hold"),
                            ("on_loan", "On loan"),
                            ("no_consent", "No valid consent"),
                            ("altered", "Differs from the audit trail"),
                            ("only_paper", "The paper is destroyed; only its description is kept"),
                        ],
                        max_length=20,
                        verbose_name="Why it was taken off",
                    ),
                ),
                ("remarks", models.TextField(blank=True, verbose_name="Remarks")),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="disposal_items",
                        to="cases.case",
                    ),
                ),
                (
                    "consent",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="items",
                        to="disposal.consent",
                        verbose_name="Consent",
                    ),
                ),
                (
                    "disposal",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="items",
                        to="disposal.disposal",
                    ),
                ),
                (
                    "unsettled_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Extension",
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
                ("category", models.CharField(max_length=8, verbose_name="New category")),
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
                    "disposal",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="extensions",
                        to="disposal.disposal",
                    ),
                ),
                ("items", models.ManyToManyField(related_name="extensions", to="disposal.disposalitem")),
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
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Member",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("agrees", models.BooleanField(null=True)),
                ("remarks", models.TextField(blank=True, verbose_name="Remarks")),
                ("name", models.CharField(blank=True, max_length=201, verbose_name="Person")),
                ("post", models.CharField(blank=True, max_length=200, verbose_name="Post")),
                ("given_at", models.DateTimeField(null=True)),
                ("is_chair", models.BooleanField(default=False)),
                (
                    "disposal",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="members",
                        to="disposal.disposal",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-is_chair", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Opinion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("agrees", models.BooleanField(null=True)),
                ("remarks", models.TextField(blank=True, verbose_name="Remarks")),
                ("name", models.CharField(blank=True, max_length=201, verbose_name="Person")),
                ("post", models.CharField(blank=True, max_length=200, verbose_name="Post")),
                ("given_at", models.DateTimeField(null=True)),
                (
                    "disposal",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="opinions",
                        to="disposal.disposal",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="office.unit",
                        verbose_name="Unit",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Paper",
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
                            ("application", "Application for consent"),
                            ("appraisal_request", "Request for an expert appraisal"),
                            ("assessment", "Protocol of assessment"),
                            ("spis", "List of non-archival records"),
                            ("destruction", "Protocol of destruction"),
                            ("consent", "Consent"),
                            ("other", "Other paper"),
                        ],
                        max_length=20,
                        verbose_name="Kind",
                    ),
                ),
                ("title", models.CharField(max_length=400, verbose_name="Title")),
                ("application", models.PositiveSmallIntegerField(default=0)),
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
                    "consent",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="paper",
                        to="disposal.consent",
                    ),
                ),
                (
                    "disposal",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="papers",
                        to="disposal.disposal",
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
        migrations.AddIndex(
            model_name="disposalitem",
            index=models.Index(fields=["disposal", "state", "id"], name="disposal_items_by_state"),
        ),
        migrations.AddConstraint(
            model_name="disposalitem",
            constraint=models.UniqueConstraint(fields=("disposal", "case"), name="once_on_a_disposal_list"),
        ),
        migrations.AddConstraint(
            model_name="disposalitem",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "listed")),
                fields=("case",),
                name="on_one_disposal_list_at_a_time",
            ),
        ),
        migrations.AddConstraint(
            model_name="member",
            constraint=models.UniqueConstraint(fields=("disposal", "user"), name="one_seat_per_person"),
        ),
        migrations.AddConstraint(
            model_name="opinion",
            constraint=models.UniqueConstraint(fields=("disposal", "unit"), name="one_opinion_per_unit"),
        ),
    ]
