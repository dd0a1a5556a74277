"""A group of cases, a restricted case, a shared one, and a hold."""

from cases.models import Case, HoldKind
from cases.services.access import share_case
from cases.services.documents import register_document
from cases.services.holds import hold_case
from cases.services.opening import open_case, open_subseries
from ndap_rm.demo.story import Story


def tell(story: Story) -> None:
    clerk, archivist = story.people["referent"], story.people["archiwista"]
    connections = story.jrwa_class("420")
    subseries = open_subseries(clerk, jrwa_class=connections, title="Przyłącza wodociągowe – Stary Młyn")
    for plot in ("41/2", "44"):
        case = open_case(
            clerk, jrwa_class=connections, subseries=subseries, title=f"Przyłącze do działki nr {plot}"
        )
        register_document(clerk, case, files=[story.pdf("Warunki przyłączenia", case.title)])
    share_case(clerk, case, user=story.people["planowanie"])

    secretary = story.people["sekretarz"]
    recruitment = open_case(
        secretary,
        jrwa_class=story.jrwa_class("200"),
        title="Nabór na stanowisko skarbnika",
        is_restricted=True,
    )
    register_document(secretary, recruitment, files=[story.pdf("Ogłoszenie o naborze", recruitment.title)])

    disputed = Case.objects.filter(class_symbol="401").earliest("opened_on")
    hold_case(archivist, disputed, kind=HoldKind.LITIGATION, reason="Spór o koszty odtworzenia pobocza")
