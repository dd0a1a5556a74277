from typing import Any

from django.conf import settings
from django.db.models import Count, Max

from benchmarks.generator.office import UNITS
from benchmarks.inside.pages import signed_in
from cases.jrwa.selectors import filing_classes
from cases.mail.models import IncomingItem
from cases.models import Case
from office import clock
from office.models import AuditEvent, User


def sign_in(count: int) -> dict[str, Any]:
    """Five clerks from each of the largest units, so that colleagues compete for the same numbers."""
    clerks = []
    for number in range(count):
        user = User.objects.get(username=f"clerk-{number // 5 % (UNITS - 1)}-{number % 5}")
        session = signed_in(user).cookies[settings.SESSION_COOKIE_NAME].value
        cases = Case.objects.filter(clerk=user).order_by("-pk").values_list("pk", flat=True)
        clerks.append({"cookies": {settings.SESSION_COOKIE_NAME: session}, "cases": list(cases[:100])})
    jrwa_class = filing_classes().filter(kept_on_paper=False).earliest("pk")
    return {"clerks": clerks, "jrwa_class": jrwa_class.pk, "csrf_cookie": settings.CSRF_COOKIE_NAME}


def numbers() -> dict[str, int]:
    """What the database says, whatever the responses said."""
    letters = IncomingItem.objects.filter(year=clock.today().year)
    return {
        **letters.aggregate(letters=Count("pk"), last_number=Max("number", default=0)),
        "cases": Case.objects.filter(year=clock.today().year).count(),
        "signs": Case.objects.filter(year=clock.today().year).values("sign").distinct().count(),
        "last_event": AuditEvent.objects.aggregate(last=Max("pk"))["last"],
    }
