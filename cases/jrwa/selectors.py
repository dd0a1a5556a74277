from django.db.models import QuerySet

from cases.jrwa.models import Jrwa, JrwaClass, JrwaState


def current_jrwa() -> Jrwa | None:
    return Jrwa.objects.filter(state=JrwaState.CURRENT).first()


def filing_classes() -> QuerySet[JrwaClass]:
    """The classes that take new records: the leaves of the list in force."""
    return JrwaClass.objects.filter(jrwa__state=JrwaState.CURRENT, is_leaf=True).order_by("symbol")
