from rest_framework import serializers

from cases.models import (
    Case,
    CaseState,
    Document,
    DocumentFile,
    DocumentKind,
    DocumentRelation,
    Grant,
    Hold,
    Subseries,
)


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
            "is_with_successor", "files_removed_on", "destroyed_on", "consent_number", "metadata", "revision",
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


class FileSerializer(serializers.ModelSerializer[DocumentFile]):
    class Meta:
        model = DocumentFile
        fields = [
            "id", "document", "name", "size", "sha256", "media_type", "pronom_id", "is_encrypted", "is_signed",
        ]  # fmt: skip


class DocumentSerializer(serializers.ModelSerializer[Document]):
    files = FileSerializer(many=True)
    cases = serializers.SerializerMethodField(help_text="Those of its cases that the user may see.")
    is_transferred = serializers.SerializerMethodField(help_text="With one of those cases.")

    class Meta:
        model = Document
        fields = [
            "id", "identifier", "state", "direction", "title", "kind", "correspondent", "dated", "metadata",
            "size", "files", "cases", "is_transferred", "parent", "registered_by", "registered_at", "erased_on",
            "revision",
        ]  # fmt: skip

    def get_cases(self, document: Document) -> list[int]:
        return [case.pk for case in getattr(document, "seen_cases", ())]

    def get_is_transferred(self, document: Document) -> bool:
        return any(case.state == CaseState.TRANSFERRED for case in getattr(document, "seen_cases", ()))


class DocumentRelationSerializer(serializers.ModelSerializer[DocumentRelation]):
    class Meta:
        model = DocumentRelation
        fields = ["id", "source", "type", "target"]


class DocumentKindSerializer(serializers.ModelSerializer[DocumentKind]):
    class Meta:
        model = DocumentKind
        fields = ["id", "name", "is_active"]
