from rest_framework import serializers

from cases.mail.models import Contact, IncomingItem, Original, OutgoingItem, PaperStore
from cases.mail.parties import PARTY_FIELDS
from cases.mail.selectors import assignees_of

ITEM_FIELDS = [
    "id", "sign", "year", "number", "document", "title", "correspondent", "method", "tracking_number",
    "attachment_count", "remarks", "registered_by", "registered_at", "revision",
]  # fmt: skip


class IncomingItemSerializer(serializers.ModelSerializer[IncomingItem]):
    sign = serializers.CharField()
    title = serializers.CharField(source="document.title")
    assigned_to = serializers.SerializerMethodField()

    class Meta:
        model = IncomingItem
        fields = [*ITEM_FIELDS, "received_on", "reference", "assigned_to"]

    def get_assigned_to(self, item: IncomingItem) -> list[str]:
        return assignees_of(item)


class OutgoingItemSerializer(serializers.ModelSerializer[OutgoingItem]):
    sign = serializers.CharField()
    title = serializers.CharField(source="document.title")

    class Meta:
        model = OutgoingItem
        fields = [*ITEM_FIELDS, "sent_on"]


class OriginalSerializer(serializers.ModelSerializer[Original]):
    class Meta:
        model = Original
        fields = [
            "id", "document", "store", "section", "year", "number", "borrower", "return_by",
            "archived_on", "awaits_destruction", "fate", "left_on",
        ]  # fmt: skip


class PaperStoreSerializer(serializers.ModelSerializer[PaperStore]):
    class Meta:
        model = PaperStore
        fields = ["id", "name"]


class ContactSerializer(serializers.ModelSerializer[Contact]):
    class Meta:
        model = Contact
        fields = ["id", *PARTY_FIELDS, "revision"]
