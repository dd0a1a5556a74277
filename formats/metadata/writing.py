"""Write metadata as XML that is valid under the 2006, 1.6 and 1.7 schemas at once.

It is built as text, which is several times faster than a tree; the model has already cleaned every value.
"""

from collections.abc import Mapping
from urllib.parse import quote

from formats.i18n import gettext as _
from formats.metadata import codes
from formats.metadata.labels import element_names
from formats.metadata.loading import MetadataError
from formats.metadata.model import NAMESPACE, Identifier, Metadata, Qualification, Subjects, Title
from formats.metadata.parties import Address, Contact, Division, Employee, Party, PartyId, Person
from formats.metadata.tree import ABSENT, FILE_NAME, QUOTED_FILE_NAME, RESERVED_KEY, ROOT, Node
from formats.safe_xml import parse_xml

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_NOT_GIVEN = "nie podano"
_UNCODED_LANGUAGE = "mis"


def escape(text: str) -> str:
    """For an element's text, or for one line in a double-quoted attribute."""
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace('"', "&quot;")


def tag(name: str, text: str | None) -> str:
    """An element, or nothing when there is no text."""
    return f"<{name}>{escape(text)}</{name}>" if text else ""


def _step(name: str, index: int) -> str:
    return f"{name}[{index + 1}]" if index else name


def _address(address: Address) -> str:
    return (
        f"<adres>{tag('kod', address.postcode)}{tag('poczta', address.post_office)}"
        f"{tag('miejscowosc', address.town)}{tag('ulica', address.street)}{tag('budynek', address.building)}"
        f"{tag('lokal', address.flat)}{tag('skrytkapocztowa', address.po_box)}{tag('uwagi', address.notes)}"
        f"{tag('kraj', address.country)}</adres>"
    )


