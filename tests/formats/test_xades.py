import base64
import hashlib
import io
import re
import shutil
import subprocess
from datetime import UTC, datetime
from functools import cache

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa

from formats.errors import FormatError
from formats.i18n import language
from formats.xades import Signature, verify_signature
from tests.shared import unavailable

PACKAGE = b"the package"
SHA256 = hashlib.sha256(PACKAGE).hexdigest()
SIGNED_AT = datetime(2026, 3, 2, 10, 30, tzinfo=UTC)
INCLUSIVE = "http://www.w3.org/TR/2001/REC-xml-c14n-20010315"
ENC = "http://www.w3.org/2001/04/xmlenc#"
TEMPLATE = """<Signatures xmlns:unused="urn:unused" xml:lang="pl">
<Signature xmlns="http://www.w3.org/2000/09/xmldsig#" Id="S"><SignedInfo><!-- note -->
<CanonicalizationMethod Algorithm="{c14n}"/>
<SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#{method}"/>
<Reference URI="paczka.tar"><DigestMethod Algorithm="{digest}"/><DigestValue/></Reference>{properties}
</SignedInfo><SignatureValue/>
<KeyInfo><X509Data><X509Certificate>{certificate}</X509Certificate></X509Data></KeyInfo>
<Object><x:QualifyingProperties xmlns:x="http://uri.etsi.org/01903/v1.3.2#" Target="#S">
<x:SignedProperties Id="P"><x:SignedSignatureProperties><x:SigningTime>2026-03-02T10:30:00Z</x:SigningTime>
<x:SigningCertificate><x:Cert><x:CertDigest><DigestMethod Algorithm="{enc}sha256"/>
<DigestValue>{thumbprint}</DigestValue></x:CertDigest></x:Cert></x:SigningCertificate>
</x:SignedSignatureProperties></x:SignedProperties>
</x:QualifyingProperties></Object></Signature></Signatures>"""
PROPERTIES = """<Reference URI="#P" Type="http://uri.etsi.org/01903#SignedProperties"><Transforms>
<Transform Algorithm="{c14n}"/></Transforms>
<DigestMethod Algorithm="{enc}sha256"/><DigestValue/></Reference>"""


@cache
def key_of(kind):
    return rsa.generate_private_key(65537, 2048) if kind == "rsa" else ec.generate_private_key(ec.SECP384R1())


def certificate_of(key, signer="Żaneta Łoś"):
    subject, issuer = (
        x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, n)]) for n in (signer, "Test CA")
    )
    builder = x509.CertificateBuilder(
        issuer, subject, key.public_key(), 1, SIGNED_AT, SIGNED_AT.replace(year=2040)
    )
    return builder.sign(key, hashes.SHA256()).public_bytes(serialization.Encoding.DER)


def sign(folder, method="rsa-sha256", c14n=INCLUSIVE, digest=ENC + "sha256", properties=PROPERTIES):
    if not shutil.which("xmlsec1"):
        unavailable("xmlsec1 is not installed")
    key = key_of(method.partition("-")[0])
    certificate = certificate_of(key)
    template = TEMPLATE.replace("{properties}", properties).format(
        c14n=c14n, method=method, digest=digest, enc=ENC, certificate=base64.b64encode(certificate).decode(),
        thumbprint=base64.b64encode(hashlib.sha256(certificate).digest()).decode(),
    )  # fmt: skip
    pem = key.private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    for name, content in {"paczka.tar": PACKAGE, "key.pem": pem, "template.xml": template.encode()}.items():
        (folder / name).write_bytes(content)
    # xmlsec1 signs with the private key; the certificate is put in afterwards, as KeyInfo is not signed.
    key_info = re.search("<KeyInfo>.*</KeyInfo>", template)[0]
    (folder / "template.xml").write_text(
        template.replace(key_info, "<KeyInfo><KeyName>k</KeyName></KeyInfo>")
    )
    command = ["xmlsec1", "--sign", "--privkey-pem:k", "key.pem", "--id-attr:Id", "SignedProperties"]
    command += ["--url-map:paczka.tar", "paczka.tar", "template.xml"]
    signed = subprocess.run(command, cwd=folder, capture_output=True, check=True).stdout
    return re.sub(b"<KeyInfo>.*</KeyInfo>", key_info.encode(), signed)


@pytest.mark.parametrize("method", ["rsa-sha256", "rsa-sha512", "ecdsa-sha384"])
@pytest.mark.parametrize(
    "c14n",
    [
        INCLUSIVE,
        INCLUSIVE + "#WithComments",
        "http://www.w3.org/2001/10/xml-exc-c14n#",
        "http://www.w3.org/2006/12/xml-c14n11",
    ],
)
def test_a_signature_made_by_xmlsec_verifies(tmp_path, method, c14n):
    signature = verify_signature(sign(tmp_path, method, c14n), sha256=SHA256)
    assert signature == Signature("Żaneta Łoś", "Test CA")


def test_another_digest_is_checked_against_the_package_itself(tmp_path):
    signed = sign(tmp_path, digest=ENC + "sha512")
    assert verify_signature(signed, sha256=SHA256, open_package=lambda: io.BytesIO(PACKAGE)).signer
    with pytest.raises(FormatError):
        verify_signature(signed, sha256=SHA256, open_package=lambda: io.BytesIO(b"another"))
    with pytest.raises(FormatError):
        verify_signature(signed, sha256=SHA256)


def test_every_change_is_refused_with_its_cause(tmp_path):
    signed = sign(tmp_path)
    other = hashlib.sha256(b"another")
    digests = [base64.b64encode(digest) for digest in (bytes.fromhex(SHA256), other.digest())]
    impostor = b"<X509Certificate>" + base64.b64encode(certificate_of(key_of("rsa"), "Someone Else"))
    refused = [
        (signed, other.hexdigest(), "digest differs"),
        (signed.replace(*digests), other.hexdigest(), "does not verify"),
        (signed.replace(b"<SignatureValue>", b"<SignatureValue>A"), SHA256, "does not verify"),
        (signed.replace(b"2026-03", b"2025-03"), SHA256, "changed after signing"),
        (signed.replace(b"<Object>", b'<Object Id="P">'), SHA256, "changed after signing"),
        (re.sub(b"<X509Certificate>[^<]*", impostor, signed), SHA256, "certificate"),
        (sign(tmp_path, properties=""), SHA256, "does not cover"),
        (sign(tmp_path, digest="http://www.w3.org/2000/09/xmldsig#sha1"), SHA256, "sha1"),
        (b"<a/>", SHA256, "no XML signature"),
        (b"0\x82", SHA256, "XML"),
    ]
    for data, sha256, cause in refused:
        with language("en"), pytest.raises(FormatError, match=cause):
            verify_signature(data, sha256=sha256)
