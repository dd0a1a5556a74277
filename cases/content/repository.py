"""The local repository of templates for XML letters (§ 17-18 of the regulation on electronic letters)."""

from collections import ChainMap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from hashlib import sha256

from django.utils.translation import gettext as _

from cases.content import events
from cases.content.models import LetterTemplate, TemplateFile
from formats import letters
from formats.letters.addresses import canonical
from formats.letters.bundle import MAX_BUNDLE_BYTES
from office import audit
from office.changes import assign, change, lock, require_revision
from office.errors import Refused
from office.models import User
from office.rights import ADMINISTER, KEEP_ARCHIVE
from office.store import Upload

KEEP_TEMPLATES = ADMINISTER | KEEP_ARCHIVE
MAX_ADDRESS = 1_000


class Repository(Mapping[str, bytes]):
    """Files by address. A template's own go first, so that adding another cannot change how it looks."""

    def __init__(self, template: LetterTemplate | None = None) -> None:
        self.template = template

    def __getitem__(self, address: str) -> bytes:
        newest_first = TemplateFile.objects.filter(address=address).order_by("-pk")
        own = newest_first.filter(template=self.template).first() if self.template else None
        if found := own or newest_first.first():
            return bytes(found.content)
        raise KeyError(address)

    def __iter__(self) -> Iterator[str]:
        return iter(TemplateFile.objects.values_list("address", flat=True).distinct())

    def __len__(self) -> int:
        return TemplateFile.objects.values("address").distinct().count()


def template_for(reference: letters.TemplateReference) -> LetterTemplate | None:
    fitting = LetterTemplate.objects.filter(namespace=canonical(reference.namespace)).order_by("-pk")
    return letters.match_template(reference, fitting)


def missing_files(template: LetterTemplate) -> list[str]:
    needed = letters.needed_files(
        [template.schema_address, template.stylesheet_address], Repository(template)
    )
    return sorted(address for address, content in needed.items() if content is None)


def _read(uploads: Sequence[Upload]) -> tuple[letters.Bundle, dict[str, bytes]]:
    """With copies of the shared files that it uses, so that it outlives the templates that brought them."""
    bundle = letters.read_bundle(
        ((upload.name, upload.content.read(MAX_BUNDLE_BYTES + 1)) for upload in uploads), Repository()
    )
    if any(len(address.encode()) > MAX_ADDRESS for address in bundle.files):
        raise Refused(
            _("An address in a template may have at most %(limit)s characters.") % {"limit": MAX_ADDRESS},
            field="files",
        )
    needed = letters.needed_files(bundle.files, ChainMap(bundle.files, Repository()))  # type: ignore[arg-type]
    return bundle, {address: content for address, content in needed.items() if content is not None}


def _keep(template: LetterTemplate, bundle: letters.Bundle, files: dict[str, bytes]) -> str:
    """Returns one checksum of all the files, for the audit trail."""
    template.namespace = canonical(bundle.namespace)
    template.schema_address, template.stylesheet_address = bundle.schema_address, bundle.stylesheet_address
    same = LetterTemplate.objects.filter(
        namespace=template.namespace, stylesheet_address=template.stylesheet_address
    )
    if earlier := same.exclude(pk=template.pk).first():
        raise Refused(
            _("This template is already here, as “%(title)s”. Replace its files on its own page.")
            % {"title": earlier},
            field="files",
        )
    template.save()
    template.files.all().delete()
    TemplateFile.objects.bulk_create(
        TemplateFile(template=template, address=address, content=content)
        for address, content in files.items()
    )
    return audit.digest(
        audit.canonical({address: sha256(data).hexdigest() for address, data in files.items()})
    )


def add_template(actor: User, *, files: Sequence[Upload], **description: str) -> LetterTemplate:
    """What is not given of the title, creator, legal basis and scope is read from the wyróżnik."""
    KEEP_TEMPLATES.require(actor)
    bundle, contents = _read(files)
    values = asdict(bundle.description) | {name: value for name, value in description.items() if value}
    if not values["title"]:
        raise Refused(_("The files hold no description. Give the template a title."), field="title")
    with change():
        template = LetterTemplate(added_by=actor, **values)
        checksum = _keep(template, bundle, contents)
        audit.record(actor, events.TEMPLATE_ADDED, template, title=template.title, checksum=checksum)
    return template


def replace_files(actor: User, template: LetterTemplate, *, files: Sequence[Upload]) -> None:
    KEEP_TEMPLATES.require(actor)
    bundle, contents = _read(files)
    with change():
        if canonical(bundle.namespace) != lock(template).namespace:
            raise Refused(
                _("These files are of another template (%(namespace)s). Add it as a new one.")
                % {"namespace": bundle.namespace},
                field="files",
            )
        template.revision += 1
        audit.record(
            actor, events.TEMPLATE_FILES_REPLACED, template, checksum=_keep(template, bundle, contents)
        )


@change()
def edit_template(
    actor: User, template: LetterTemplate, *, revision: int | None = None, **description: str
) -> None:
    KEEP_TEMPLATES.require(actor)
    require_revision(lock(template), revision)
    if changed := assign(template, **description):
        template.revision += 1
        template.save()
        audit.record(actor, events.TEMPLATE_EDITED, template, **changed)


@change()
def remove_template(actor: User, template: LetterTemplate, *, reason: str) -> None:
    KEEP_TEMPLATES.require(actor)
    audit.record(actor, events.TEMPLATE_REMOVED, lock(template), title=template.title, reason=reason)
    template.delete()