class _Writer:
    """Each method takes the path of the element it writes, for what has to go to `tematyka/inne`."""

    def __init__(self) -> None:
        self.other: list[tuple[str, str]] = []

    def set_aside(self, path: str, xml: str) -> None:
        nodes = Node.of(parse_xml(xml.encode()), path).walk()
        self.other += [(node.path, node.text) for node in nodes if node.text]

    def entries(self, name: str, items: list[PartyId] | list[Contact], path: str, repeats: bool) -> str:
        if not items:
            return ""
        written = [f'<{name} typ="{escape(item.type)}">{escape(item.value)}</{name}>' for item in items]
        if repeats:
            return "".join(written)
        for index, xml in enumerate(written[1:], 1):
            self.set_aside(f"{path}/{_step(name, index)}", xml)
        return written[0]

    def addresses(self, addresses: list[Address], path: str) -> str:
        written = ""
        for index, address in enumerate(addresses):
            # `kraj` is obligatory, so an address in an unlisted country cannot stand without a false code.
            if index == 0 and address.country in codes.countries():
                written = _address(address)
            else:
                self.set_aside(f"{path}/{_step('adres', index)}", _address(address))
        return written

    def employee(self, employee: Employee | None, path: str) -> str:
        if employee is None:
            return ""
        return (
            f"<pracownik>{self.entries('id', employee.ids, path, False)}{tag('nazwisko', employee.surname)}"
            f"{tag('imie', employee.first_name)}{self.entries('kontakt', employee.contacts, path, True)}"
            f"{tag('funkcja', employee.post)}</pracownik>"
        )

    def units(self, units: list[Division], path: str) -> str:
        if not units:
            return ""
        unit = units[0]
        return (
            f"<jednostka>{tag('nazwa', unit.name)}{self.addresses(unit.addresses, path)}"
            f"{self.entries('kontakt', unit.contacts, path, False)}{tag('poziom', unit.level)}"
            f"{self.units(units[1:], path + '/jednostka')}"
            f"{self.employee(unit.employee, path + '/pracownik')}</jednostka>"
        )

    def party(self, party: Party | None, owner: str) -> str:
        if party is None:
            return ""
        if isinstance(party, Person):
            path = owner + "/podmiot/osoba"
            return (
                f"<podmiot><osoba>{self.entries('id', party.ids, path, True)}{tag('nazwisko', party.surname)}"
                f"{tag('imie', party.first_name)}{self.addresses(party.addresses, path)}"
                f"{self.entries('kontakt', party.contacts, path, True)}</osoba></podmiot>"
            )
        path = owner + "/podmiot/instytucja"
        return (
            f"<podmiot><instytucja>{self.entries('id', party.ids, path, False)}{tag('nazwa', party.name)}"
            f"{self.addresses(party.addresses, path)}{self.entries('kontakt', party.contacts, path, False)}"
            f"{self.units(party.units, path + '/jednostka')}</instytucja></podmiot>"
        )

    def identifier(self, identifier: Identifier, path: str) -> str:
        return (
            f"<identyfikator>{tag('typ', identifier.type)}{tag('wartosc', identifier.value)}"
            f"{self.party(identifier.party, path)}</identyfikator>"
        )

    def title(self, name: str, title: Title, index: int = 0) -> str:
        language = ""
        if codes.is_listed_language(title.language):
            language = f' jezyk="{title.language}"'
        elif title.language:
            self.other.append((f"{ROOT}/tytul/{_step(name, index)}/@jezyk", title.language))
        return f"<{name}{language}>{escape(title.text)}</{name}>"

    def language_code(self, code: str, index: int) -> str:
        if codes.is_listed_language(code):
            return code
        path = f"{ROOT}/{_step('jezyk', index)}/@kod"
        self.other.append((path, code) if code else (path + ABSENT, _NOT_GIVEN))
        return _UNCODED_LANGUAGE

    def qualification(self, qualification: Qualification) -> str:
        party = self.party(qualification.party, f"{ROOT}/kwalifikacja")
        if not party:
            party = f"<podmiot><instytucja><nazwa>{_NOT_GIVEN}</nazwa></instytucja></podmiot>"
            self.other.append((f"{ROOT}/kwalifikacja/podmiot{ABSENT}", _NOT_GIVEN))
        return (
            f"<kwalifikacja>{tag('kategoria', qualification.category)}"
            f"<data>{qualification.on.isoformat()}</data>{party}</kwalifikacja>"
        )

    def subjects(self, subjects: Subjects) -> str:
        own = [("/" + o.key if RESERVED_KEY.match(o.key) else o.key, o.value) for o in subjects.other]
        parts = [tag("przedmiot", text) for text in subjects.topics]
        parts += [tag("osoby", text) for text in subjects.persons]
        parts += [tag("miejsce", text) for text in subjects.places]
        parts += [f"<czas>{tag('od', p.since)}{tag('do', p.until)}</czas>" for p in subjects.periods]
        parts += [tag("odbiorcy", text) for text in subjects.audiences]
        parts += [f"<inne>{tag('klucz', key)}{tag('wartosc', text)}</inne>" for key, text in own + self.other]
        return "\n".join(["<tematyka>", *parts, "</tematyka>"]) if parts else ""

    def lines(self, metadata: Metadata) -> list[str]:
        access, form, kind, title = metadata.access, metadata.format, metadata.type, metadata.title
        assert access and form and kind and title
        lines: list[str] = []
        add = lines.append
        for index, recipient in enumerate(metadata.recipients):
            party = self.party(recipient.party, f"{ROOT}/{_step('odbiorca', index)}")
            add(f"<odbiorca>{party}{tag('rodzaj', recipient.role)}</odbiorca>")
        for event in metadata.dates:
            when = tag("od", event.on) + tag("do", event.until) if event.until else tag("czas", event.on)
            add(f"<data>{tag('typ', event.type)}{when}</data>")
        after = tag("czas", access.available_after)
        embargo = after and f"<data><typ>dostepnyPo</typ>{after}</data>"
        add(f"<dostep>{tag('dostepnosc', access.level)}{tag('uwagi', access.notes)}{embargo}</dostep>")
        size = form.size and f'<wielkosc jednostka="{escape(form.size_unit)}">{escape(form.size)}</wielkosc>'
        if not size and form.size_unit != "bajt":
            self.other.append((f"{ROOT}/format/wielkosc/@jednostka", form.size_unit))
        add(f"<format>{tag('typ', form.type)}{tag('specyfikacja', form.specification)}{size}</format>")
        for group in metadata.groupings:
            content = tag("typ", group.type) + tag("kod", group.code) + tag("opis", group.description)
            add(f"<grupowanie>{content}</grupowanie>")
        for index, identifier in enumerate(metadata.identifiers):
            add(self.identifier(identifier, f"{ROOT}/{_step('identyfikator', index)}"))
        for index, language in enumerate(metadata.languages):
            add(f'<jezyk kod="{self.language_code(language.code, index)}">{escape(language.name)}</jezyk>')
        for index, location in enumerate(metadata.locations):
            path = f"{ROOT}/{_step('lokalizacja', index)}"
            # A party's first address and contact must be restored before its second ones.
            inner = _Writer()
            party = inner.party(location.party, path)
            self.set_aside(path, f"<l>{tag('typ', location.type)}{party}{tag('adres', location.address)}</l>")
            self.other += inner.other
        add(tag("opis", metadata.description))
        lines += [tag("uprawnienia", text) for text in metadata.rights]
        if metadata.qualification:
            add(self.qualification(metadata.qualification))
        for index, relation in enumerate(metadata.relations):
            target = self.identifier(relation.target, f"{ROOT}/{_step('relacja', index)}/identyfikator")
            add(f"<relacja>{target}{tag('typ', relation.type)}</relacja>")
        if status := metadata.status:
            content = tag("rodzaj", status.kind) + tag("wersja", status.version)
            add(f"<status>{content}{tag('opis', status.description)}</status>")

        subjects_at = len(lines)
        for index, creator in enumerate(metadata.creators):
            party = self.party(creator.party, f"{ROOT}/{_step('tworca', index)}")
            add(f"<tworca>{tag('funkcja', creator.role)}{party}</tworca>")
        add(f"<typ>{tag('kategoria', kind.category)}{tag('rodzaj', kind.kind)}</typ>")
        others = [self.title("alternatywny", other, i) for i, other in enumerate(metadata.alternative_titles)]
        add(f"<tytul>{self.title('oryginalny', title)}{''.join(others)}</tytul>")
        lines.insert(subjects_at, self.subjects(metadata.subjects))
        return lines


def write_metadata(metadata: Metadata, *, file_names: Mapping[str, str] | None = None) -> bytes:
    """Raises `MetadataError` for incomplete metadata. `file_names` maps packaged names to original ones."""
    if missing := metadata.missing():
        message, names = _("The obligatory element “%(name)s” is missing."), element_names()
        raise MetadataError([(field, message % {"name": names[field]}) for field in missing])
    writer = _Writer()
    for packaged, original in (file_names or {}).items():
        if original.isprintable() and original.strip():
            writer.other.append((FILE_NAME + packaged, original))
        elif original:
            writer.other.append((QUOTED_FILE_NAME + packaged, quote(original, errors="surrogatepass")))
    body = "\n".join(filter(None, writer.lines(metadata)))
    return f'{DECLARATION}<dokument xmlns="{NAMESPACE}">\n{body}\n</dokument>\n'.encode()
