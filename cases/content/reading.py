"""Reading a file in the browser (poz. 1518 § 6 pkt 8). Every form of it is checked and audited."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from io import BytesIO

from django.utils.translation import gettext as _

from cases.content.inspecting import content_of
from cases.content.models import LetterTemplate
from cases.content.repository import Repository, template_for
from cases.models import DocumentFile
from cases.services.documents import note_reading, read_file
from formats import letters
from formats.content import can_render, render_page
from formats.content.email import Attachment, Email, read_email
from formats.content.identify import EMAIL, XML
from formats.errors import FormatError
from formats.safe_xml import MAX_XML_BYTES
from office import store
from office.errors import Refused
from office.models import User


@dataclass
class Letter:
    # What the letter says that it was written on.
    reference: letters.TemplateReference
    template: LetterTemplate | None
    attachments: Sequence[letters.LetterAttachment]
    # None if it could not be checked.
    is_valid: bool | None = None
    faults: list[letters.LetterFault] = field(default_factory=list)
    # What kept the template from checking or showing it.
    problems: list[str] = field(default_factory=list)
    # Given where the stylesheet cannot show it, or on request.
    tree: letters.TreeNode | None = None


def viewer_of(file: DocumentFile) -> str:
    """The form that shows the file best: pages, email, letter or text."""
    return (
        "pages"
        if can_render(file.media_type)
        else {EMAIL: "email", XML: "letter"}.get(file.media_type, "text")
    )


def text_of(actor: User, file: DocumentFile) -> str:
    note_reading(actor, file)
    return content_of(file).text


def page_of(actor: User, file: DocumentFile, number: int, side: int) -> bytes:
    read_file(actor, file).close()
    assert file.stored
    with store.local_path(file.stored) as path:
        return render_page(path, file.media_type, number, side=side)


def email_of(actor: User, file: DocumentFile) -> Email:
    if file.media_type != EMAIL:
        raise Refused(_("This file is not an e-mail."))
    with read_file(actor, file) as content:
        return read_email(content)


def _xml_of(actor: User, file: DocumentFile) -> bytes:
    if file.media_type != XML:
        raise Refused(_("This file is not an XML letter."))
    with read_file(actor, file) as content:
        return content.read(MAX_XML_BYTES + 1)


def letter_of(actor: User, file: DocumentFile, *, as_tree: bool = False) -> Letter:
    xml = _xml_of(actor, file)
    reference = letters.recognise_letter(xml)
    template = template_for(reference)
    letter = Letter(reference, template, letters.list_attachments(xml))
    if template:
        try:
            letter.faults = letters.validate_letter(xml, template.schema_address, Repository(template))
            letter.is_valid = not letter.faults
        except FormatError as error:
            letter.problems.append(str(error))
    if template and not as_tree:
        try:
            # Tried here, since a frame that failed could not fall back on the tree.
            letters.transform_letter(xml, template.stylesheet_address, Repository(template))
            return letter
        except FormatError as error:
            letter.problems = list(dict.fromkeys([*letter.problems, str(error)]))
    letter.tree = letters.letter_tree(xml)
    return letter


def styled_letter(actor: User, file: DocumentFile) -> str:
    xml = _xml_of(actor, file)
    reference = letters.recognise_letter(xml)
    if (template := template_for(reference)) is None:
        raise Refused(_("The repository lacks this letter's template: %(name)s") % {"name": reference})
    return letters.transform_letter(xml, template.stylesheet_address, Repository(template))


def attachment_of(actor: User, file: DocumentFile, number: int) -> tuple[str, BytesIO]:
    """The name and bytes of a file inside an e-mail or an XML letter, counted from 1."""
    found: Attachment | letters.LetterAttachment
    if file.media_type == EMAIL:
        attached = email_of(actor, file).attachments
        if not 1 <= number <= len(attached):
            raise Refused(_("The letter has no attachment number %(number)s.") % {"number": number})
        found = attached[number - 1]
    else:
        found = letters.open_attachment(_xml_of(actor, file), number)
    return found.name, BytesIO(found.data)
