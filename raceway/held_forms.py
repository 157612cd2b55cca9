"""A form that is sent after its login has run out waits in the session, and goes through after the next."""

import secrets
from collections.abc import Callable
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, QueryDict
from django.middleware.csrf import get_token
from django.urls import reverse
from django.utils.crypto import salted_hmac
from django.utils.encoding import escape_uri_path
from django.utils.translation import gettext as _

from raceway import errors, rates

View = Callable[[HttpRequest], HttpResponse]

MOST_HELD = 5  # one for each open tab
_SESSION_KEY, _PARAMETER, _COOKIE = "held_forms", "held_form", "last_account"


def middleware(get_response: View) -> View:
    def with_held_forms(request: HttpRequest) -> HttpResponse:
        if _PARAMETER in request.GET and request.method == "GET" and request.user.is_authenticated:
            if not _resume(request):
                return HttpResponseRedirect(request.get_full_path())
            return get_response(request)
        response = get_response(request)
        if request.method != "POST" or response.status_code != 302:
            return response
        logins, target = (reverse("login"), reverse("admin:login")), urlsplit(response["Location"])
        if request.path in logins and request.user.is_authenticated:
            _after_login(request, response)
        elif target.path in logins and not request.user.is_authenticated:
            # A view that wants a login asks to be come back to. Choosing a language there merely returns.
            back = urlsplit(QueryDict(target.query).get("next", "")).path
            if request.path in (back, reverse("save-configuration")):
                return _hold(request, target.path) or response
        return response

    return with_held_forms


def _after_login(request: HttpRequest, response: HttpResponse) -> None:
    held, mark = request.session.get(_SESSION_KEY), _mark(request)
    # A held form is the last account's. Whoever else logs in here must not send it in their name.
    if held and request.COOKIES.get(_COOKIE, mark) != mark:
        del request.session[_SESSION_KEY]
        messages.warning(request, _("What was sent before this login is dropped: it was another account's."))
    elif held and _PARAMETER not in response["Location"]:
        response["Location"] = held[-1]["url"]
    response.set_cookie(_COOKIE, mark, secure=settings.SESSION_COOKIE_SECURE, httponly=True, samesite="Lax")


def _mark(request: HttpRequest) -> str:
    return salted_hmac(_COOKIE, str(request.user.pk), algorithm="sha256").hexdigest()[:16]


def _hold(request: HttpRequest, login_url: str) -> HttpResponse | None:
    """Only a form that has passed the CSRF check gets this far."""
    if (fields := errors.typed_fields(request)) is None:
        return None
    if wait_s := rates.wait_s(request, "held_forms"):
        return errors.too_many(request, wait_s)
    query = request.GET.copy()
    key = query[_PARAMETER] = secrets.token_urlsafe(12)
    url = f"{escape_uri_path(request.path)}?{query.urlencode()}"
    held = {"key": key, "path": request.path, "url": url, "fields": fields, "had_files": bool(request.FILES)}
    request.session[_SESSION_KEY] = [*request.session.get(_SESSION_KEY, []), held][-MOST_HELD:]
    messages.info(request, _("You are not logged in. What you sent is kept, and goes through once you are."))
    return redirect_to_login(url, login_url)


def _resume(request: HttpRequest) -> bool:
    """Turns the request into the held one, once."""
    query, waiting = request.GET.copy(), request.session.get(_SESSION_KEY, [])
    key = query.pop(_PARAMETER)[-1]
    vars(request)["GET"], request.META["QUERY_STRING"] = query, query.urlencode()
    held = next((form for form in waiting if (form["key"], form["path"]) == (key, request.path)), None)
    if held is None:
        return False
    request.session[_SESSION_KEY] = [form for form in waiting if form is not held]
    posted = QueryDict(mutable=True)
    for name, value in (*held["fields"], ("csrfmiddlewaretoken", get_token(request))):
        posted.appendlist(name, value)
    vars(request).update(method="POST", _post=posted, _files=request.FILES)
    if held["had_files"]:
        messages.warning(request, _("A file cannot be kept through a login. Choose it again."))
    return True
