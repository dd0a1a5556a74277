from django.conf import settings

from cases.models import DocumentFile
from office import jobs, store
from office.models import Job
from tests.factories import make_case, make_document, upload


def fill(office, count, **options):
    """Files of one document, each with bytes of its own."""
    uploads = [upload(f"{number}.txt", f"Plik {number}".encode()) for number in range(count)]
    document = make_document(office.clerk, make_case(office, documents=0, **options), files=uploads)
    return [file.stored for file in DocumentFile.objects.filter(document=document)]


def path_of(stored):
    return settings.DATA_FOLDER / "files" / store.place_of(stored.pk)


def run_own_jobs():
    waiting = Job.objects.filter(kind__startswith="preservation.", state__in=Job.UNFINISHED).order_by("pk")
    while job := waiting.first():
        jobs.run_here(job)
