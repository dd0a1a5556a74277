"""Verify a detached XAdES signature over a package. Whether the certificate is trusted is not judged."""

import base64
import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import IO, Any

from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa, utils
from lxml import etree

from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.safe_xml import parse_xml
from formats.text import single_line

MAX_SIGNATURE_BYTES = 10_000_000
MAX_REFERENCES = 50

_DS = "{http://www.w3.org/2000/09/xmldsig#}"
_XML = "{http://www.w3.org/XML/1998/namespace}"
_MORE = "http://www.w3.org/2001/04/xmldsig-more#"
_HASHES: dict[str, Any] = {"sha256": hashes.SHA256, "sha384": hashes.SHA384, "sha512": hashes.SHA512}
_DIGESTS = {
    "http://www.w3.org/2001/04/xmlenc#sha256": "sha256",
    _MORE + "sha384": "sha384",
    "http://www.w3.org/2001/04/xmlenc#sha512": "sha512",
}
# Signing programs still name the certificate by its SHA-1. It is accepted for nothing else.
_CERTIFICATE_DIGESTS = _DIGESTS | {"http://www.w3.org/2000/09/xmldsig#sha1": "sha1"}
_METHODS = {f"{_MORE}{kind}-{name}": (kind, name) for kind in ("rsa", "ecdsa") for name in _HASHES} | {
    f"http://www.w3.org/2007/05/xmldsig-more#{name}-rsa-MGF1": ("pss", name) for name in _HASHES
}
_C14N_10 = "http://www.w3.org/TR/2001/REC-xml-c14n-20010315"
_C14N_11 = "http://www.w3.org/2006/12/xml-c14n11"
_C14N_EXCLUSIVE = "http://www.w3.org/2001/10/xml-exc-c14n"
# The xml: attributes that an element takes from its ancestors.
_INHERITED = {_C14N_10: ("lang", "space", "base", "id"), _C14N_11: ("lang", "space"), _C14N_EXCLUSIVE: ()}


class SignatureError(FormatError):
    """A signature that is refused."""


@dataclass(frozen=True)
class Signature:
    signer: str
    issuer: str


def _child(parent: etree._Element, path: str) -> etree._Element:
    found = parent.findall(path)
    if len(found) != 1:
        message = _("This is not a XAdES signature: it must have exactly one “%(name)s”.")
        raise SignatureError(message % {"name": path.rpartition("}")[2]})
    return found[0]


def _unsupported(algorithm: str) -> SignatureError:
    message = _("The signature uses %(name)s, which is not accepted. Sign again with SHA-256.")
    return SignatureError(message % {"name": algorithm[:200]})


def _algorithm(parent: etree._Element, name: str, known: dict[str, Any]) -> Any:
    algorithm = _child(parent, _DS + name).get("Algorithm", "")
    if algorithm not in known:
        raise _unsupported(algorithm)
    return known[algorithm]


def _binary(element: etree._Element) -> bytes:
    return base64.b64decode(element.text or "")


def _canonical(element: etree._Element, method: etree._Element | None, *, comments: bool) -> bytes:
    algorithm = _C14N_10 if method is None else method.get("Algorithm", "")
    family, _hash, variant = algorithm.partition("#")
    if family not in _INHERITED:
        raise _unsupported(algorithm)
    # lxml canonicalises an inner element's default namespace wrongly, so it is made a document first.
    alone = parse_xml(etree.tostring(element, with_tail=False))
    for ancestor in element.iterancestors():
        for name in (_XML + name for name in _INHERITED[family]):
            if name in ancestor.attrib and name not in alone.attrib:
                alone.set(name, ancestor.attrib[name])
    listed = None if method is None else method.find("{*}InclusiveNamespaces")
    return etree.tostring(
        alone,
        method="c14n",
        exclusive=family == _C14N_EXCLUSIVE,
        with_comments=comments and variant == "WithComments",
        inclusive_ns_prefixes=None if listed is None else listed.get("PrefixList", "").split(),
    )


def _matches(holder: etree._Element, data: bytes, known: dict[str, str]) -> bool:
    digest = hashlib.new(_algorithm(holder, "DigestMethod", known), data).digest()
    return digest == _binary(_child(holder, _DS + "DigestValue"))


def _verified_target(reference: etree._Element) -> etree._Element:
    # Two elements with one id would let unsigned content pass for signed.
    targets: Any = reference.xpath("//*[@Id=$id or @ID=$id or @id=$id]", id=reference.get("URI", "")[1:])
    transforms = reference.findall(f"{_DS}Transforms/{_DS}Transform")
    if len(transforms) > 1:
        raise _unsupported(transforms[0].get("Algorithm", ""))
    if len(targets) == 1:
        data = _canonical(targets[0], transforms[0] if transforms else None, comments=False)
        if _matches(reference, data, _DIGESTS):
            return targets[0]
    raise SignatureError(_("The signature's signed properties were changed after signing."))


