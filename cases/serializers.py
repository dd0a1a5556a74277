from rest_framework import serializers

from cases.models import Case, Grant, Hold, Subseries


class CaseSerializer(serializers.ModelSerializer[Case]):
    class Meta:
        model = Case
        fields = [
            "id", "sign", "kind", "medium", "state", "title", "description", "remarks", "unit", "unit_symbol",
            "unit_name", "jrwa_class", "class_symbol", "class_heading", "subseries", "year", "number", "clerk",
            "clerk_name", "opened_on", "closed_on", "is_restricted", "category", "qualified_on", "qualified_by",
            "trigger_on", "transfer_term", "transfer_exempt", "appraised_on", "document_count", "size",
            "latest_document_on", "due_action", "due_from", "archived_on", "dates_as_typed", "volumes",
            "shelf_mark", "location", "is_on_loan", "is_frozen", "transferred_on", "transferred_to",
            "files_removed_on", "destroyed_on", "consent_number", "revision",
        ]  # fmt: skip


class SubseriesSerializer(serializers.ModelSerializer[Subseries]):
    sign = serializers.CharField()

    class Meta:
        model = Subseries
        fields = ["id", "sign", "title", "unit", "jrwa_class", "year", "number"]


class GrantSerializer(serializers.ModelSerializer[Grant]):
    class Meta:
        model = Grant
        fields = ["id", "case", "user", "unit", "can_edit", "expires_on", "granted_by", "granted_at"]


class HoldSerializer(serializers.ModelSerializer[Hold]):
    class Meta:
        model = Hold
        fields = [
            "id",
            "case",
            "jrwa_class",
            "kind",
            "reason",
            "placed_by",
            "placed_at",
            "released_by",
            "released_at",
        ]
