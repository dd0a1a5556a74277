import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import cases.models.documents
import office.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("jrwa", "0001_initial"),
        ("office", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="DocumentKind",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, unique=True, verbose_name="Nazwa")),
                ("is_active", models.BooleanField(default=True, verbose_name="W użyciu")),
            ],
        ),
        migrations.CreateModel(
            name="Case",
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
                        choices=[
                            ("case", "Sprawa"),
                            ("group", "Dokumentacja nietworząca akt spraw"),
                            ("folder", "Teczka papierowa"),
                        ],
                        default="case",
                        max_length=8,
                        verbose_name="Rodzaj",
                    ),
                ),
                (
                    "medium",
                    models.CharField(
                        choices=[("electronic", "Elektroniczna"), ("paper", "Papierowa")],
                        default="electronic",
                        max_length=10,
                        verbose_name="Postać",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("open", "W toku"),
                            ("closed", "Zakończona"),
                            ("transferred", "Przekazana"),
                            ("destroyed", "Zniszczona"),
                            ("annulled", "Anulowana"),
                        ],
                        default="open",
                        max_length=12,
                        verbose_name="Stan",
                    ),
                ),
                ("sign", models.CharField(blank=True, max_length=200, verbose_name="Znak sprawy")),
                ("sign_key", models.CharField(blank=True, db_index=True, max_length=400)),
                ("title", models.TextField(verbose_name="Tytuł")),
                ("description", models.TextField(blank=True, verbose_name="Opis")),
                ("remarks", models.TextField(blank=True, verbose_name="Uwagi")),
                ("unit_symbol", models.CharField(blank=True, max_length=40, verbose_name="Komórka")),
                ("unit_name", models.CharField(blank=True, max_length=300, verbose_name="Komórka")),
                ("class_symbol", models.CharField(blank=True, max_length=20, verbose_name="Klasa JRWA")),
                ("class_heading", models.TextField(blank=True, verbose_name="Hasło klasyfikacyjne")),
                ("clerk_name", models.CharField(blank=True, max_length=201, verbose_name="Prowadzi")),
                ("metadata", models.JSONField(default=dict)),
                ("year", models.PositiveSmallIntegerField(verbose_name="Rok")),
                ("number", models.PositiveIntegerField(blank=True, null=True, verbose_name="Numer")),
                ("opened_on", models.DateField(verbose_name="Data wszczęcia")),
                ("closed_on", models.DateField(blank=True, null=True, verbose_name="Data zakończenia")),
                ("reopened_on", models.DateField(blank=True, null=True, verbose_name="Data wznowienia")),
                ("is_restricted", models.BooleanField(default=False, verbose_name="Dostęp ograniczony")),
                ("is_imported", models.BooleanField(default=False)),
                ("category", models.CharField(blank=True, max_length=8, verbose_name="Kategoria archiwalna")),
                ("qualified_on", models.DateField(blank=True, null=True, verbose_name="Data kwalifikacji")),
                ("qualified_by", models.JSONField(blank=True, null=True, verbose_name="Kwalifikacja")),
                ("weighed_category", models.CharField(blank=True, max_length=8)),
                ("trigger_on", models.DateField(blank=True, null=True, verbose_name="Data zdarzenia")),
                (
                    "transfer_term",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="Uzgodniona liczba lat do przekazania"
                    ),
                ),
                (
                    "transfer_exempt",
                    models.BooleanField(default=False, verbose_name="Zwolnione z przekazania"),
                ),
                ("appraised_on", models.DateField(blank=True, null=True, verbose_name="Data ekspertyzy")),
                ("document_count", models.PositiveIntegerField(default=0, verbose_name="Dokumenty")),
                ("size", models.PositiveBigIntegerField(default=0, verbose_name="Rozmiar")),
                ("earliest_document_on", models.DateField(blank=True, null=True)),
                (
                    "latest_document_on",
                    models.DateField(blank=True, null=True, verbose_name="Ostatni dokument"),
                ),
                (
                    "due_action",
                    models.CharField(
                        choices=[
                            ("none", "Nic"),
                            ("transfer", "Przekazanie do archiwum państwowego"),
                            ("disposal", "Brakowanie"),
                            ("appraisal", "Ekspertyza"),
                            ("undecided", "Czeka na decyzję"),
                        ],
                        default="none",
                        max_length=10,
                        verbose_name="Co dalej",
                    ),
                ),
                ("due_from", models.DateField(blank=True, null=True, verbose_name="Termin od")),
                ("intake_from", models.DateField(blank=True, null=True)),
                (
                    "archived_on",
                    models.DateField(blank=True, null=True, verbose_name="Data przejęcia do archiwum"),
                ),
                ("dates_as_typed", models.CharField(blank=True, max_length=200, verbose_name="Daty skrajne")),
                ("volumes", models.PositiveIntegerField(default=0, verbose_name="Liczba teczek")),
                (
                    "shelf_mark",
                    models.CharField(blank=True, max_length=40, verbose_name="Sygnatura archiwalna"),
                ),
                (
                    "location",
                    models.CharField(blank=True, max_length=300, verbose_name="Miejsce przechowywania"),
                ),
                ("is_on_loan", models.BooleanField(default=False, verbose_name="Wypożyczona")),
                ("is_frozen", models.BooleanField(default=False)),
                ("transferred_on", models.DateField(blank=True, null=True, verbose_name="Data przekazania")),
                (
                    "transferred_to",
                    models.CharField(blank=True, max_length=300, verbose_name="Przekazano do"),
                ),
                (
                    "files_removed_on",
                    models.DateField(blank=True, null=True, verbose_name="Data usunięcia plików"),
                ),
                ("destroyed_on", models.DateField(blank=True, null=True, verbose_name="Data zniszczenia")),
                ("consent_number", models.CharField(blank=True, max_length=200, verbose_name="Numer zgody")),
                ("revision", models.PositiveIntegerField(default=1)),
                ("created_at", models.DateTimeField(default=office.clock.now)),
                (
                    "clerk",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Prowadzi",
                    ),
                ),
                (
                    "jrwa_class",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="jrwa.jrwaclass",
                        verbose_name="Klasa JRWA",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="office.unit",
                        verbose_name="Komórka",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Document",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "identifier",
                    models.CharField(
                        default=cases.models.documents.new_identifier,
                        max_length=36,
                        unique=True,
                        verbose_name="Identyfikator",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("kept", "Przechowywany"),
                            ("removed", "Usunięty"),
                            ("destroyed", "Zniszczony"),
                        ],
                        default="kept",
                        max_length=10,
                        verbose_name="Stan",
                    ),
                ),
                (
                    "direction",
                    models.CharField(
                        choices=[
                            ("incoming", "Przychodzący"),
                            ("outgoing", "Wychodzący"),
                            ("internal", "Wewnętrzny"),
                        ],
                        default="internal",
                        max_length=10,
                        verbose_name="Kierunek",
                    ),
                ),
                ("metadata", models.JSONField(default=dict)),
                ("title", models.TextField(verbose_name="Tytuł")),
                ("kind", models.TextField(blank=True, verbose_name="Rodzaj dokumentu")),
                ("correspondent", models.TextField(blank=True, verbose_name="Nadawca lub adresat")),
                ("dated", models.CharField(blank=True, max_length=40, verbose_name="Data dokumentu")),
                ("earliest_on", models.DateField(blank=True, null=True)),
                ("latest_on", models.DateField(blank=True, null=True)),
                ("size", models.PositiveBigIntegerField(default=0, verbose_name="Rozmiar")),
                (
                    "registered_at",
                    models.DateTimeField(default=office.clock.now, verbose_name="Data rejestracji"),
                ),
                ("erased_on", models.DateField(blank=True, null=True, verbose_name="Data usunięcia")),
                ("idempotency_key", models.CharField(blank=True, max_length=200)),
                ("revision", models.PositiveIntegerField(default=1)),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="annotations",
                        to="cases.document",
                    ),
                ),
                (
                    "registered_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Osoba rejestrująca",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="office.unit",
                        verbose_name="Komórka",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="DocumentFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.TextField(verbose_name="Plik")),
                ("size", models.PositiveBigIntegerField(verbose_name="Rozmiar")),
                ("sha256", models.CharField(db_index=True, max_length=64, verbose_name="SHA-256")),
                ("media_type", models.CharField(max_length=200, verbose_name="Format")),
                ("pronom_id", models.CharField(blank=True, max_length=40, verbose_name="PRONOM")),
                ("is_encrypted", models.BooleanField(default=False, verbose_name="Zaszyfrowany")),
                ("is_signed", models.BooleanField(default=False, verbose_name="Podpisany")),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="files", to="cases.document"
                    ),
                ),
                (
                    "stored",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="document_file",
                        to="office.storedfile",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Filing",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "filed_at",
                    models.DateTimeField(default=office.clock.now, verbose_name="Data włączenia do akt"),
                ),
                (
                    "case",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="filings",
                        to="cases.case",
                    ),
                ),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="filings",
                        to="cases.document",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="document",
            name="cases",
            field=models.ManyToManyField(related_name="documents", through="cases.Filing", to="cases.case"),
        ),
        migrations.CreateModel(
            name="Grant",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("can_edit", models.BooleanField(default=False, verbose_name="Może pracować na aktach")),
                ("expires_on", models.DateField(blank=True, null=True, verbose_name="Ostatni dzień dostępu")),
                (
                    "granted_at",
                    models.DateTimeField(default=office.clock.now, verbose_name="Data przyznania"),
                ),
                (
                    "case",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="grants",
                        to="cases.case",
                    ),
                ),
                (
                    "document",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="grants",
                        to="cases.document",
                    ),
                ),
                (
                    "granted_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Osoba przyznająca",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="office.unit",
                        verbose_name="Komórka",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="grants",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Osoba",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Hold",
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
                        choices=[
                            ("litigation", "Postępowanie sądowe"),
                            ("inspection", "Kontrola"),
                            ("other", "Inny powód"),
                        ],
                        max_length=12,
                        verbose_name="Rodzaj",
                    ),
                ),
                ("reason", models.TextField(verbose_name="Uzasadnienie")),
                (
                    "placed_at",
                    models.DateTimeField(default=office.clock.now, verbose_name="Data wstrzymania"),
                ),
                ("released_at", models.DateTimeField(null=True, verbose_name="Data zniesienia")),
                (
                    "case",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="holds",
                        to="cases.case",
                        verbose_name="Sprawa",
                    ),
                ),
                (
                    "jrwa_class",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="holds",
                        to="jrwa.jrwaclass",
                        verbose_name="Klasa JRWA",
                    ),
                ),
                (
                    "placed_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Osoba wstrzymująca",
                    ),
                ),
                (
                    "released_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Osoba znosząca",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Subseries",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("unit_symbol", models.CharField(max_length=40)),
                ("year", models.PositiveSmallIntegerField(verbose_name="Rok")),
                ("number", models.PositiveIntegerField(verbose_name="Numer")),
                ("title", models.CharField(max_length=500, verbose_name="Tytuł")),
                (
                    "jrwa_class",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="jrwa.jrwaclass",
                        verbose_name="Klasa JRWA",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="office.unit", verbose_name="Komórka"
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="case",
            name="subseries",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="cases",
                to="cases.subseries",
                verbose_name="Grupa spraw",
            ),
        ),
        migrations.CreateModel(
            name="CaseLink",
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
                        choices=[
                            ("restart", "Wszczęcie od nowa"),
                            ("wrong_class", "Błędna klasa"),
                            ("reorganisation", "Reorganizacja"),
                            ("related", "Sprawa powiązana"),
                        ],
                        max_length=16,
                        verbose_name="Powiązanie",
                    ),
                ),
                (
                    "earlier",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="later_links",
                        to="cases.case",
                    ),
                ),
                (
                    "later",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="earlier_links",
                        to="cases.case",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("earlier", "later"), name="one_link_per_pair")
                ],
            },
        ),
        migrations.CreateModel(
            name="DocumentRelation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("type", models.CharField(max_length=40, verbose_name="Relacja")),
                (
                    "source",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="relations_from",
                        to="cases.document",
                    ),
                ),
                (
                    "target",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="relations_to",
                        to="cases.document",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("source", "target", "type"), name="related_once")
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="filing",
            constraint=models.UniqueConstraint(fields=("case", "document"), name="filed_once_per_case"),
        ),
        migrations.AddConstraint(
            model_name="document",
            constraint=models.UniqueConstraint(
                condition=models.Q(("idempotency_key", ""), _negated=True),
                fields=("registered_by", "idempotency_key"),
                name="one_document_per_key",
            ),
        ),
        migrations.AddConstraint(
            model_name="grant",
            constraint=models.CheckConstraint(
                condition=models.Q(("case", None), ("document", None), _connector="XOR"),
                name="grant_of_one_record",
            ),
        ),
        migrations.AddConstraint(
            model_name="grant",
            constraint=models.CheckConstraint(
                condition=models.Q(("user", None), ("unit", None), _connector="XOR"),
                name="grant_to_one_holder",
            ),
        ),
        migrations.AddConstraint(
            model_name="hold",
            constraint=models.CheckConstraint(
                condition=models.Q(("case", None), ("jrwa_class", None), _connector="XOR"),
                name="hold_on_one_thing",
            ),
        ),
        migrations.AddIndex(
            model_name="case",
            index=models.Index(fields=["due_action", "due_from"], name="cases_due"),
        ),
        migrations.AddIndex(
            model_name="case",
            index=models.Index(fields=["intake_from"], name="cases_for_intake"),
        ),
        migrations.AddIndex(
            model_name="case",
            index=models.Index(
                fields=["unit_symbol", "class_symbol", "year", "number"], name="cases_by_sign"
            ),
        ),
        migrations.AddConstraint(
            model_name="case",
            constraint=models.UniqueConstraint(
                condition=models.Q(("is_imported", False), ("medium", "electronic"), _connector="OR"),
                fields=("sign",),
                name="one_case_per_sign",
            ),
        ),
        migrations.AddConstraint(
            model_name="case",
            constraint=models.CheckConstraint(
                condition=models.Q(("state", "closed"), ("due_action", "none"), _connector="OR"),
                name="only_closed_cases_fall_due",
            ),
        ),
    ]
