"""What is inside a file, piece by piece: for the viewer and, under the same addresses, in the API."""

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from django_stubs_ext import StrOrPromise
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from cases.content import reading
from cases.content.inspecting import content_of
from cases.content.models import FileContent
from cases.models import DocumentFile
from cases.selectors.visibility import visible_files
from cases.services.documents import require_readable
from formats.content import PAGE_MEDIA_TYPE
from formats.content.pages import DEFAULT_SIDE, MAX_SIDE
from formats.letters import CONTENT_SECURITY_POLICY
from office.rights import READ_RECORDS
from office.web.access import actor_of, allow
from office.web.api import ERRORS, AlwaysJSON
from office.web.responses import send_file

Respond = Callable[..., HttpResponseBase]

INERT = {"Content-Security-Policy": "sandbox; default-src 'none'"}


def readable_file(request: HttpRequest, pk: int) -> DocumentFile:
    file = get_object_or_404(visible_files(actor_of(request)), pk=pk)
    require_readable(actor_of(request), file)
    return file


def send_page(request: HttpRequest, file: DocumentFile, number: int) -> HttpResponse:
    side = MAX_SIDE if request.GET.get("size") == "large" else DEFAULT_SIDE
    image = reading.page_of(actor_of(request), file, number, side)
    return HttpResponse(image, content_type=PAGE_MEDIA_TYPE)


def send_text(request: HttpRequest, file: DocumentFile) -> HttpResponse:
    text = reading.text_of(actor_of(request), file)
    return HttpResponse(text, content_type="text/plain; charset=utf-8", headers=INERT)


def send_letter(request: HttpRequest, file: DocumentFile) -> HttpResponse:
    """The policy sandboxes the page even when it is opened outside its frame."""
    headers = {
        "Content-Security-Policy": f"sandbox; frame-ancestors 'self'; {CONTENT_SECURITY_POLICY}",
        "X-Frame-Options": "SAMEORIGIN",
    }
    return HttpResponse(reading.styled_letter(actor_of(request), file), headers=headers)


def send_attached(request: HttpRequest, file: DocumentFile, number: int) -> HttpResponseBase:
    name, content = reading.attachment_of(actor_of(request), file, number)
    return send_file(request, content, name, media_type="application/octet-stream")


class FileInspectionSerializer(serializers.ModelSerializer[FileContent]):
    media_type = serializers.CharField(source="file.media_type")
    pronom_id = serializers.CharField(source="file.pronom_id")
    is_encrypted = serializers.BooleanField(source="file.is_encrypted")

    class Meta:
        model = FileContent
        fields = [
            "media_type",
            "pronom_id",
            "format_name",
            "signature",
            "is_encrypted",
            "page_count",
            "problem",
        ]


class FileAttachmentSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    media_type = serializers.CharField()
    size = serializers.SerializerMethodField()

    def get_size(self, attached: Any) -> int:
        return len(attached.data)


class EmailSerializer(serializers.Serializer[Any]):
    subject = serializers.CharField()
    sender = serializers.CharField(allow_null=True)
    recipients = serializers.ListField(child=serializers.CharField())
    copies = serializers.ListField(child=serializers.CharField())
    date = serializers.DateTimeField(allow_null=True)
    body = serializers.CharField()
    attachments = FileAttachmentSerializer(many=True, help_text="Numbered from 1 in this order.")


class LetterFaultSerializer(serializers.Serializer[Any]):
    line = serializers.IntegerField()
    message = serializers.CharField()


class LetterSerializer(serializers.Serializer[Any]):
    namespace = serializers.CharField(source="reference.namespace")
    stylesheet_address = serializers.CharField(source="reference.stylesheet_address")
    template = serializers.IntegerField(
        source="template.pk", allow_null=True, help_text="Null if the repository lacks it."
    )
    is_valid = serializers.BooleanField(allow_null=True, help_text="Null if it could not be checked.")  # type: ignore[assignment]
    faults = LetterFaultSerializer(many=True)
    problems = serializers.ListField(child=serializers.CharField())
    attachments = FileAttachmentSerializer(many=True, help_text="Numbered from 1 in this order.")


def _api_route(address: str, name: str, respond: Respond, **schema: Any) -> URLPattern:
    class View(APIView):
        right = READ_RECORDS
        content_negotiation_class = AlwaysJSON

        @extend_schema(operation_id=f"files_{name}".replace("-", "_"), **schema)
        def get(self, request: Request, id: int, **place: int) -> HttpResponseBase:
            return respond(request, readable_file(request, id), **place)

    return path(f"api/v1/files/<int:id>/{address}", View.as_view(), name=f"api-file-{name}")


def _as_bytes(
    address: str, name: str, label: StrOrPromise, respond: Respond, media_type: str, **schema: Any
) -> list[URLPattern]:
    @allow(READ_RECORDS)
    @require_safe
    def page(request: HttpRequest, pk: int, **place: int) -> HttpResponseBase:
        return respond(request, readable_file(request, pk), **place)

    responses: dict[Any, Any] = {(200, media_type): OpenApiTypes.BINARY, **ERRORS}
    return [
        path(f"files/<int:pk>/{address}", page, name=f"file-{name}"),
        _api_route(address, name, respond, summary=label, responses=responses, **schema),
    ]


def _as_json(name: str, label: StrOrPromise, read: Callable[..., object], serializer: Any) -> URLPattern:
    def respond(request: Request, file: DocumentFile) -> Response:
        return Response(serializer(read(actor_of(request), file)).data)

    return _api_route(f"{name}/", name, respond, summary=label, responses={200: serializer, **ERRORS})


urlpatterns = [
    *_as_bytes(
        "pages/<int:number>",
        "page",
        _("A page as a picture"),
        send_page,
        PAGE_MEDIA_TYPE,
        parameters=[OpenApiParameter("size", enum=["large"])],
    ),
    *_as_bytes("text", "text", _("Text of the file"), send_text, "text/plain"),
    *_as_bytes("letter.html", "letter-html", _("The letter through its template"), send_letter, "text/html"),
    *_as_bytes("attachments/<int:number>", "attachment", _("A file inside the letter"), send_attached, "*/*"),
    _as_json(
        "inspection", _("What the file is"), lambda actor, file: content_of(file), FileInspectionSerializer
    ),
    _as_json("email", _("Saved e-mail"), reading.email_of, EmailSerializer),
    _as_json("letter", _("XML letter"), reading.letter_of, LetterSerializer),
]
