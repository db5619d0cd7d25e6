"""Django's settings, all from the environment. docs/deployment.md lists the variables."""

import os
from pathlib import Path
from urllib.parse import urlsplit

import dj_database_url

HERE = Path(__file__).parent
DATA = Path(os.environ.get("RADIOJUDGE_DATA") or Path.home() / "radiojudge-data").resolve()
# Where visitors find the portal, if that is not the address that it listens on.
PUBLIC_URL = os.environ.get("RADIOJUDGE_URL", "").rstrip("/")
SECRET_FILE = DATA / "secret-key"
SECRET_KEY = SECRET_FILE.read_text(encoding="ascii").strip() if SECRET_FILE.is_file() else ""
PLUGINS = sorted(path.parent.name for path in HERE.glob("*/apps.py"))


def database(data: Path, url: str) -> dict[str, object]:
    if url:
        return dict(dj_database_url.parse(url, conn_max_age=60, conn_health_checks=True))
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": data / "portal.sqlite3",
        "CONN_MAX_AGE": 60,
        "OPTIONS": {
            # FULL, because a receipt promises that the log is on the disk.
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
            # Writers queue at the start of a transaction, rather than fail in the middle of it.
            "transaction_mode": "IMMEDIATE",
            "timeout": 60,
        },
    }


DATABASES = {"default": database(DATA, os.environ.get("DATABASE_URL", ""))}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
ROOT_URLCONF = "radiojudge.portal.urls"
INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "radiojudge.portal",
    *(f"radiojudge.portal.{name}" for name in PLUGINS),
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "radiojudge.portal.middleware.PortalMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.jinja2.Jinja2",
        "DIRS": [HERE / name / "templates" for name in (".", *PLUGINS)],
        "OPTIONS": {"environment": "radiojudge.portal.templating.environment"},
    }
]
STATIC_URL = "/static/"
STATICFILES_DIRS = [("site", HERE.parent / "publish" / "site" / "assets")]
# Served straight from the package, so that there is nothing to collect.
WHITENOISE_USE_FINDERS = True

LANGUAGES = [("en", "English"), ("ru", "Русский")]
LANGUAGE_CODE = "ru" if os.environ.get("RADIOJUDGE_LANG", "").startswith("ru") else "en"
TIME_ZONE = "UTC"

AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
CSRF_FAILURE_VIEW = "radiojudge.portal.views.errors.stale_form"
# Each route has a limit of its own; these only have to let a pasted log and a club's files through.
DATA_UPLOAD_MAX_MEMORY_SIZE = 22 * 2**20
DATA_UPLOAD_MAX_NUMBER_FILES = 250

_LOOPBACK = ["localhost", "127.0.0.1", "[::1]"]
_host = os.environ.get("RADIOJUDGE_HOST", "localhost")
if PUBLIC_URL:
    ALLOWED_HOSTS = [urlsplit(PUBLIC_URL).hostname or "", *_LOOPBACK]
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
else:
    # A laptop in a field is reached by whatever address the router gave it.
    ALLOWED_HOSTS = _LOOPBACK if _host in (*_LOOPBACK, "::1") else ["*"]
if PUBLIC_URL.startswith("https:"):
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_SSL_HOST = urlsplit(PUBLIC_URL).netloc
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"timed": {"format": "%(asctime)s %(levelname)s %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "timed"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    # Refusals are routine, and their paths may hold private links.
    "loggers": {name: {"level": "ERROR"} for name in ("django", "waitress.queue")},
}
