"""Points Django at one database or another."""

from django.conf import settings
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.db import connections

from radiojudge.portal.settings import database

SECRET = "a secret for tests only, long and varied enough: 0123456789"


def use_database(data, url):
    connections.close_all()
    (data / "secret-key").write_text(SECRET, encoding="ascii")
    settings.DATA, settings.SECRET_KEY = data, SECRET
    settings.ALLOWED_HOSTS = ["testserver"]
    settings.PASSWORD_HASHERS = ["portal.databases.QuickHasher"]
    connections.settings["default"] = connections.configure_settings({"default": database(data, url)})["default"]
    connections["default"] = connections.create_connection("default")


class QuickHasher(PBKDF2PasswordHasher):
    """A real server can check its hashes too, since each names its own number of rounds."""

    iterations = 10
