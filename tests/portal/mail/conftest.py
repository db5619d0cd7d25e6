import shutil
import subprocess

import pytest
from building import give_up
from portal.factories import a_contest
from portal.mail.letters import a_mailbox
from portal.mail.servers import Post


@pytest.fixture(scope="session")
def certificate(tmp_path_factory):
    """For 127.0.0.1, with its key. Nobody trusts it unless SSL_CERT_FILE names it."""
    if not shutil.which("openssl"):
        give_up("openssl is not found, and the mail servers need a certificate. Install it, or put it on PATH.")
    folder = tmp_path_factory.mktemp("certificate")
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=example.org"
    command += " -addext subjectAltName=IP:127.0.0.1 -out certificate.pem -keyout key.pem"
    subprocess.run(command.split(), cwd=folder, capture_output=True, check=True)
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
