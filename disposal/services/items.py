"""What the steps share: their guards, and set-based changes to a list's items."""

from django.db import connection
from django.db.models import Case as Switch
from django.db.models import F, Q, QuerySet, Value, When, Window
from django.db.models.functions import RowNumber
from django.urls import reverse
from django.utils.translation import gettext as _

from cases.models import Case, DueAction
from disposal import events
from disposal.models import Disposal, DisposalItem, DropReason, ItemState, Section
from disposal.selectors.selection import selectable
from office import audit
from office.changes import lock
from office.errors import Refused
from office.models import User
from office.rights import DISPOSE

MAX_ITEMS = 100_000
MAX_SIGNS_NAMED = 20
SPIS_ORDER = ("class_symbol", "year", "unit_symbol", "number", "sign", "pk")


def require_stage(disposal: Disposal, *stages: str) -> None:
    if disposal.state not in stages:
        raise Refused(
            _("This cannot be done at this stage: %(stage)s.")
            % {"stage": disposal.get_state_display().lower()}
        )


def check_stage(actor: User, disposal: Disposal, *stages: str) -> None:
    DISPOSE.require(actor)
    require_stage(disposal, *stages)


def require_items(disposal: Disposal) -> None:
    if not disposal.listed.exists():
        raise Refused(_("Nothing is left on the list."))


def page_of(disposal: Disposal) -> str:
    return reverse("disposals:detail", args=[disposal.pk])


def chain_head() -> str:
    return "{}:{}".format(*audit.head())


def signs_of(items: QuerySet[DisposalItem]) -> list[str]:
    first = list(items.select_related("case").order_by("pk")[: MAX_SIGNS_NAMED + 1])
    return [*map(str, first[:MAX_SIGNS_NAMED]), *(["…"] if first[MAX_SIGNS_NAMED:] else [])]


def chosen(
    rows: QuerySet[DisposalItem], state: str = ItemState.LISTED
) -> tuple[Disposal, QuerySet[DisposalItem]]:
    """The one list that the rows are on, locked, and those of them that are in this state."""
    items = DisposalItem.objects.filter(pk__in=rows.order_by().values("pk"), state=state)
    disposals = list(Disposal.objects.filter(pk__in=items.values("disposal"))[:2])
    if not disposals:
        raise Refused(_("This applies to none of the chosen items."))
    if len(disposals) > 1:
        raise Refused(_("Choose items of one disposal list."))
    return lock(disposals[0]), items


def put_on(disposal: Disposal, cases: QuerySet[Case]) -> int:
    """List those of the cases that can be, in one statement, and count them."""
    fitting = selectable(cases.filter(medium=disposal.medium)).exclude(pk__in=disposal.items.values("case"))
    columns = {
        "disposal_id": Value(disposal.pk),
        "case_id": F("pk"),
        "state": Value(ItemState.LISTED.value),
        "category": F("category"),
        "closed_on": F("closed_on"),
        "needs_appraisal": Switch(When(due_action=DueAction.APPRAISAL, then=True), default=False),
        "section": Switch(
            When(category="Bc", then=Value(Section.BC.value)),
            When(category__startswith="BE", then=Value(Section.BE.value)),
            default=Value(Section.B.value),
        ),
        **{name: Value("") for name in ("appraisal_result", "new_category", "drop_reason", "remarks")},
    }
    room = MAX_ITEMS - disposal.items.count()
    # In the order of the spis, which the items' ids then keep.
    rows = fitting.order_by(*SPIS_ORDER).values(**{f"new_{name}_": value for name, value in columns.items()})
    select, parameters = rows[: room + 1].query.sql_with_params()
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {DisposalItem._meta.db_table} ({', '.join(columns)}) {select}", parameters
        )
        count: int = cursor.rowcount
    if count > room:
        raise Refused(
            _("A list may hold at most %(limit)s records. Narrow the selection.") % {"limit": MAX_ITEMS}
        )
    return count


def number_items(disposal: Disposal) -> None:
    """Give each listed item its position in its spis."""
    place = Window(RowNumber(), partition_by="section", order_by=[f"case__{name}" for name in SPIS_ORDER])
    select, parameters = disposal.listed.values(item=F("pk"), place=place).query.sql_with_params()
    table = DisposalItem._meta.db_table
    with connection.cursor() as cursor:
        cursor.execute(
            f"UPDATE {table} SET position = numbered.place FROM ({select}) AS numbered"
            f" WHERE {table}.id = numbered.item",
            parameters,
        )


def drop(actor: User, disposal: Disposal, items: QuerySet[DisposalItem], why: str, **values: object) -> int:
    """Take listed items off."""
    return mark_dropped(actor, disposal, items.filter(state=ItemState.LISTED), why, **values)


def mark_dropped(
    actor: User, disposal: Disposal, items: QuerySet[DisposalItem], why: str, **values: object
) -> int:
    """The event names signs only: a remark stays on the item, and is erased with its record."""
    if not (signs := signs_of(items)):
        return 0
    count = items.update(state=ItemState.DROPPED, drop_reason=why, **values)
    audit.record(
        actor, events.ITEMS_DROPPED, disposal, items=count, outcome=DropReason(why).label, signs=signs
    )
    return count


def drop_matching(
    actor: User, disposal: Disposal, items: QuerySet[DisposalItem], reasons: dict[str, Q]
) -> None:
    for why, condition in reasons.items():
        drop(actor, disposal, items.filter(condition), why)
