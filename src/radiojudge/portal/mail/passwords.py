"""Keeps a mailbox's password from whoever has the database but not the data folder's secret key."""

import secrets
from hashlib import shake_256

from django.core.signing import BadSignature, Signer
from django.utils.crypto import salted_hmac

from radiojudge.texts import InputError, message

_PURPOSE = "radiojudge.mail.password"
# So that the stored text does not tell the password's length.
_BLOCK = 64


def seal(password: str) -> str:
    """Python has no cipher, so this is a SHAKE-256 key stream under a random nonce, signed."""
    nonce, plain = secrets.token_hex(16), password.encode()
    padded = plain + bytes(-len(plain) % _BLOCK)
    return Signer(salt=_PURPOSE).sign(f"{nonce}.{_masked(padded, nonce).hex()}")


def unseal(sealed: str) -> str:
    try:
        nonce, masked = Signer(salt=_PURPOSE).unsign(sealed).split(".")
    except BadSignature:
        raise InputError(message("mail.password_is_lost")) from None
    return _masked(bytes.fromhex(masked), nonce).rstrip(b"\0").decode()


def _masked(data: bytes, nonce: str) -> bytes:
    stream = shake_256(salted_hmac(_PURPOSE, nonce, algorithm="sha256").digest()).digest(len(data))
    return bytes(one ^ other for one, other in zip(data, stream, strict=True))
