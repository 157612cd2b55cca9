"""Limits on what is costly, sends e-mail or guesses passwords."""

import ipaddress
import logging
import re
import time
import unicodedata
from collections.abc import Iterator
from typing import Any

from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.contrib.auth.signals import user_logged_in
from django.db import InterfaceError, OperationalError, connection
from django.db.models import F
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse
from django.utils.crypto import salted_hmac
from django.utils.deprecation import MiddlewareMixin

from raceway import errors
from raceway.models import RateCount

logger = logging.getLogger(__name__)

_LOGINS = ("login", "admin:login")
_POSTS = {
    "enquire": "enquiries",
    "basket-quote": "enquiries",
    "message": "messages",
    "sign-up": "sign_ups",
    "password_reset": "account_mails",
    "verify-again": "account_mails",
    "parts-list": "parts_lists",
}
# One statement, so that simultaneous requests are all counted. SQLite and PostgreSQL both take it.
_COUNT = """
    INSERT INTO raceway_ratecount AS counted (key, hits, ends_at) VALUES (%(key)s, 1, %(ends_at)s)
    ON CONFLICT (key) DO UPDATE SET
        hits = CASE WHEN counted.ends_at > %(now)s THEN counted.hits + 1 ELSE 1 END,
        ends_at = CASE WHEN counted.ends_at > %(now)s THEN counted.ends_at ELSE excluded.ends_at END
    RETURNING hits, ends_at
"""


def client_address(request: HttpRequest) -> str:
    """Each trusted proxy appends whom it heard from; anything further left is the client's own claim."""
    forwarded = [part.strip() for part in request.headers.get("X-Forwarded-For", "").split(",")]
    chain = [*filter(None, forwarded), request.META.get("REMOTE_ADDR", "")]
    text = chain[-settings.TRUSTED_PROXIES - 1] if len(chain) > settings.TRUSTED_PROXIES else chain[-1]
    with_port = re.fullmatch(r"\[(.*)\](?::\d+)?|([\d.]+):\d+", text)
    try:
        address = ipaddress.ip_address(with_port[1] or with_port[2] or "" if with_port else text)
    except ValueError:
        return str(chain[-1])
    if isinstance(address, ipaddress.IPv6Address):
        # One connection has a whole /64 to choose from.
        return str(address.ipv4_mapped or ipaddress.ip_network((int(address), 64), strict=False))
    return str(address)


def _counted_under(request: HttpRequest) -> Iterator[tuple[str, str]]:
    """The limits that apply, each with the key of its count."""
    route = request.resolver_match.view_name if request.resolver_match else ""
    address, posted = client_address(request), request.method == "POST"
    sources = {}
    if route.startswith("api:"):
        sources["api"] = address
    if route in ("datasheet", "drawing", "step", "account-export"):
        sources["pdfs"] = address
    if posted and (name := _POSTS.get(route.removeprefix("api:"))):
        sources[name] = address
    if posted and route in _LOGINS:
        user = unicodedata.normalize("NFKC", request.POST.get("username", "")).strip().casefold()
        # Never by user alone: a stranger could then lock anybody out.
        sources |= {"logins": f"{address} {user}", "logins_per_address": address}
    if posted and route == "second-factor":  # which takes a password
        sources["logins"] = f"{address} {route} {request.session.get(SESSION_KEY)}"
    for name, source in sources.items():
        if name in settings.RATE_LIMITS:
            yield name, _key(name, source)


def wait_s(request: HttpRequest, name: str) -> int:
    """Counts the request under a limit that no route stands for. Returns how long it has to wait, or 0."""
    return _wait_s(name, _key(name, client_address(request))) if name in settings.RATE_LIMITS else 0


def _key(name: str, source: str) -> str:
    return salted_hmac(name, source, algorithm="sha256").hexdigest()


def _wait_s(name: str, key: str) -> int:
    """Counts the request. Returns how long it has to wait, or 0."""
    (most, window_s), now = settings.RATE_LIMITS[name], int(time.time())
    with connection.cursor() as cursor:
        cursor.execute(_COUNT, {"key": key, "now": now, "ends_at": now + window_s})
        ((hits, ends_at),) = cursor.fetchall()
    if hits == most + 1:
        logger.warning("A client has reached the limit on %s.", name)
    return int(ends_at - now) if hits > most else 0


class Middleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        try:
            for name, key in _counted_under(request):
                if seconds := _wait_s(name, key):
                    return errors.too_many(request, seconds)
        except (OperationalError, InterfaceError) as error:  # process_exception sees only a view's
            return errors.unavailable(request, error)
        return None


@receiver(user_logged_in)
def _only_failed_logins_count(request: HttpRequest, **signal: Any) -> None:
    """A login is counted before it is tried, so that guesses sent at once can't slip through."""
    keys = dict(_counted_under(request))
    if "logins" in keys:
        RateCount.objects.filter(key=keys["logins"]).delete()
    if "logins_per_address" in keys:
        RateCount.objects.filter(key=keys["logins_per_address"]).update(hits=F("hits") - 1)
