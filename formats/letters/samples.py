"""A fictional template in the manner of the central repository, and letters on it, for the demo and tests."""

import base64
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

NAMESPACE = "http://wzory.example.org/wzor/2024/01/15/1/"


def template_files() -> dict[str, bytes]:
    """Names and contents, as someone would upload them to `read_bundle`."""
    return {path.name: path.read_bytes() for path in sorted(Path(__file__).with_name("sample").iterdir())}


def letter(
    reason: str = "Drzewo jest suche i zagraża przechodniom na drodze gminnej.",
    *,
    sender: str = "Anna Żak",
    addressee: str = "Wójt Gminy",
    written_on: date = date(2024, 3, 15),
    attachments: Sequence[tuple[str, bytes]] = (),
) -> bytes:
    attached = "".join(
        f'<str:Zalacznik nazwaPliku={quoteattr(name)} kodowanie="base64">'
        f"<str:DaneZalacznika>{base64.encodebytes(data).decode()}</str:DaneZalacznika></str:Zalacznik>"
        for name, data in attachments
    )
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<?xml-stylesheet type="text/xsl" href="{NAMESPACE}styl.xsl"?>
<Dokument xmlns="{NAMESPACE}" xmlns:str="http://wzory.example.org/schematy/struktura/">
  <DaneDokumentu>
    <Data>{written_on.isoformat()}</Data>
    <Nadawca><str:Nazwa>{escape(sender)}</str:Nazwa><str:Adres>ul. Łąkowa 7</str:Adres></Nadawca>
    <Adresat><str:Nazwa>{escape(addressee)}</str:Nazwa></Adresat>
  </DaneDokumentu>
  <TrescDokumentu>
    <GatunekDrzewa>SW</GatunekDrzewa>
    <ObwodPnia>120</ObwodPnia>
    <Uzasadnienie>{escape(reason)}</Uzasadnienie>
    <str:Zalaczniki>{attached}</str:Zalaczniki>
  </TrescDokumentu>
</Dokument>
""".encode()
