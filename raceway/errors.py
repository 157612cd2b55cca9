"""What a request gets when it can't be served: a page, or JSON under /api/."""

import logging
import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from catalog import snapshot
from configurator.documents.pdf import BusyError

logger = logging.getLogger(__name__)


def _answer(
    request: HttpRequest, status: int, title: str, advice: str, wait_s: int = 0, **more: Any
) -> HttpResponse:
    headers = {"Cache-Control": "no-store"} | ({"Retry-After": str(wait_s)} if wait_s else {})
    if request.path_info.startswith("/api/"):
        return JsonResponse({"detail": f"{title}."}, status=status, headers=headers)
    context, page = {"title": title, "advice": advice, "status": status, **more}, ""
    if status in (403, 404, 405, 429) and hasattr(request, "user"):
        with suppress(OperationalError, InterfaceError):  # the navigation reads the session
            page = render_to_string("error.html", context | {"with_navigation": True}, request)
    page = page or render_to_string("error.html", context | {"brand": snapshot.last_brand()})
    return HttpResponse(page, status=status, headers=headers)


def typed_fields(request: HttpRequest) -> list[tuple[str, str]] | None:
    """What a form sent, to be sent again. None if it has a password, which is never kept."""
    if request.method != "POST" or any("password" in name for name in request.POST):
        return None
    sent = ((name, value) for name, values in request.POST.lists() for value in values)
    return [(name, value) for name, value in sent if name != "csrfmiddlewaretoken"]


def bad_request(request: HttpRequest, exception: Any = None) -> HttpResponse:
    advice = _("It is too large, or was sent to a host name that this server does not answer to.")
    return _answer(request, 400, _("This request cannot be used"), advice)


def forbidden(request: HttpRequest, exception: Any = None) -> HttpResponse:
    advice = _("Your account has no access to this page. Log in with another, or ask the site's admin.")
    return _answer(request, 403, _("No access"), advice)


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    """A login in another tab outdates every open form. One from this site is offered for sending again."""
    own = "Origin" in request.headers and not reason.startswith("Origin checking failed")
    if own and request.path in (reverse("login"), reverse("admin:login")) and request.user.is_authenticated:
        onward = request.POST.get("next", "")  # there is nothing left to log in to
        return redirect(
            onward if onward[:1] == "/" and url_has_allowed_host_and_scheme(onward, None) else "/"
        )
    if own and request.COOKIES and not request.FILES and (fields := typed_fields(request)) is not None:
        advice = _("Nothing is saved yet, but what you entered is kept on this page.")
        return _answer(request, 403, _("This form has expired"), advice, resend=True, fields=fields)
    advice = _(
        "Nothing was saved. Go back, copy what you typed, reload and send it again. Cookies must be on."
    )
    return _answer(request, 403, _("This form has expired"), advice)


def not_found(request: HttpRequest, exception: Any = None) -> HttpResponse:
    advice = _("If the link came by e-mail, check that all of it was copied.")
    return _answer(request, 404, _("There is no such page"), advice)


def explained_405(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """Django answers with an empty page, as when the address behind a button is opened as a link."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if (response := get_response(request)).status_code != 405:
            return response
        advice = _("Nothing was done. Go back, and use the button or link on the page.")
        page = _answer(request, 405, _("This address cannot be used that way"), advice)
        page["Allow"] = response.get("Allow", "")
        return page

    return middleware


def too_long(request: HttpRequest, status: int) -> HttpResponse:
    advice = _("No configuration needs that much. Check the link, or start again.")
    return _answer(request, status, _("This request is too long"), advice)


def too_many(request: HttpRequest, wait_s: int) -> HttpResponse:
    minutes = math.ceil(wait_s / 60)
    advice = ngettext(
        "Nothing was done. Reload this page in %d minute; it keeps what you sent.",
        "Nothing was done. Reload this page in %d minutes; it keeps what you sent.",
        minutes,
    )
    return _answer(request, 429, _("Too many requests"), advice % minutes, wait_s)


def server_error(request: HttpRequest) -> HttpResponse:
    advice = _("The fault is ours, and it is logged. Go back and try again.")
    return _answer(request, 500, _("Something went wrong"), advice)


def unavailable(request: HttpRequest, cause: Exception) -> HttpResponse:
    logger.error("%s: %s", type(cause).__name__, cause)
    advice = _("Reload this page in a moment; it keeps what you sent.")
    return _answer(request, 503, _("The site is not available just now"), advice, wait_s=10)


class Unavailable(MiddlewareMixin):
    """A database that is away, or a full queue of PDFs, is no fault of the request and will pass."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if not isinstance(exception, OperationalError | InterfaceError | BusyError):
            return None
        return unavailable(request, exception)
