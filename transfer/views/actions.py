"""The liaison's steps."""

from django.utils.translation import gettext_lazy as _

from cases.models import Case
from office.models import Job
from office.rights import TRANSFER
from office.web.forms import ReasonForm
from office.web.resources import Action
from transfer.models import FileRemoval, Transfer
from transfer.services import building, course, drafting, keeping, package, removal
from transfer.views import forms

PREPARE_AGAIN = _("Papers that are already prepared will have to be prepared again.")

START = Action(
    name="new",
    label=_("Start a transfer"),
    submit=_("Draw up the list"),
    right=TRANSFER,
    service=drafting.draft_transfer,
    form=forms.DraftForm,
    creates=Transfer,
    explanation=_(
        "The list will hold all category A records that are due. You can review it before anything is sent."
    ),
    done=_("The list is drawn up."),
    style="primary",
)

PREPARING = [
    Action(
        name="prepare",
        label=_("Prepare the transfer"),
        right=TRANSFER,
        check=building.check_build,
        service=building.order_build,
        creates=Job,
        done=_("Preparation ordered"),
        style="primary",
    ),
    Action(
        name="remove-blocked",
        label=_("Take off what stops it"),
        right=TRANSFER,
        check=drafting.check_take_out_blocked,
        service=drafting.take_out_blocked,
        explanation=_("Every record that the check names leaves this list, and waits for another transfer."),
        done=_("Records taken off the list"),
        style="hidden",
    ),
    Action(
        name="edit",
        label=_("Edit the details"),
        submit=_("Save"),
        right=TRANSFER,
        check=keeping.check_change,
        service=drafting.edit_transfer,
        form=forms.EditForm,
        explanation=PREPARE_AGAIN,
        style="more",
    ),
    Action(
        name="add-due",
        label=_("Add the other records that are due"),
        right=TRANSFER,
        check=drafting.check_add_due,
        service=drafting.add_due,
        explanation=_(
            "The list takes all that is due and on no other list. A prepared transfer will have to be prepared again."
        ),
        done=_("Records added to the list"),
        style="more",
    ),
    Action(
        name="split",
        label=_("Split by size"),
        right=TRANSFER,
        check=drafting.check_split,
        service=drafting.split_transfer,
        form=forms.SplitForm,
        explanation=PREPARE_AGAIN,
        done=_("This transfer keeps the first part. The others are on the list of transfers."),
        style="more",
    ),
    Action(
        name="prepare-again",
        label=_("Prepare it all anew"),
        right=TRANSFER,
        check=building.check_rebuild,
        service=building.rebuild,
        creates=Job,
        explanation=lambda transfer: (
            _(
                "The papers and the package are replaced. A signature of the present package will no longer fit."
            )
            if transfer.is_electronic
            else _("The papers are replaced, and take the body's present details.")
        ),
        done=_("Preparation ordered"),
        style="more",
    ),
    Action(
        name="sign",
        label=_("Attach the signature"),
        right=TRANSFER,
        check=package.check_finish_package,
        service=package.attach_signature,
        form=forms.SignatureForm,
        explanation=_(
            "Sign the package (for a folder, its list of checksums) in your own program. The signature is "
            "accepted only if it verifies and is of this package. Whether its certificate is trusted, "
            "valid or revoked is not judged."
        ),
        done=_("Package's signature attached"),
    ),
    Action(
        name="describe-carrier",
        label=_("Describe the carrier"),
        submit=_("Save"),
        right=TRANSFER,
        check=package.check_finish_package,
        service=package.describe_carrier,
        form=forms.CarrierForm,
        done=_("Carrier described"),
    ),
]

COURSE = [
    Action(
        name="send",
        label=_("Record the sending"),
        right=TRANSFER,
        check=course.check_send,
        service=course.record_sending,
        form=forms.SendingForm,
        explanation=_(
            "The records are frozen: nobody can change them, unless the transfer is rejected or withdrawn."
        ),
        done=_("Transfer sent"),
        style="primary",
    ),
    Action(
        name="accept",
        label=_("Record acceptance"),
        right=TRANSFER,
        check=course.check_accept,
        service=course.record_acceptance,
        form=forms.AcceptanceForm,
        done=_("Transfer accepted"),
        style="primary",
    ),
    Action(
        name="hand-over",
        label=_("Record the hand-over"),
        right=TRANSFER,
        check=course.check_hand_over,
        service=course.record_hand_over,
        form=forms.HandOverForm,
        explanation=_("After this the transfer can no longer be withdrawn."),
        done=_("Records handed over"),
        style="primary",
    ),
    Action(
        name="confirm",
        label=_("Record the confirmation"),
        right=TRANSFER,
        check=course.check_confirm,
        service=course.record_confirmation,
        form=forms.ConfirmationForm,
        explanation=_(
            "The records are marked as transferred, and this cannot be undone. Their files stay here."
        ),
        done=_("Transfer confirmed"),
        style="primary",
    ),
    Action(
        name="reject",
        label=_("Record rejection"),
        right=TRANSFER,
        check=course.check_reject,
        service=course.record_rejection,
        form=forms.RejectionForm,
        explanation=_("The records can then be corrected, and the transfer prepared and sent again."),
        done=_("Transfer rejected"),
    ),
    Action(
        name="file-papers",
        label=_("File the papers as a case"),
        right=TRANSFER,
        check=course.check_file_papers,
        service=course.file_transfer_papers,
        form=forms.FilePapersForm,
        creates=Case,
        explanation=_(
            "A new case gets a copy of every paper but the package. Add the signed copies to it, then close it."
        ),
        done=_("Transfer's papers filed"),
        style="primary",
    ),
    Action(
        name="request-removal",
        label=_("Ask to remove the files"),
        right=TRANSFER,
        check=removal.check_request,
        service=removal.request_removal,
        form=ReasonForm,
        creates=FileRemoval,
        explanation=_(
            "If a second archivist agrees, the documents' files and the package are deleted for good. The metadata stays."
        ),
        done=_("Removal of files requested"),
        style="more",
    ),
    Action(
        name="withdraw",
        label=_("Withdraw the transfer"),
        right=TRANSFER,
        check=course.check_withdraw,
        service=course.withdraw_transfer,
        form=ReasonForm,
        explanation=_(
            "Its list, spis and package are deleted. The records themselves stay, and can go in another transfer."
        ),
        done=_("Transfer withdrawn"),
        style="danger",
    ),
]
