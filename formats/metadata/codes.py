"""The code lists of the metadata schemas, and the usual other spellings of their values."""

import gettext
import mimetypes
import re
from functools import cache

from formats.text import fold

CREATOR_ROLES = ("stworzyl", "modyfikowal", "zatwierdzil")
RELATION_TYPES = (
    "maFormat", "jestFormatem", "maWersje", "jestWersja", "maCzesc", "jestCzescia", "maOdniesienie",
    "odnosiSieDo", "maZrodlo", "wymaga", "jestWymagany", "maDekretacje", "jestDekretacja",
)  # fmt: skip
LOCAL_LANGUAGE = re.compile("q[a-t][a-z]")

# The schemas' lists date from 2002. These are their differences from today's ISO lists.
_NEWER_COUNTRIES = "AX BL BQ CW GG IM JE ME MF RS SS SX TL"
_WITHDRAWN_COUNTRIES = "AN TP YU"
_UNLISTED_LANGUAGES = """arg hat hbs iii lim aav alv aqa aql auf awd azc cba ccn ccs cdc cdd csu dmn egx esx
    euq fox gme gmq gmw grk hmx hok hyx iir itc jpx kdo ngf omq omv plf poz pqe pqw qwe sdv sqj syd tbq trk
    tuw urj xgn xnd zhx zle zls zlw"""
# pycountry does not mark ISO 639-2, so those with no two-letter code that are no family are named here.
_FURTHER_LANGUAGES = """ace ach ada afh akk ale ang arc arn arp arw ast awa bal ban bas bej bem bho bik bin
    bla bra bua bug cad car ceb chb chg chk chm chn cho chp chr chy cop dak del den dgr din doi dua dum dyu
    efi egy eka elx enm ewo fan fat fon frm fro fur gaa gay gba gez gil gmh goh gon gor got grb grc gwi hai
    haw hil him hit hmn hup iba ilo jpr jrb kaa kab kac kam kaw kha kho kmb kok kos kpe kru kum kut lad lah
    lam lez lol loz lua lui lun luo lus mad mag mai mak man mas mdr men mga mic min mis mnc mni moh mol mos
    mul mus mwr nds new nia niu non nso nym nyn nyo nzi osa ota pag pal pam pap pau peo phn pon pro raj rap
    rar rom sad sah sam sas sat scc sco scr sel sga shn sid sma smj smn sms snk sog srr suk sus sux syr tem
    ter tet tig tiv tkl tli tmh tog tpi tsi tum tvl tyv uga umb und vai vot wal war was yao yap zap zen zun"""
# Python's own table lacks these, and the machine's table differs from one machine to the next.
_OFFICE_TYPES = {
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "pptx": "application/vnd.openxmlformats-officedocument.presentationml.presentation",
    "odt": "application/vnd.oasis.opendocument.text",
    "ods": "application/vnd.oasis.opendocument.spreadsheet",
    "odp": "application/vnd.oasis.opendocument.presentation",
    "rtf": "application/rtf",
    "msg": "application/vnd.ms-outlook",
    "xades": "text/xml",
}


@cache
def countries() -> frozenset[str]:
    import pycountry

    today = {country.alpha_2 for country in pycountry.countries}
    return frozenset(today.difference(_NEWER_COUNTRIES.split()).union(_WITHDRAWN_COUNTRIES.split()))


@cache
def _two_letter_languages() -> dict[str, tuple[str, str]]:
    import pycountry

    return {
        language.alpha_2: (language.alpha_3, getattr(language, "bibliographic", language.alpha_3))
        for language in pycountry.languages
        if "alpha_2" in dict(language)
    }


@cache
def languages() -> frozenset[str]:
    import pycountry

    codes = {code for pair in _two_letter_languages().values() for code in pair}
    codes.update(family.alpha_3 for family in pycountry.language_families)
    return frozenset(codes.difference(_UNLISTED_LANGUAGES.split()).union(_FURTHER_LANGUAGES.split()))


def is_listed_language(code: str) -> bool:
    return code in languages() or bool(LOCAL_LANGUAGE.fullmatch(code))


@cache
def _country_spellings() -> dict[str, str]:
    import pycountry

    polish = gettext.translation("iso3166-1", pycountry.LOCALES_DIR, ["pl"])
    spellings = {}
    for country in pycountry.countries:
        if country.alpha_2 in countries():
            fields = ("alpha_2", "alpha_3", "name", "official_name")
            for name in (value for field, value in dict(country).items() if field in fields):
                spellings[fold(name)] = spellings[fold(polish.gettext(name))] = country.alpha_2
    return spellings


def country_code(text: str) -> str:
    """`Polska` gives `PL`. A country that the schemas do not list stays as it was written."""
    return text if text == "PL" else _country_spellings().get(fold(text), text)


def language_code(text: str) -> str:
    """`pl` and `POL` give `pol`. A code that the schemas do not list stays as it was written."""
    if text in ("", "pol"):
        return text
    code = text.lower()
    if len(code.partition("-")[0]) == 2:
        code = _two_letter_languages().get(code[:2], (code,))[0]
    return code if is_listed_language(code) else text


def _bare(text: str) -> str:
    return re.sub("[ _-]", "", fold(text))


@cache
def _by_bare_form(terms: tuple[str, ...]) -> dict[str, str]:
    return {_bare(term): term for term in terms}


def term(text: str, terms: tuple[str, ...]) -> str:
    """The one of `terms` that `text` spells with diacritics, spaces or capitals; otherwise `text`."""
    return text if text in terms else _by_bare_form(terms).get(_bare(text), text)


def creator_role(text: str) -> str:
    return term(text, CREATOR_ROLES)


def relation_type(text: str) -> str:
    return term(text, RELATION_TYPES)


@cache
def _types_by_extension() -> dict[str, str]:
    built_in = mimetypes.MimeTypes().types_map[True]
    return {extension[1:]: name for extension, name in built_in.items()} | _OFFICE_TYPES


def media_type(text: str) -> str:
    """`.pdf` gives `application/pdf`. Anything but a known extension stays as it was written."""
    return text if "/" in text else _types_by_extension().get(text.lower().lstrip("*."), text)
