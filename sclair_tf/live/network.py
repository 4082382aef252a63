"""What a phone needs to reach us: this computer's address, and HTTPS."""

import datetime
import ipaddress
import ssl
import tempfile
from collections.abc import Sequence
from pathlib import Path

import ifaddr
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from sclair_edge import SclairError

CERTIFICATE_DAYS = 360
_VIRTUAL = ("docker", "br-", "veth", "virbr", "vmnet", "vbox", "tun", "utun", "tap", "wg", "bridge")


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def own_addresses() -> list[str]:
    """This computer's IPv4 addresses, the likeliest to be on the phone's Wi-Fi first."""
    ranked = []
    for adapter in ifaddr.get_adapters():
        name = adapter.nice_name.lower()
        for address in (ipaddress.IPv4Address(ip.ip) for ip in adapter.ips if ip.is_IPv4):
            if not address.is_loopback and not address.is_link_local:
                virtual = name.startswith(_VIRTUAL) or "virtual" in name
                ranked.append((virtual, not address.is_private, str(address)))
    return [address for *_, address in sorted(ranked, key=lambda entry: entry[:2])]


def tls_from(certificate: Path, key: Path | None) -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    try:
        context.load_cert_chain(certificate, key, password=lambda: b"")
    except OSError as error:
        raise SclairError(
            f"{certificate}: is no certificate with its key ({error.strerror or error}); "
            "pass unencrypted PEM files as --cert and --key"
        ) from error
    return context


def self_signed(hosts: Sequence[str]) -> tuple[ssl.SSLContext, str]:
    """A certificate for this run alone, and its SHA-256 fingerprint."""
    return tls_of(new_pem(hosts))


def new_pem(hosts: Sequence[str]) -> bytes:
    """A self-signed certificate, and its key."""
    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, "sclair live")])
    now = datetime.datetime.now(datetime.timezone.utc)
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number())
        .not_valid_before(now - datetime.timedelta(days=1))
        .not_valid_after(now + datetime.timedelta(days=CERTIFICATE_DAYS))
        .add_extension(x509.SubjectAlternativeName(list(map(_subject, hosts))), critical=False)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    secret = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    return certificate.public_bytes(pem) + secret


def tls_of(pem: bytes) -> tuple[ssl.SSLContext, str]:
    """From a certificate with its key; also gives its SHA-256 fingerprint."""
    certificate = x509.load_pem_x509_certificate(pem)
    # The ssl module loads keys from files only.
    with tempfile.TemporaryDirectory() as private:
        path = Path(private) / "live.pem"
        path.write_bytes(pem)
        return tls_from(path, None), certificate.fingerprint(hashes.SHA256()).hex(":").upper()


def _subject(host: str) -> x509.GeneralName:
    try:
        return x509.IPAddress(ipaddress.ip_address(host))
    except ValueError:
        return x509.DNSName(host.encode("idna").decode())
