"""What people call the metadata's elements and enumerated values, in the current language."""

from formats.i18n import pgettext

# maZrodlo has no inverse in the standard.
_PAIRS = {
    "maFormat": "jestFormatem",
    "maWersje": "jestWersja",
    "maCzesc": "jestCzescia",
    "maOdniesienie": "odnosiSieDo",
    "wymaga": "jestWymagany",
    "maDekretacje": "jestDekretacja",
}
INVERSE_RELATIONS = _PAIRS | {inverse: name for name, inverse in _PAIRS.items()}


def date_types() -> dict[str, str]:
    return {
        "stworzony": pgettext("date type", "Created"),
        "otrzymany": pgettext("date type", "Received"),
        "wyslany": pgettext("date type", "Sent"),
        "zaakceptowany": pgettext("date type", "Accepted"),
        "zatwierdzony": pgettext("date type", "Approved"),
        "zmodyfikowany": pgettext("date type", "Modified"),
        "opublikowany": pgettext("date type", "Published"),
        "uzyskany": pgettext("date type", "Acquired"),
        "dostepnyPo": pgettext("date type", "Available after"),
        "daty skrajne": pgettext("date type", "Date range"),
    }


def access_levels() -> dict[str, str]:
    return {
        "wszystko": pgettext("access level", "Public"),
        "metadane": pgettext("access level", "Only the metadata is public"),
        "niedostepne": pgettext("access level", "Not public"),
    }


def dcmi_types() -> dict[str, str]:
    return {
        "Text": pgettext("DCMI type", "Text"),
        "StillImage": pgettext("DCMI type", "Still image"),
        "MovingImage": pgettext("DCMI type", "Moving image"),
        "Image": pgettext("DCMI type", "Image"),
        "Sound": pgettext("DCMI type", "Sound"),
        "Dataset": pgettext("DCMI type", "Dataset"),
        "Collection": pgettext("DCMI type", "Collection"),
        "Software": pgettext("DCMI type", "Software"),
        "InteractiveResource": pgettext("DCMI type", "Interactive resource"),
        "PhysicalObject": pgettext("DCMI type", "Physical object"),
        "Event": pgettext("DCMI type", "Event"),
        "Service": pgettext("DCMI type", "Service"),
    }


def relation_types() -> dict[str, str]:
    return {
        "odnosiSieDo": pgettext("relation", "Refers to"),
        "maOdniesienie": pgettext("relation", "Is referred to by"),
        "maCzesc": pgettext("relation", "Has the part"),
        "jestCzescia": pgettext("relation", "Is part of"),
        "maWersje": pgettext("relation", "Has the later version"),
        "jestWersja": pgettext("relation", "Is a later version of"),
        "maFormat": pgettext("relation", "Has a copy in another format"),
        "jestFormatem": pgettext("relation", "Is a copy in another format of"),
        "maZrodlo": pgettext("relation", "Has the source"),
        "wymaga": pgettext("relation", "Requires"),
        "jestWymagany": pgettext("relation", "Is required by"),
        "maDekretacje": pgettext("relation", "Has the assignment"),
        "jestDekretacja": pgettext("relation", "Is an assignment of"),
    }


def creator_roles() -> dict[str, str]:
    return {
        "stworzyl": pgettext("creator role", "Created"),
        "modyfikowal": pgettext("creator role", "Modified"),
        "zatwierdzil": pgettext("creator role", "Approved"),
    }


def recipient_roles() -> dict[str, str]:
    return {
        "glowny": pgettext("recipient role", "Main recipient"),
        "do wiadomosci": pgettext("recipient role", "For information"),
    }


def contact_types() -> dict[str, str]:
    return {
        "telefon": pgettext("contact type", "Telephone"),
        "faks": pgettext("contact type", "Fax"),
        "email": pgettext("contact type", "E-mail"),
    }


def element_names() -> dict[str, str]:
    return {
        "identifiers": pgettext("metadata element", "Identifier"),
        "creators": pgettext("metadata element", "Creator"),
        "title": pgettext("metadata element", "Title"),
        "alternative_titles": pgettext("metadata element", "Alternative title"),
        "dates": pgettext("metadata element", "Date"),
        "format": pgettext("metadata element", "Format"),
        "access": pgettext("metadata element", "Access"),
        "type": pgettext("metadata element", "Type"),
        "relations": pgettext("metadata element", "Relation"),
        "recipients": pgettext("metadata element", "Recipient"),
        "groupings": pgettext("metadata element", "Grouping"),
        "qualification": pgettext("metadata element", "Qualification"),
        "languages": pgettext("metadata element", "Language"),
        "description": pgettext("metadata element", "Description"),
        "rights": pgettext("metadata element", "Rights"),
        "locations": pgettext("metadata element", "Location"),
        "status": pgettext("metadata element", "Status"),
        "subjects": pgettext("metadata element", "Subjects"),
    }
