from datetime import date

from django.db import models
from django.utils.translation import gettext_lazy as _

from office.models import Attachment

# Nobody measures each folder, so metres are an estimate. An archivist corrects this figure in the report.
USUAL_VOLUMES_PER_METRE = 30


class YearlyReport(Attachment):
    """Sprawozdanie z działalności archiwum zakładowego (instrukcja archiwalna § 46). The file is its PDF/A."""

    year = models.PositiveSmallIntegerField(_("Year"), unique=True)
    archivist_name = models.CharField(_("Archivist's name"), max_length=201)
    archivist_post = models.CharField(_("Post"), max_length=200)
    premises = models.TextField(_("The archive's premises"))
    from_stores = models.TextField(_("Taken in from the składy"), blank=True)
    remarks = models.TextField(_("Remarks"), blank=True)
    volumes_per_metre = models.PositiveSmallIntegerField(
        _("Volumes to a metre of shelf"), default=USUAL_VOLUMES_PER_METRE
    )
    # As printed; see `archive.selectors.figures`.
    figures = models.JSONField(default=dict)
    computed_on = models.DateField(_("Figures as of"), null=True, blank=True)
    sent_on = models.DateField(_("Report sent on"), null=True, blank=True)
    revision = models.PositiveIntegerField(default=1)

    def __str__(self) -> str:
        return _("The archive's report for %(year)s") % {"year": self.year}

    @property
    def deadline(self) -> date:
        return date(self.year + 1, 3, 31)
