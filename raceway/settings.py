"""Settings, read from the environment. docs/running.md lists the variables."""

import os
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from pathlib import Path
from typing import cast

import environ
from django.core.exceptions import ImproperlyConfigured

from raceway import datadir, environment

# The solver's matrices are small. NumPy's own threads would only spin, on cores that other workers need.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

_text = environment.text

_package = Path(__file__).resolve().parent
# The wheel has templates, static files and translations inside the package; a checkout has them beside it.
_checkout = None if (_package / "templates").is_dir() else _package.parent
ASSET_DIR = _checkout or _package
DATA_DIR = datadir.prepare(_checkout)

DEBUG = environ.Env.parse_value(_text("DEBUG"), bool)
SECRET_KEY = _text("SECRET_KEY") or datadir.secret_key(DATA_DIR)

# Links in e-mails and documents start with this; without it, with the address of the request.
SITE_URL = _text("SITE_URL")
_host, _origin = environment.host_and_origin(SITE_URL)
ALLOWED_HOSTS = environment.items("ALLOWED_HOSTS", "localhost,127.0.0.1,[::1]") + _host
CSRF_TRUSTED_ORIGINS = environment.items("CSRF_TRUSTED_ORIGINS") + _origin
CSRF_FAILURE_VIEW = "raceway.errors.stale_form"

PRODUCTION = environment.flag("RACEWAY_PRODUCTION", _text("RACEWAY_PRODUCTION"))
if PRODUCTION:
    _hsts_seconds = environment.count("SECURE_HSTS_SECONDS", _text("SECURE_HSTS_SECONDS") or "31536000")
    vars().update(environment.production(SITE_URL, _text("SECRET_KEY"), DEBUG, _hsts_seconds))
TRUSTED_PROXIES = environment.count("TRUSTED_PROXIES", _text("TRUSTED_PROXIES") or f"{PRODUCTION:d}")
if TRUSTED_PROXIES:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
RATE_LIMITS = environment.rate_limits(_text("RATE_LIMITS"))
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        **{name: ["'none'"] for name in ("default-src", "object-src", "base-uri", "frame-ancestors")},
        **{
            name: ["'self'"] for name in ("script-src", "style-src", "font-src", "connect-src", "form-action")
        },
        "img-src": ["'self'", "data:"],
    }
}

if _url := environment.service_url("DATABASE_URL", _text("DATABASE_URL")):
    if _url.partition(":")[0] not in {"postgres", "postgresql", "sqlite"}:
        raise ImproperlyConfigured("DATABASE_URL must start with postgres://, postgresql:// or sqlite://.")
    _database = environ.Env.db_url_config(_url)
else:
    _database = {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "raceway.sqlite3"}
if _database["ENGINE"].endswith("sqlite3"):
    # Writers queue at BEGIN instead of failing halfway, and never block readers.
    _database["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 20,
        "init_command": "PRAGMA journal_mode=WAL",
    }
else:
    _database["OPTIONS"] = {"connect_timeout": 5, **_database.get("OPTIONS", {})}
DATABASES = {"default": {**_database, "CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
CACHES = {
    "default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"},
    "datasheets": {
        "BACKEND": "django.core.cache.backends.filebased.FileBasedCache",
        "LOCATION": DATA_DIR / "cache",
        "TIMEOUT": 24 * 3600,
        "OPTIONS": {"MAX_ENTRIES": 1000},
    },
}

# The API's browser needs Ninja's templates and static files. As an app it would slow every command.
_NINJA_DIR = Path(cast(str, cast(ModuleSpec, find_spec("ninja")).origin)).parent
INSTALLED_APPS = [
    "raceway",
    "catalog",
    "configurator",
    "orders",
    "raceway.apps.AdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django_countries",  # for its translations
    "django_htmx",
    "django_otp",
    "django_otp.plugins.otp_static",
    "django_otp.plugins.otp_totp",
    "django_tasks",
    "django_tasks_db",
    "template_partials",
]
MIDDLEWARE = [
    "raceway.middleware.health_first",
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "raceway.middleware.GZipText",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "raceway.middleware.english_api",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "orders.middleware.second_factor_first",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "raceway.errors.Unavailable",
    "raceway.errors.explained_405",
    "raceway.rates.Middleware",
    "catalog.history.middleware",
    "orders.middleware.whole_page_login",
    "raceway.held_forms.middleware",
]
ROOT_URLCONF = "raceway.urls"
WSGI_APPLICATION = "raceway.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSET_DIR / "templates", _NINJA_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "libraries": {"configurator": "configurator.web.tags"},
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "configurator.web.branding.context",
            ],
        },
    }
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]

AUTHENTICATION_BACKENDS = ["django.contrib.auth.backends.ModelBackend"]
OTP_TOTP_ISSUER = _host[0] if _host else "Raceway"  # the account's name in an authenticator app
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "account"
LOGOUT_REDIRECT_URL = "configure"

DEFAULT_FROM_EMAIL = environment.sender(_text("DEFAULT_FROM_EMAIL"))
_url = environment.service_url("EMAIL_URL", _text("EMAIL_URL"))
SENDS_MAIL = bool(_url)
if SENDS_MAIL:
    vars().update(environment.mail_server(_url))
    EMAIL_TIMEOUT = 30
    TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}
else:
    EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
    EMAIL_FILE_PATH = DATA_DIR / "mail"
    TASKS = {"default": {"BACKEND": "django_tasks.backends.immediate.ImmediateBackend"}}

# The quote editor posts about ten fields a line.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 25_000

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("de", "Deutsch")]
LOCALE_PATHS = [ASSET_DIR / "locale"]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LANGUAGE_COOKIE_SAMESITE = "Lax"
TIME_ZONE = environment.time_zone(_text("TIME_ZONE"))

# WhiteNoise serves the files where they lie, so there is no collectstatic step.
STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSET_DIR / "static", _NINJA_DIR / "static"]
WHITENOISE_USE_FINDERS = True

# Django sends errors only to the admins' mailboxes when debug is off; an operator looks at the console.
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"()": "raceway.logs.Redacting"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django": {"handlers": [], "level": "ERROR"}},
}
