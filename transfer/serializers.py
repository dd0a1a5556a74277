from typing import Any

from django.urls import reverse
from rest_framework import serializers

from transfer.models import FileRemoval, Transfer, TransferItem, TransferPaper, WindingUp


class TransferPaperSerializer(serializers.ModelSerializer[TransferPaper]):
    size = serializers.IntegerField(source="stored.size")
    sha256 = serializers.CharField(source="stored.sha256")
    url = serializers.SerializerMethodField()

    class Meta:
        model = TransferPaper
        fields = ["id", "transfer", "kind", "name", "size", "sha256", "added_at", "url"]

    def get_url(self, paper: TransferPaper) -> str:
        return reverse("api-transfer-papers:content", args=[paper.pk])


class TransferSerializer(serializers.ModelSerializer[Transfer]):
    papers = TransferPaperSerializer(many=True)
    is_overdue = serializers.BooleanField()
    volume_count = serializers.IntegerField(source="volumes")

    class Meta:
        model = Transfer
        fields = [
            "id", "number", "state", "medium", "destination", "winding_up", "recipient", "recipient_address",
            "reference", "container", "due_by", "agreement", "organisational_changes", "case_count",
            "document_count", "volume_count", "size", "first_day", "last_day", "prepared_at", "sha256", "signer",
            "certificate_issuer", "carrier_label", "carrier_written_on", "carrier_protection", "carrier_devices",
            "sent_on", "answered_on", "answer_remarks", "ade_number", "handed_over_on", "confirmation_due_on",
            "is_overdue", "confirmed_on", "confirmation_reference", "papers_case", "papers", "revision",
        ]  # fmt: skip


class TransferItemSerializer(serializers.ModelSerializer[TransferItem]):
    sign = serializers.CharField(source="case.sign")
    title = serializers.CharField(source="case.title")

    class Meta:
        model = TransferItem
        fields = ["id", "transfer", "case", "sign", "title"]


class TransferObstacleSerializer(serializers.Serializer[Any]):
    text = serializers.CharField()
    case = serializers.IntegerField(source="case.pk", allow_null=True)
    sign = serializers.CharField(source="case.sign", allow_null=True)
    document = serializers.IntegerField(source="document.pk", allow_null=True)


class TransferCheckSerializer(serializers.Serializer[Any]):
    is_stale = serializers.BooleanField(help_text="Records have changed since the transfer was prepared.")
    obstacles = TransferObstacleSerializer(many=True)


class FileRemovalSerializer(serializers.ModelSerializer[FileRemoval]):
    held_count = serializers.IntegerField(source="cases_held", help_text="Cases left because of a hold.")

    class Meta:
        model = FileRemoval
        fields = [
            "id", "transfer", "requested_by", "requested_at", "reason", "verdict", "decided_by", "decided_at",
            "remarks", "finished_at", "held_count",
        ]  # fmt: skip


class WindingUpSerializer(serializers.ModelSerializer[WindingUp]):
    class Meta:
        model = WindingUp
        fields = ["id", "ends_on", "legal_basis", "successor", "successor_address", "history", "revision"]