def _certificate(signature: etree._Element, properties: etree._Element) -> x509.Certificate:
    """The certificate that the signed properties name first: any others are its issuers."""
    named = next(properties.iterfind("{*}*/{*}Cert/{*}CertDigest"), None)
    for element in signature.iterfind(f"{_DS}KeyInfo/{_DS}X509Data/{_DS}X509Certificate"):
        if named is not None and _matches(named, _binary(element), _CERTIFICATE_DIGESTS):
            return x509.load_der_x509_certificate(_binary(element))
    raise SignatureError(_("The signature does not hold the certificate that it names as the signer's."))


def _verify_value(signature: etree._Element, info: etree._Element, certificate: x509.Certificate) -> None:
    kind, name = _algorithm(info, "SignatureMethod", _METHODS)
    signed = _canonical(info, _child(info, _DS + "CanonicalizationMethod"), comments=True)
    value, key = _binary(_child(signature, _DS + "SignatureValue")), certificate.public_key()
    digest = _HASHES[name]()
    if kind == "ecdsa" and isinstance(key, ec.EllipticCurvePublicKey):
        r, s = value[: len(value) // 2], value[len(value) // 2 :]
        key.verify(utils.encode_dss_signature(int.from_bytes(r), int.from_bytes(s)), signed, ec.ECDSA(digest))
    elif kind != "ecdsa" and isinstance(key, rsa.RSAPublicKey):
        pss = padding.PSS(padding.MGF1(digest), padding.PSS.DIGEST_LENGTH)
        key.verify(value, signed, pss if kind == "pss" else padding.PKCS1v15(), digest)
    else:
        raise InvalidSignature


def _name(name: x509.Name) -> str:
    common = name.get_attributes_for_oid(x509.NameOID.COMMON_NAME)
    return single_line(str(common[0].value) if common else name.rfc4514_string())


def _verify(signature: etree._Element, package_digest: Callable[[str], bytes]) -> Signature:
    info = _child(signature, _DS + "SignedInfo")
    signed = _child(signature, _DS + "Object/{*}QualifyingProperties/{*}SignedProperties")
    properties = _child(signed, "{*}SignedSignatureProperties")
    certificate = _certificate(signature, properties)
    _verify_value(signature, info, certificate)

    references = info.findall(_DS + "Reference")
    inner = [reference for reference in references if reference.get("URI", "").startswith("#")]
    if signed not in [_verified_target(reference) for reference in inner]:
        raise SignatureError(_("The signature does not cover its signed properties."))
    if not any(
        _binary(_child(reference, _DS + "DigestValue"))
        == package_digest(_algorithm(reference, "DigestMethod", _DIGESTS))
        for reference in references
        if reference not in inner and reference.find(f"{_DS}Transforms/{_DS}Transform") is None
    ):
        raise SignatureError(_("This is not a detached signature of this package: its digest differs."))
    return Signature(_name(certificate.subject), _name(certificate.issuer))


def verify_signature(
    data: bytes, *, sha256: str, open_package: Callable[[], IO[bytes]] | None = None
) -> Signature:
    """Raise `FormatError` unless every signature in the file verifies; return the first one's details.

    `sha256` is the package's, in hex. `open_package` is read only if the signer chose another digest.
    """

    @cache
    def package_digest(name: str) -> bytes:
        if name == "sha256":
            return bytes.fromhex(sha256)
        if open_package is None:
            raise _unsupported(name)
        digest = hashlib.new(name)
        with open_package() as stream:
            while chunk := stream.read(1 << 20):
                digest.update(chunk)
        return digest.digest()

    root = parse_xml(data, max_bytes=MAX_SIGNATURE_BYTES)
    signatures = [root] if root.tag == _DS + "Signature" else root.findall(_DS + "Signature")
    if not signatures:
        raise SignatureError(_("The file holds no XML signature. Choose XAdES, detached, when signing."))
    if len(root.findall(f".//{_DS}SignedInfo/{_DS}Reference")) > MAX_REFERENCES:
        raise SignatureError(
            _("The signature has more than %(limit)s references.") % {"limit": MAX_REFERENCES}
        )
    try:
        verified = [_verify(signature, package_digest) for signature in signatures]
    except FormatError:
        raise
    except (InvalidSignature, UnsupportedAlgorithm, x509.InvalidVersion, etree.C14NError, ValueError):
        raise SignatureError(_("The signature does not verify: it is damaged or was changed.")) from None
    return verified[0]
