from typing import Any

from rest_framework import serializers

from archive.models import (
    Access,
    AccessRequest,
    DoubtfulRow,
    Intake,
    IntakeItem,
    RegisterImport,
    StoreIntake,
    Withdrawal,
    YearlyReport,
)

APPROVAL_FIELDS = [
    "requested_by", "requested_at", "reason", "verdict", "decided_by_name", "decided_by_post", "decided_at",
    "remarks",
]  # fmt: skip


class RegisterImportSerializer(serializers.ModelSerializer[RegisterImport]):
    class Meta:
        model = RegisterImport
        fields = [
            "id", "name", "state", "problem", "kind", "mapping", "preview", "new_count", "repeated_count",
            "identical_count", "doubtful_count", "skipped_count", "loaded_count", "location", "spis_number",
            "in_archive", "add_identical", "added_by", "added_at", "loaded_on", "revision",
        ]  # fmt: skip


class DoubtfulRowSerializer(serializers.ModelSerializer[DoubtfulRow]):
    class Meta:
        model = DoubtfulRow
        fields = ["id", "register_import", "sheet", "line", "values", "message"]


class IntakeSerializer(serializers.ModelSerializer[Intake]):
    class Meta:
        model = Intake
        fields = [
            "id", "medium", "is_archival", "state", "unit", "unit_name", "creator_name", "prepared_by_name",
            "head_name", "submitted_on", "remarks", "number", "accepted_on", "accepted_by_name", "item_count",
            "volume_count",
        ]  # fmt: skip


class IntakeItemSerializer(serializers.ModelSerializer[IntakeItem]):
    sign = serializers.CharField(source="case.sign")
    title = serializers.CharField(source="case.title")

    class Meta:
        model = IntakeItem
        fields = ["id", "intake", "position", "case", "sign", "title"]


class StorePartSerializer(serializers.Serializer[Any]):
    section = serializers.CharField()
    count = serializers.IntegerField()
    first_place = serializers.IntegerField()
    last_place = serializers.IntegerField()
    first_entry = serializers.IntegerField(allow_null=True, help_text="In that year's incoming register.")
    last_entry = serializers.IntegerField(allow_null=True)


class StoreIntakeSerializer(serializers.ModelSerializer[StoreIntake]):
    number = serializers.IntegerField(source="intake.number")
    accepted_on = serializers.DateField(source="intake.accepted_on")
    parts = StorePartSerializer(many=True)

    class Meta:
        model = StoreIntake
        fields = ["id", "store", "year", "intake", "number", "accepted_on", "location", "parts"]


class AccessRequestSerializer(serializers.ModelSerializer[AccessRequest]):
    class Meta:
        model = AccessRequest
        fields = [
            "id", "applicant", "applicant_name", "unit", "case", "records", "dates", "form", *APPROVAL_FIELDS,
            "finished_on", "outcome",
        ]  # fmt: skip


class AccessSerializer(serializers.ModelSerializer[Access]):
    class Meta:
        model = Access
        fields = [
            "id", "request", "case", "form", "given_by", "given_on", "due_on", "ended_on", "is_damaged", "lost_on",
            "remarks",
        ]  # fmt: skip


class WithdrawalSerializer(serializers.ModelSerializer[Withdrawal]):
    class Meta:
        model = Withdrawal
        fields = ["id", "case", "unit_name", "number", "shelf_mark", *APPROVAL_FIELDS]


class YearlyReportSerializer(serializers.ModelSerializer[YearlyReport]):
    deadline = serializers.DateField()

    class Meta:
        model = YearlyReport
        fields = [
            "id", "year", "archivist_name", "archivist_post", "premises", "from_stores", "remarks",
            "volumes_per_metre", "figures", "computed_on", "deadline", "sent_on", "revision",
        ]  # fmt: skip


class ForecastRowSerializer(serializers.Serializer[Any]):
    year = serializers.IntegerField(allow_null=True, help_text="Null for what is due now.")
    action = serializers.ChoiceField(["disposal", "appraisal", "transfer"])
    case_count = serializers.IntegerField(
        source="cases", help_text="Cases, groups of records and paper folders."
    )
    megabytes = serializers.FloatField()
    metres = serializers.FloatField(help_text="Estimated from the number of volumes.")
