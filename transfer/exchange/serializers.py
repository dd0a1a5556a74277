from rest_framework import serializers

from transfer.exchange.models import Export, Finding, PackageCheck, PackageImport

COMMON = [
    "id", "state", "problem", "case_count", "document_count", "added_by", "added_at", "kept_until", "discarded_on",
]  # fmt: skip


class PackageCheckSerializer(serializers.ModelSerializer[PackageCheck]):
    class Meta:
        model = PackageCheck
        fields = [*COMMON, "name", "is_valid", "fault_count", "warning_count", "versions", "compared_with"]


class PackageImportSerializer(serializers.ModelSerializer[PackageImport]):
    class Meta:
        model = PackageImport
        fields = [
            *COMMON, "name", "new_case_count", "new_document_count", "undecided_count", "mend_count",
            "unreadable_count", "preview",
        ]  # fmt: skip


class PackageFindingSerializer(serializers.ModelSerializer[Finding]):
    class Meta:
        model = Finding
        fields = ["id", "package_check", "package_import", "level", "path", "line", "rule", "message", "mend"]


class ExportSerializer(serializers.ModelSerializer[Export]):
    class Meta:
        model = Export
        fields = [*COMMON, "is_whole_office", "sha256", "size", "hidden_count"]
