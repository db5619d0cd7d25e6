"""Signs in to a mailbox's two servers. Whatever goes wrong with them becomes an InputError in plain words."""

import imaplib
import smtplib
import socket
import ssl
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from radiojudge.portal.mail.models import Mailbox
from radiojudge.portal.mail.passwords import unseal
from radiojudge.texts import InputError, Message, message, printable
from radiojudge.texts.system import cause_of

TIMEOUT_SECONDS = 30


@contextmanager
def imap_session(box: Mailbox) -> Iterator[imaplib.IMAP4]:
    password = unseal(box.sealed_password)
    with _in_plain_words(f"{box.imap_host}:{box.imap_port}", password):
        session = (
            imaplib.IMAP4_SSL(box.imap_host, box.imap_port, ssl_context=_verifying(), timeout=TIMEOUT_SECONDS)
            if box.imap_security == "tls"
            else imaplib.IMAP4(box.imap_host, box.imap_port, timeout=TIMEOUT_SECONDS)
        )
        try:
            if box.imap_security == "starttls":
                session.starttls(_verifying())
            try:
                session.login(quoted(box.login), password)
            except imaplib.IMAP4.abort:
                raise
            except imaplib.IMAP4.error as error:
                raise _NotLetIn(*error.args) from None
            yield session
            with suppress(OSError, imaplib.IMAP4.error):
                session.logout()
        finally:
            with suppress(OSError):
                session.shutdown()


@contextmanager
def smtp_session(box: Mailbox) -> Iterator[smtplib.SMTP]:
    # Not the computer's own name, which on Windows may be in Cyrillic.
    password, our_name = unseal(box.sealed_password), box.address.rpartition("@")[2]
    with _in_plain_words(f"{box.smtp_host}:{box.smtp_port}", password):
        session = (
            smtplib.SMTP_SSL(box.smtp_host, box.smtp_port, our_name, timeout=TIMEOUT_SECONDS, context=_verifying())
            if box.smtp_security == "tls"
            else smtplib.SMTP(box.smtp_host, box.smtp_port, our_name, timeout=TIMEOUT_SECONDS)
        )
        try:
            if box.smtp_security == "starttls":
                session.starttls(context=_verifying())
            session.ehlo_or_helo_if_needed()
            # A relay on the same computer asks for no password.
            if session.has_extn("auth"):
                session.login(box.login, password)
            yield session
            with suppress(OSError):
                session.quit()
        finally:
            session.close()


def quoted(word: str) -> str:
    """For an IMAP command; imaplib quotes only passwords."""
    return '"' + word.replace("\\", "\\\\").replace('"', '\\"') + '"'


def servers_words(*said: object) -> str:
    text = " ".join(part.decode(errors="replace") if isinstance(part, bytes) else str(part) for part in said)
    return printable(text)[:300]


def _verifying() -> ssl.SSLContext:
    """Left to themselves, imaplib and smtplib take any certificate."""
    return ssl.create_default_context()


class _NotLetIn(imaplib.IMAP4.error):
    pass


@contextmanager
def _in_plain_words(server: str, password: str) -> Iterator[None]:
    try:
        yield
    except (OSError, imaplib.IMAP4.error) as error:
        said = servers_words(*error.args).replace(password, "***")
        raise InputError(message("mail.trouble", server=server, cause=_cause(error, said))) from None


def _cause(error: BaseException, said: str) -> Message:
    # Both libraries wrap the socket's own error in theirs.
    if isinstance(error, smtplib.SMTPServerDisconnected | imaplib.IMAP4.abort) and error.__context__:
        error = error.__context__
    match error:
        case _NotLetIn() | smtplib.SMTPAuthenticationError():
            return message("mail.cause_password", said=said)
        case ssl.SSLCertVerificationError():
            return message("mail.cause_certificate", said=error.verify_message)
        case ssl.SSLError():
            return message("mail.cause_tls")
        case socket.gaierror():
            return message("mail.cause_no_host")
        case TimeoutError():
            return message("mail.cause_silence", seconds=TIMEOUT_SECONDS)
        case ConnectionRefusedError():
            return message("mail.cause_closed_port")
        case ConnectionError() | smtplib.SMTPServerDisconnected():
            return message("mail.cause_hung_up")
        case OSError() if not isinstance(error, smtplib.SMTPException):
            return message("mail.cause_network", cause=cause_of(error))
    return message("mail.cause_refusal", said=said)
