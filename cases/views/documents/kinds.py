from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from cases.models import DocumentKind
from cases.serializers import DocumentKindSerializer
from cases.services import kinds
from office.models import User
from office.queries import alphabetical
from office.rights import SIGNED_IN
from office.web.exports import list_exports
from office.web.forms import ActionForm, LineField
from office.web.navigation import in_menu
from office.web.resources import Action, Resource, register
from office.web.tables import Column


class KindForm(ActionForm):
    name = LineField(label=_("Name"))


class EditKindForm(KindForm):
    is_active = forms.BooleanField(label=_("In use"), required=False)
    prefill = True


class DocumentKinds(Resource[DocumentKind]):
    name = "document-kinds"
    model = DocumentKind
    title = _("Kinds of document")
    right = SIGNED_IN
    serializer = DocumentKindSerializer
    ordering = (alphabetical("name"),)
    has_page = False
    introduction = _("Clerks choose from this list when they register a document (poz. 1518 § 2 ust. 1).")
    empty = _("The list is empty, so clerks type the kind themselves.")
    columns = [Column(_("Name"), "name"), Column(_("In use"), "is_active")]
    list_downloads = list_exports(title, columns, right)
    list_actions = [
        Action(
            name="new",
            label=_("Add a kind"),
            right=kinds.KEEP_KINDS,
            service=kinds.add_kind,
            form=KindForm,
            creates=DocumentKind,
            style="primary",
        ),
        Action(
            name="add-usual",
            label=_("Add the usual kinds"),
            right=kinds.KEEP_KINDS,
            check=kinds.check_add_usual,
            service=kinds.add_usual_kinds,
        ),
    ]
    actions = [
        Action(
            name="edit",
            label=_("Edit the details"),
            submit=_("Save"),
            right=kinds.KEEP_KINDS,
            service=kinds.edit_kind,
            form=EditKindForm,
            explanation=_("Documents that are already registered keep the name that they were given."),
        )
    ]

    def visible(self, user: User) -> QuerySet[DocumentKind]:
        return DocumentKind.objects.all()


KINDS = register(DocumentKinds())
in_menu(KINDS, "tools", 35, kinds.KEEP_KINDS)
