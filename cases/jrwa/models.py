from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class JrwaState(models.TextChoices):
    DRAFT = "draft", pgettext_lazy("jrwa", "Draft")
    # Adopted, and waiting for its first day.
    ADOPTED = "adopted", pgettext_lazy("jrwa", "Adopted")
    CURRENT = "current", pgettext_lazy("jrwa", "In force")
    RETIRED = "retired", pgettext_lazy("jrwa", "No longer in force")
    # Holds the classes that are known only from imported records.
    HISTORICAL = "historical", pgettext_lazy("jrwa", "Historical")


NOT_YET_IN_FORCE = (JrwaState.DRAFT, JrwaState.ADOPTED)


class Jrwa(models.Model):
    """One version of the body's jednolity rzeczowy wykaz akt."""

    name = models.CharField(_("Name"), max_length=200)
    state = models.CharField(_("State"), max_length=12, choices=JrwaState, default=JrwaState.DRAFT)
    in_force_from = models.DateField(_("In force from"), null=True, blank=True)
    in_force_until = models.DateField(_("In force until"), null=True, blank=True)
    # What was irregular in the imported file: objects with line, sheet, symbol, code and message.
    remarks = models.JSONField(default=list)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["state"], condition=models.Q(state="current"), name="one_current_jrwa"
            )
        ]

    def __str__(self) -> str:
        return self.name


class JrwaClass(models.Model):
    jrwa = models.ForeignKey(Jrwa, models.CASCADE, related_name="classes", verbose_name="JRWA")
    parent = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="children")
    symbol = models.CharField(_("Symbol"), max_length=20)
    heading = models.TextField(_("Class heading"))
    category = models.CharField(_("Archival category"), max_length=8, blank=True)
    other_category = models.CharField(_("Category in other units"), max_length=8, blank=True)
    notes = models.TextField(_("Notes"), blank=True)
    is_leaf = models.BooleanField(default=True)
    # The notes seem to bear on retention, and no archivist has looked at them yet.
    needs_review = models.BooleanField(_("Notes to review"), default=False)
    trigger_event = models.CharField(_("Retention counts from"), max_length=200, blank=True)
    transfer_term = models.PositiveSmallIntegerField(_("Agreed years before transfer"), null=True, blank=True)
    transfer_exempt = models.BooleanField(_("Exempt from transfer"), default=False)
    kept_on_paper = models.BooleanField(_("Kept on paper"), default=False)
    # Its counterpart in the next version, and the highest other category that later versions gave it.
    successor = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="predecessors")
    superseding_category = models.CharField(_("Category in a later JRWA"), max_length=8, blank=True)
    revision = models.PositiveIntegerField(default=1)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["jrwa", "symbol"], name="one_class_per_symbol")]

    def __str__(self) -> str:
        return f"{self.symbol} {self.heading}"


class Difference(models.TextChoices):
    SAME = "same", _("No change")
    CATEGORY = "category", _("Another category")
    RENAMED = "renamed", _("Another symbol or heading")
    REMOVED = "removed", _("No counterpart")
    ADDED = "added", _("New class")


class ClassMapping(models.Model):
    """A final class of the previous version beside its counterpart in this one. Either may be absent."""

    jrwa = models.ForeignKey(Jrwa, models.CASCADE, related_name="mappings")
    old = models.ForeignKey(JrwaClass, models.CASCADE, null=True, related_name="+")
    new = models.ForeignKey(JrwaClass, models.CASCADE, null=True, related_name="+")
    symbol = models.CharField(max_length=20)
    difference = models.CharField(_("Difference"), max_length=10, choices=Difference)
    is_manual = models.BooleanField(_("Set by an archivist"), default=False)

    def __str__(self) -> str:
        return str(self.old or self.new)
