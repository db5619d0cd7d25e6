"""Keeps a mailbox's password out of the database's copies: it is encrypted under the portal's secret key."""

from base64 import urlsafe_b64encode

from cryptography.fernet import Fernet, InvalidToken
from django.utils.crypto import salted_hmac

from radiojudge.texts import InputError, message


def seal(password: str) -> str:
    return _cipher().encrypt(password.encode()).decode()


def unseal(sealed: str) -> str:
    try:
        return _cipher().decrypt(sealed).decode()
    except InvalidToken:
        raise InputError(message("mail.password_is_lost")) from None


def _cipher() -> Fernet:
    return Fernet(urlsafe_b64encode(salted_hmac("radiojudge.mail.password", "", algorithm="sha256").digest()))
