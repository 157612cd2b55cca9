"""Settings that take more than reading one variable."""

import os
import re
from typing import Any
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import environ
from django.core.exceptions import ImproperlyConfigured

from orders.mail import addresses

# Requests, and the window in seconds. docs/deployment.md says what each one counts.
USUAL_RATE_LIMITS = {
    "api": (1200, 60),
    "pdfs": (120, 60),
    "parts_lists": (60, 60),
    "enquiries": (300, 3600),
    "messages": (120, 3600),
    "sign_ups": (60, 3600),
    "account_mails": (60, 3600),
    "logins": (10, 900),
    "logins_per_address": (200, 900),
    "held_forms": (60, 3600),
}
_STARTTLS_PORTS = (25, 587, 2525, 2587)


def text(name: str) -> str:
    """As it stands. django-environ would take a value that starts with $ for another variable's name."""
    return os.environ.get(name, "")


def items(name: str, default: str = "") -> list[str]:
    return [item.strip() for item in os.environ.get(name, default).split(",") if item.strip()]


def rate_limits(text: str) -> dict[str, tuple[int, int]]:
    limits = dict(USUAL_RATE_LIMITS)
    for entry in filter(None, text.replace(" ", "").split(",")):
        match = re.fullmatch(r"(\w+)=(?:off|([0-9]{1,9})/([1-9][0-9]{0,6}))", entry)
        if not match or match[1] not in USUAL_RATE_LIMITS:
            names = ", ".join(USUAL_RATE_LIMITS)
            raise ImproperlyConfigured(
                f"RATE_LIMITS takes entries like api=600/60 or api=off, not {entry!r}. The names are {names}."
            )
        if match[2]:
            limits[match[1]] = int(match[2]), int(match[3])
        else:
            limits.pop(match[1], None)
    return limits


def count(name: str, text: str) -> int:
    if not re.fullmatch("[0-9]{1,9}", text):
        raise ImproperlyConfigured(f"{name} must be a whole number, not {text!r}.")
    return int(text)


def flag(name: str, text: str) -> bool:
    if text.lower() not in ("1", "true", "yes", "on", "", "0", "false", "no", "off"):
        raise ImproperlyConfigured(f"{name} must be 1 or 0, not {text!r}.")
    return text.lower() in ("1", "true", "yes", "on")


def service_url(name: str, text: str) -> str:
    """Refused here, as the parser's own error would print a piece of the password."""
    try:
        readable = urlsplit(text).port != 0 and "#" not in text
    except ValueError:
        readable = False
    if not readable and not text.startswith("sqlite"):
        raise ImproperlyConfigured(
            f"{name} cannot be read. Its port must be a number. "
            "In a password, write # as %23, / as %2F and ? as %3F."
        )
    return text


def sender(text: str) -> str:
    try:
        return text and addresses.sender(text) and text
    except addresses.AddressError as error:
        raise ImproperlyConfigured(
            f"DEFAULT_FROM_EMAIL must look like Name <sales@example.com>. {error}"
        ) from None


def mail_server(url: str) -> dict[str, Any]:
    parts = urlsplit(url)
    if parts.scheme not in environ.Env.EMAIL_SCHEMES:
        raise ImproperlyConfigured("EMAIL_URL must start with smtp://, smtp+tls:// or smtps://.")
    found: dict[str, Any] = environ.Env.email_url_config(url)
    if not parts.scheme.startswith("smtp"):
        return found
    if not parts.hostname:
        raise ImproperlyConfigured("EMAIL_URL names no mail server, as smtp+tls://mail.example.com:587 does.")
    if parts.password and not parts.username:
        raise ImproperlyConfigured("EMAIL_URL has a password but no user.")
    if "\ufffd" in f"{found['EMAIL_HOST_USER']}{found['EMAIL_HOST_PASSWORD']}":
        raise ImproperlyConfigured("The login in EMAIL_URL is not UTF-8. Write a % in it as %25.")
    try:
        host = addresses.encoded_domain(parts.hostname)
    except addresses.AddressError as error:
        raise ImproperlyConfigured(f"EMAIL_URL: {error}") from None
    # Port 465 speaks TLS from the first byte, and the submission ports never do.
    if parts.port == 465 or (parts.scheme == "smtps" and parts.port not in _STARTTLS_PORTS):
        found |= {"EMAIL_USE_SSL": True, "EMAIL_USE_TLS": False}
    if found.get("EMAIL_USE_SSL") and (found.get("EMAIL_USE_TLS") or parts.port in _STARTTLS_PORTS):
        raise ImproperlyConfigured("EMAIL_URL mixes two kinds of TLS. Use smtp+tls:// with port 587, or 465.")
    return found | {"EMAIL_HOST": host, "EMAIL_BACKEND": "orders.mail.transport.Backend"}


def time_zone(text: str) -> str:
    try:
        return ZoneInfo(text or "UTC").key
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ImproperlyConfigured(f"TIME_ZONE must look like Europe/Berlin, not {text!r}.") from None


def host_and_origin(site_url: str) -> tuple[list[str], list[str]]:
    """Each in a list, which is empty without an address."""
    if not site_url:
        return [], []
    if not re.fullmatch(r"https?://[\w.:\[\]-]+/?", site_url):
        raise ImproperlyConfigured(f"SITE_URL must look like https://guides.example.com, not {site_url!r}.")
    parts = urlsplit(site_url)
    return [re.sub(r":\d+$", "", parts.netloc)], [f"{parts.scheme}://{parts.netloc}"]


def production(site_url: str, secret_key: str, debug: bool, hsts_seconds: int) -> dict[str, Any]:
    if not site_url.startswith("https://"):
        raise ImproperlyConfigured("Production mode needs SITE_URL, starting with https://.")
    if len(secret_key) < 50:
        raise ImproperlyConfigured(
            "Production mode needs SECRET_KEY, of at least 50 characters. `openssl rand -hex 32` makes one."
        )
    if debug:
        raise ImproperlyConfigured("DEBUG must be off in production mode.")
    return {
        "SECURE_SSL_REDIRECT": True,
        "SECURE_SSL_HOST": urlsplit(site_url).netloc,
        "SECURE_HSTS_SECONDS": hsts_seconds,
        "SECURE_HSTS_INCLUDE_SUBDOMAINS": True,
        "SECURE_HSTS_PRELOAD": True,
        "SESSION_COOKIE_SECURE": True,
        "CSRF_COOKIE_SECURE": True,
        "LANGUAGE_COOKIE_SECURE": True,
    }
