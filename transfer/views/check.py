"""The check beforehand: on the page, as a spreadsheet and in the API."""

from collections.abc import Iterator
from itertools import islice

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from cases.selectors.visibility import is_visible_case
from formats.tables import write_xlsx
from office.errors import Refused
from office.models import User
from office.rights import OVERSEE_ARCHIVE
from office.web.access import actor_of
from office.web.responses import send_written
from transfer.models import UNSENT, Transfer
from transfer.selectors.lists import cases_of, is_stale
from transfer.selectors.obstacles import Obstacle, findings, why_not
from transfer.serializers import TransferCheckSerializer

MOST_ON_PAGE = 50
MOST_IN_FULL = 100_000


def findings_for(user: User, transfer: Transfer, limit: int) -> Iterator[Obstacle]:
    """Of a restricted case that is open, only the sign is told."""
    if transfer.state not in UNSENT:
        return
    hidden = set(cases_of(transfer).exclude(is_visible_case(user, "pk")).values_list("pk", flat=True))
    told = set()
    for found in islice(findings(transfer), limit):
        if found.case is None or found.case.pk not in hidden:
            yield found
        elif found.case.pk not in told:
            told.add(found.case.pk)
            yield Obstacle(f"{found.case}: {why_not(transfer, found.case)}")


def check_has_findings(actor: User, transfer: Transfer) -> None:
    if transfer.state not in UNSENT:
        raise Refused(_("Only an unsent transfer is checked."))


def send_findings(request: HttpRequest, transfer: Transfer) -> HttpResponseBase:
    rows = (
        (str(found.case or ""), str(found.document or ""), found.text)
        for found in findings_for(actor_of(request), transfer, MOST_IN_FULL)
    )
    header = [_("Case sign"), _("Document"), _("What stops the transfer")]
    return send_written(
        request, "kontrola.xlsx", lambda out: write_xlsx(out, header, rows, title=str(transfer))
    )


class CheckView(APIView):
    right = OVERSEE_ARCHIVE

    @extend_schema(operation_id="transfers_check", responses=TransferCheckSerializer)
    def get(self, request: Request, id: int) -> Response:
        transfer = get_object_or_404(Transfer, pk=id)
        found = findings_for(actor_of(request), transfer, MOST_IN_FULL)
        return Response(TransferCheckSerializer({"is_stale": is_stale(transfer), "obstacles": found}).data)


urlpatterns = [path("api/v1/transfers/<int:id>/check/", CheckView.as_view(), name="api-transfer-check")]
