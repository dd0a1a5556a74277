"""What can be done with a document."""

from django.utils.translation import gettext_lazy as _

from cases.mail.services import registering
from cases.models import Case, Document
from cases.services import documents, filing, versions
from cases.views.documents import forms
from office.errors import Refused
from office.models import User
from office.rights import WORK_ON_RECORDS
from office.web.resources import Action

NEW = Action(
    name="new",
    label=_("Add a document"),
    right=WORK_ON_RECORDS,
    service=registering.register,
    form=forms.NewDocumentForm,
    template=forms.TEMPLATE,
    creates=Document,
    done=_("The document is registered."),
    style="primary",
)
NEW_VERSION = Action(
    name="new-version",
    label=_("Add a new version"),
    right=WORK_ON_RECORDS,
    check=versions.check_add_version,
    service=versions.add_version,
    form=forms.VersionForm,
    creates=Document,
    explanation=_("The new version is a document of its own, in the same cases. This one stays."),
    done=_("The document is registered."),
    style="more",
)


def check_is_unfiled(actor: User, document: Document) -> None:
    filing.check_file(actor, document)
    if document.filings.exists():
        raise Refused(_("The document is already filed."))


ON_DOCUMENT = [
    Action(
        name="open-case",
        label=_("Start a case"),
        submit=_("Open the case"),
        right=WORK_ON_RECORDS,
        check=filing.check_file,
        service=filing.open_case_for,
        form=forms.OpenCaseForDocumentForm,
        creates=Case,
        done=_("The case has been opened."),
    ),
    Action(
        name="file",
        label=_("File in a case"),
        right=WORK_ON_RECORDS,
        check=filing.check_file,
        service=filing.file_document,
        form=forms.FileForm,
        done=_("The document is filed."),
    ),
    Action(
        name="reply",
        label=_("Prepare a reply"),
        submit=_("Save"),
        right=WORK_ON_RECORDS,
        check=registering.check_reply,
        service=registering.reply,
        form=forms.ReplyForm,
        template=forms.TEMPLATE,
        creates=Document,
        explanation=lambda letter: (
            _("The reply is addressed to: %(sender)s. It enters the outgoing register when it is sent.")
            % {"sender": letter.correspondent or "—"}
        ),
        done=_("The document is registered."),
    ),
    Action(
        name="attach",
        label=_("Attach the scan"),
        right=WORK_ON_RECORDS,
        check=documents.check_attach_files,
        service=documents.attach_files,
        form=forms.FilesForm,
        explanation=_("Attach all the files at once: afterwards they cannot be changed."),
    ),
    Action(
        name="edit",
        label=_("Edit the metadata"),
        submit=_("Save"),
        right=WORK_ON_RECORDS,
        check=documents.check_describe,
        service=documents.describe,
        form=forms.DescribeForm,
        template=forms.TEMPLATE,
        style="more",
    ),
    NEW_VERSION,
    Action(
        name="classify",
        label=_("File in a class, without a case"),
        right=WORK_ON_RECORDS,
        check=check_is_unfiled,
        service=filing.classify_document,
        form=forms.ClassifyForm,
        explanation=_("For records that start no case, such as invitations. The class sets their retention."),
        done=_("The document is filed."),
        style="more",
    ),
    Action(
        name="move",
        label=_("Move or take out of a case"),
        submit=_("Save"),
        right=WORK_ON_RECORDS,
        check=filing.check_unfile,
        service=filing.move_document,
        form=forms.MoveForm,
        style="more",
    ),
    Action(
        name="relate",
        label=_("Relate to another document"),
        submit=_("Save"),
        right=WORK_ON_RECORDS,
        check=filing.check_relate,
        service=filing.relate,
        form=forms.RelateForm,
        style="more",
    ),
]
