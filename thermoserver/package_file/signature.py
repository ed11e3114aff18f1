"""The PAdES signature of a PDF. Neither making nor checking it asks a time server or a certificate authority."""

import zlib
from collections.abc import Iterable
from typing import IO, NamedTuple

from asn1crypto import keys as asn1_keys
from asn1crypto import x509 as asn1_x509
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from pyhanko.pdf_utils import embed, generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import fields, signers
from pyhanko.sign.validation import SignatureCoverageLevel
from pyhanko.sign.validation.generic_cms import validate_sig_integrity
from pyhanko_certvalidator.registry import SimpleCertificateStore

from thermoserver.package_file import attachment
from thermoserver.package_file.keys import Signer, SigningKey

_EFFORT = 3


class Signature(NamedTuple):
    signer: Signer | None
    """None if even its certificate cannot be read."""
    is_intact: bool
    """The key signed the bytes that it covers."""
    covers_all: bool


def attach(writer: IncrementalPdfFileWriter, pieces: Iterable[bytes]) -> None:
    packer, packed, size = zlib.compressobj(_EFFORT), bytearray(), 0
    for piece in pieces:
        packed += packer.compress(piece)
        size += len(piece)
    packed += packer.flush()
    file = embed.EmbeddedFileObject(
        writer,
        {generic.NameObject("/Filter"): generic.NameObject("/FlateDecode")},
        encoded_data=packed,
        params=embed.EmbeddedFileParams(embed_size=False, embed_checksum=False),
        mime_type="application/json",
    )
    file[generic.NameObject("/DL")] = generic.NumberObject(size)
    about = "The inputs and results of this package's runs"
    spec = embed.FileSpec(attachment.NAME, attachment.NAME, embedded_data=file, description=about)
    embed.embed_file(writer, spec)


def sign(writer: IncrementalPdfFileWriter, key: SigningKey, reason: str, target: IO[bytes]) -> None:
    own, *issuers = (asn1_x509.Certificate.load(c.public_bytes(Encoding.DER)) for c in (key.certificate, *key.chain))
    private = key.private.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())
    signer = signers.SimpleSigner(
        own, asn1_keys.PrivateKeyInfo.load(private), SimpleCertificateStore.from_certs(issuers)
    )
    about = signers.PdfSignatureMetadata(
        field_name="Issued", md_algorithm="sha256", reason=reason, subfilter=fields.SigSeedSubFilter.PADES
    )
    signers.sign_pdf(writer, about, signer, output=target)


def first_signature(reader: PdfFileReader) -> Signature | None:
    """Whether to trust its certificate is left to the reader, who compares the key."""
    signer = None
    try:
        if not (found := reader.embedded_regular_signatures):
            return None
        first = found[0]
        signer = Signer.of(x509.load_der_x509_certificate(first.signer_cert.dump()))
        coverage = first.evaluate_signature_coverage()
        holds = all(validate_sig_integrity(first.signer_info, first.signer_cert, "data", first.compute_digest()))
    except Exception:  # a damaged signature fails in the many ways of three parsers
        return Signature(signer, is_intact=False, covers_all=False)
    is_intact = holds and coverage != SignatureCoverageLevel.UNCLEAR
    return Signature(signer, is_intact, coverage == SignatureCoverageLevel.ENTIRE_FILE)
