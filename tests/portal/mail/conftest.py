import pytest
from portal.factories import a_contest
from portal.mail.letters import a_mailbox
from portal.mail.servers import Post, a_certificate


@pytest.fixture(scope="session")
def certificate(tmp_path_factory):
    return a_certificate(tmp_path_factory.mktemp("certificate"))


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
