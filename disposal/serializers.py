from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from cases.explanation import why_due
from disposal.models import Consent, Disposal, DisposalItem, Extension, Member, Opinion, Paper

_VOICE = ["agrees", "remarks", "name", "post", "given_at"]


class DisposalOpinionSerializer(serializers.ModelSerializer[Opinion]):
    class Meta:
        model = Opinion
        fields = ["unit", *_VOICE]


class DisposalMemberSerializer(serializers.ModelSerializer[Member]):
    class Meta:
        model = Member
        fields = ["user", "is_chair", *_VOICE]


class DisposalSerializer(serializers.ModelSerializer[Disposal]):
    opinions = DisposalOpinionSerializer(many=True)
    members = DisposalMemberSerializer(many=True)
    item_count = serializers.IntegerField(help_text="On the list, or destroyed.")
    created_by = serializers.IntegerField(source="author_id")
    created_by_name = serializers.CharField(source="author_name")
    papers_case = serializers.IntegerField(source="case_id", allow_null=True)

    class Meta:
        model = Disposal
        fields = [
            "id", "number", "title", "medium", "state", "item_count", "repeated_count", "created_by", "created_by_name", "created_at",
            "extension_approver", "opinions", "commission_basis", "members", "approved_on", "destroy_after", "job",
            "destroyer_name", "method", "destroyed_on", "ended_on", "chain_at_approval", "chain_at_end", "papers_case",
        ]  # fmt: skip


class DisposalItemSerializer(serializers.ModelSerializer[DisposalItem]):
    sign = serializers.CharField(source="case.sign")
    title = serializers.CharField(help_text="The class's heading, if the user may not see the case.")
    class_symbol = serializers.CharField(source="case.class_symbol")
    unit_symbol = serializers.CharField(source="case.unit_symbol")
    why_due = serializers.SerializerMethodField()
    is_held = serializers.BooleanField()
    is_on_loan = serializers.BooleanField(source="case.is_on_loan")
    has_relative_kept_longer = serializers.BooleanField()
    is_below_class = serializers.BooleanField()
    class_needs_review = serializers.BooleanField()

    class Meta:
        model = DisposalItem
        fields = [
            "id", "disposal", "case", "sign", "title", "class_symbol", "unit_symbol", "category", "closed_on",
            "why_due", "state", "section", "position", "needs_appraisal", "appraisal_result", "appraised_on",
            "new_category", "consent", "drop_reason", "remarks", "is_held", "is_on_loan", "has_relative_kept_longer",
            "is_below_class", "class_needs_review",
        ]  # fmt: skip

    @extend_schema_field(str)
    def get_why_due(self, item: Any) -> str:
        return why_due(item.case)


class DisposalExtensionSerializer(serializers.ModelSerializer[Extension]):
    class Meta:
        model = Extension
        fields = [
            "id", "disposal", "category", "reason", "requested_by", "requested_at", "verdict", "decided_by",
            "decided_at", "remarks",
        ]  # fmt: skip


class DisposalConsentSerializer(serializers.ModelSerializer[Consent]):
    class_symbols = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = Consent
        fields = [
            "id", "kind", "disposal", "number", "issued_on", "issuer", "valid_until", "scope", "class_symbols",
            "applied_on", "justification", "withdrawn_on",
        ]  # fmt: skip


class DisposalPaperSerializer(serializers.ModelSerializer[Paper]):
    size = serializers.IntegerField(source="stored.size")
    sha256 = serializers.CharField(source="stored.sha256")

    class Meta:
        model = Paper
        fields = [
            "id",
            "disposal",
            "consent",
            "kind",
            "title",
            "name",
            "application",
            "size",
            "sha256",
            "added_at",
        ]
