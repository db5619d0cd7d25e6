"""A real IMAP server and a real SMTP server on loopback, in a thread of this process."""

import asyncio
import email
import email.policy
import imaplib
import ssl
import threading
from argparse import Namespace
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address

from aiosmtpd.smtp import SMTP, AuthResult
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from proxyprotocol.reader import ProxyProtocolReader
from pymap.backend.dict import DictBackend
from pymap.imap import IMAPServer
from pysasl.hashing import Cleartext

ROBOT, PASSWORD = "logs@example.org", 'an "app" password'


def a_certificate(folder):
    """For 127.0.0.1, with its key. Nobody trusts it unless SSL_CERT_FILE names it."""
    key, name = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string("CN=example.org")
    now, day = datetime.now(UTC), timedelta(days=1)
    signed = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
        .add_extension(x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))]), critical=False)
        .sign(key, SHA256())
    )
    (folder / "certificate.pem").write_bytes(signed.public_bytes(Encoding.PEM))
    (folder / "key.pem").write_bytes(key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption()))
    return folder / "certificate.pem", folder / "key.pem"


class Post:
    """Each server has a port for each kind of encryption: `ports["imap", "tls"]`."""

    def __init__(self, certificate, key):
        self.tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        self.tls.load_cert_chain(certificate, key)
        self.ports, self.envelopes, self._servers = {}, [], []
        # What the SMTP server says to a recipient, and to a letter.
        self.on_recipient = self.on_letter = "250 OK"

    def __enter__(self):
        self._loop = asyncio.new_event_loop()
        self._loop.set_exception_handler(lambda *_: None)
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        self._run(self._start())
        self.webmail = imaplib.IMAP4("127.0.0.1", self.ports["imap", "none"], timeout=30)
        self.webmail.login(ROBOT, PASSWORD)
        return self

    def __exit__(self, *failure):
        self.webmail.logout()
        self._run(self._stop())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def _run(self, work):
        asyncio.run_coroutine_threadsafe(work, self._loop).result(30)

    async def _start(self):
        account = {"demo_data": False, "demo_user": ROBOT, "demo_password": PASSWORD}
        arguments = Namespace(host=None, port=0, debug=False, cert=None, key=None, tls=True, proxy_protocol=None)
        vars(arguments).update(account)
        backend, config = await DictBackend.init(arguments, hash_context=Cleartext(), ssl_context=self.tls)
        self._boxes = config.set_cache
        imap = ProxyProtocolReader(config.proxy_protocol).get_callback(IMAPServer(backend.login, config))
        for kind in ("none", "starttls", "tls"):
            place = {"host": "127.0.0.1", "port": 0, "ssl": self.tls if kind == "tls" else None}
            servers = {
                "imap": await asyncio.start_server(imap, **place),
                "smtp": await self._loop.create_server(lambda kind=kind: self._smtp(kind), **place),
            }
            self._servers += servers.values()
            self.ports |= {(name, kind): server.sockets[0].getsockname()[1] for name, server in servers.items()}

    async def _stop(self):
        for server in self._servers:
            server.close()
        await asyncio.sleep(0.02)
        others = asyncio.all_tasks() - {asyncio.current_task()}
        for task in others:
            task.cancel()
        await asyncio.gather(*others, return_exceptions=True)

    def _smtp(self, kind):
        def authenticate(server, session, envelope, mechanism, given):
            return AuthResult(success=given == (ROBOT.encode(), PASSWORD.encode()), handled=False)

        starts = kind == "starttls"
        tls = {"tls_context": self.tls if starts else None, "require_starttls": starts, "auth_require_tls": starts}
        return SMTP(self, hostname="example.org", authenticator=authenticate, **tls)

    async def handle_RCPT(self, server, session, envelope, address, options):
        envelope.rcpt_tos.append(address)
        return self.on_recipient if session.authenticated else "530 Sign in first"

    async def handle_DATA(self, server, session, envelope):
        if self.on_letter.startswith("250"):
            self.envelopes.append(envelope)
        return self.on_letter

    @property
    def answers(self):
        return [email.message_from_bytes(one.content, policy=email.policy.default) for one in self.envelopes]

    def deliver(self, raw, at=None, folder="INBOX"):
        status, said = self.webmail.append(folder, None, at or datetime.now(UTC), raw)
        assert status == "OK", said

    def rebuild(self):
        """As after a provider's move: an empty box, with another UIDVALIDITY and UIDs from the start."""
        self.webmail.logout()
        self._boxes.clear()
        self.webmail = imaplib.IMAP4("127.0.0.1", self.ports["imap", "none"], timeout=30)
        self.webmail.login(ROBOT, PASSWORD)
