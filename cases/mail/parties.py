"""A party from the few flat fields of a form or of the address book."""

from collections.abc import Mapping

from formats.metadata.parties import Address, Contact, Institution, Party, PartyId, Person

ADDRESS_FIELDS = ("street", "building", "flat", "postcode", "town", "country")
NUMBER_FIELDS = ("pesel", "nip", "regon")
PARTY_FIELDS = ("name", "first_name", *ADDRESS_FIELDS, "email", "phone", *NUMBER_FIELDS)


def party_from(fields: Mapping[str, str]) -> Party:
    """A first name or a PESEL makes it a person."""
    given = {name: value for name, value in fields.items() if value}
    ids = [PartyId(type=name.upper(), value=given[name]) for name in NUMBER_FIELDS if name in given]
    address = {name: given[name] for name in ADDRESS_FIELDS if name in given}
    addresses = [Address(**address)] if "town" in address else []
    contacts = [
        Contact(type=kind, value=given[name])
        for name, kind in (("email", "email"), ("phone", "telefon"))
        if name in given
    ]
    name, first_name = given["name"], given.get("first_name", "")
    if first_name or "pesel" in given:
        return Person(surname=name, first_name=first_name, ids=ids, addresses=addresses, contacts=contacts)
    return Institution(name=name, ids=ids, addresses=addresses, contacts=contacts)


def street_line(street: str, building: str, flat: str, town: str) -> str:
    """In a village without streets, the number follows the village's name."""
    house = "/".join(filter(None, (building, flat)))
    return f"{street or town} {house}" if house else street


def with_address(party: Party) -> str:
    """As on an envelope."""
    if not party.addresses:
        return str(party)
    address = party.addresses[0]
    lines = (
        str(party),
        street_line(address.street, address.building, address.flat, address.town),
        f"{address.postcode} {address.town}".strip(),
        "" if address.country == "PL" else address.country,
    )
    return ", ".join(filter(None, lines))
