from datetime import UTC, datetime
from ipaddress import ip_address

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from portal.factories import DAY, a_contest
from portal.mail.letters import a_mailbox
from portal.mail.servers import Post


@pytest.fixture(scope="session")
def certificate(tmp_path_factory):
    """For 127.0.0.1, with its key. Nobody trusts it unless SSL_CERT_FILE names it."""
    key, name = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string("CN=example.org")
    now, folder = datetime.now(UTC), tmp_path_factory.mktemp("certificate")
    signed = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, now - DAY, now + DAY)
        .add_extension(x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))]), critical=False)
        .sign(key, SHA256())
    )
    (folder / "certificate.pem").write_bytes(signed.public_bytes(Encoding.PEM))
    (folder / "key.pem").write_bytes(key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption()))
    return folder / "certificate.pem", folder / "key.pem"


@pytest.fixture
def post(certificate, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate[0]))
    # Else pymap asks the network for this computer's name.
    monkeypatch.setenv("FQDN", "example.org")
    with Post(*certificate) as running:
        yield running


@pytest.fixture
def box(portal, post):
    return a_mailbox(a_contest(), post)
