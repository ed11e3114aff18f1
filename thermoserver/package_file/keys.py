"""The key that signs packages, and the public keys that name a signer."""

import hashlib
import os
import re
import tempfile
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.asymmetric.types import PublicKeyTypes
from cryptography.hazmat.primitives.serialization import Encoding, PrivateFormat, PublicFormat, pkcs12

from calculators.errors import InputError

LONGEST_NAME = 64
"""Bytes, by X.509."""
_LIFETIME = timedelta(days=50 * 365)
_CLOCK_SKEW = timedelta(days=1)
_FEWEST_RSA_BITS = 2048
_PEM = b"-----BEGIN "
_PRIVATE_PEM = re.compile(rb"-----BEGIN ([A-Z ]*)PRIVATE KEY-----.*?-----END \1PRIVATE KEY-----", re.DOTALL)
_UNREADABLE = (ValueError, TypeError, UnsupportedAlgorithm)


@dataclass(frozen=True)
class Signer:
    key: str
    """Its `fingerprint`. Unlike the name, nobody can choose it."""
    name: str
    issuer: str
    """Empty if the certificate vouches for itself."""

    @classmethod
    def of(cls, certificate: x509.Certificate) -> "Signer":
        issuer = "" if certificate.issuer == certificate.subject else _in_words(certificate.issuer)
        return cls(fingerprint(certificate.public_key()), _in_words(certificate.subject), issuer)


@dataclass(frozen=True)
class SigningKey:
    private: ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey = field(repr=False)
    certificate: x509.Certificate
    chain: tuple[x509.Certificate, ...] = ()

    @property
    def signer(self) -> Signer:
        return Signer.of(self.certificate)

    @property
    def certificate_text(self) -> str:
        return self.certificate.public_bytes(Encoding.PEM).decode()

    def require_valid(self) -> None:
        first, last = self.certificate.not_valid_before_utc, self.certificate.not_valid_after_utc
        if not first <= datetime.now(UTC) <= last:
            raise InputError(f"The signing certificate is valid only from {first:%Y-%m-%d} to {last:%Y-%m-%d}.")


def fingerprint(key: PublicKeyTypes) -> str:
    """SHA-256 of the public key in DER, so it outlasts the renewal of a certificate."""
    return hashlib.sha256(key.public_bytes(Encoding.DER, PublicFormat.SubjectPublicKeyInfo)).hexdigest()


def generate(name: str) -> SigningKey:
    """ECDSA on P-256, with a certificate that vouches for itself."""
    if not 0 < len(name.encode(errors="replace")) <= LONGEST_NAME or not name.isprintable():
        raise InputError(f"Must be printable text of 1 to {LONGEST_NAME} bytes.", "name")
    private, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    only_signs = x509.KeyUsage(True, True, *[False] * 7)
    certificate = (
        x509.CertificateBuilder(subject, subject, private.public_key(), x509.random_serial_number())
        .not_valid_before(now - _CLOCK_SKEW)
        .not_valid_after(now + _LIFETIME)
        .add_extension(only_signs, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(private.public_key()), critical=False)
        .sign(private, hashes.SHA256())
    )
    return SigningKey(private, certificate)


def save(key: SigningKey, file: Path) -> None:
    """Readable by this account alone, and renamed when whole."""
    with tempfile.NamedTemporaryFile(dir=file.parent, suffix=".part", delete=False) as part:
        part.write(key.private.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, serialization.NoEncryption()))
        part.write(key.certificate_text.encode())
        part.flush()
        os.fsync(part.fileno())
    Path(part.name).replace(file)


def load(file: Path, password: str = "") -> SigningKey:
    """PKCS #12, or PEM with the key, its certificate and those of its issuers."""
    content = _read(file, "signing key")
    try:
        private, certificates = _from_pem(content, password) if _PEM in content else _from_pkcs12(content, password)
    except _UNREADABLE:
        raise InputError(
            f"The signing key {file} cannot be opened. It must be PKCS #12, or PEM with a private key and its "
            "certificate. If it has a password, set THERMOSERVER_SIGNING_PASSWORD to it."
        ) from None
    is_rsa = isinstance(private, rsa.RSAPrivateKey) and private.key_size >= _FEWEST_RSA_BITS
    if not (is_rsa or isinstance(private, ec.EllipticCurvePrivateKey)):
        raise InputError(f"The signing key {file} must be ECDSA, or RSA of at least {_FEWEST_RSA_BITS} bits.")
    assert isinstance(private, ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey)
    own = [each for each in certificates if fingerprint(each.public_key()) == fingerprint(private.public_key())]
    if not own:
        raise InputError(f"The signing key {file} holds no certificate of its own private key.")
    latest = max(own, key=lambda each: each.not_valid_after_utc)
    return SigningKey(private, latest, tuple(each for each in certificates if each not in own))


def fingerprints_in(file: Path) -> set[str]:
    """Of the certificates, or the public key, in PEM or DER."""
    content = _read(file, "key")
    with suppress(*_UNREADABLE):
        return {fingerprint(each.public_key()) for each in x509.load_pem_x509_certificates(content)}
    with suppress(*_UNREADABLE):
        return {fingerprint(x509.load_der_x509_certificate(content).public_key())}
    for read in (serialization.load_pem_public_key, serialization.load_der_public_key):
        with suppress(*_UNREADABLE):
            return {fingerprint(read(content))}
    raise InputError(f"{file} holds no certificate or public key. `thermoserver key export FILE` writes one.")


def _from_pem(content: bytes, password: str) -> tuple[object, list[x509.Certificate]]:
    block = found[0] if (found := _PRIVATE_PEM.search(content)) else b""
    private = serialization.load_pem_private_key(block, os.fsencode(password) if b"ENCRYPTED" in block else None)
    return private, x509.load_pem_x509_certificates(content)


def _from_pkcs12(content: bytes, password: str) -> tuple[object, list[x509.Certificate]]:
    private, certificate, others = pkcs12.load_key_and_certificates(content, os.fsencode(password) or None)
    return private, [*filter(None, [certificate]), *others]


def _read(file: Path, what: str) -> bytes:
    try:
        return file.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read the {what} {file}: {error.strerror}.") from None


def _in_words(name: x509.Name) -> str:
    wanted = (x509.NameOID.COMMON_NAME, x509.NameOID.ORGANIZATION_NAME)
    parts = [str(each.value) for oid in wanted for each in name.get_attributes_for_oid(oid)]
    return ", ".join(dict.fromkeys(parts)) or name.rfc4514_string()
