"""The liaison's steps, for tests that begin further on."""

from office import clock, jobs, store
from office.models import Job
from transfer.services import building, course, drafting


def build(actor, transfer):
    jobs.run_here(building.order_build(actor, transfer))
    transfer.refresh_from_db()
    return transfer


def prepared(actor, **details):
    return build(actor, drafting.draft_transfer(actor, **details))


def hand_over(actor, transfer):
    course.record_sending(actor, transfer, sent_on=clock.today())
    course.record_acceptance(actor, transfer, answered_on=clock.today())
    course.record_hand_over(actor, transfer, handed_over_on=clock.today())
    return transfer


def confirmed(actor, transfer):
    hand_over(actor, transfer)
    course.record_confirmation(actor, transfer, confirmed_on=clock.today(), confirmation_reference="AP/1")
    jobs.run_here(Job.objects.filter(kind="transfer.mark").latest("pk"))
    return transfer


def paper(transfer, name):
    with store.open_file(transfer.papers.get(name=name).stored) as content:
        return content.read()


def save_papers(transfer, folder):
    for name in transfer.papers.values_list("name", flat=True):
        (folder / name).write_bytes(paper(transfer, name))


def text_of(pdf):
    import pypdfium2

    pages = pypdfium2.PdfDocument(pdf)
    return " ".join(" ".join(page.get_textpage().get_text_range() for page in pages).split())


def names(transfer):
    return set(transfer.papers.values_list("name", flat=True))
