from collections.abc import Callable
from urllib.parse import urlsplit

from django.contrib.auth import get_user
from django.contrib.auth.models import AnonymousUser, User
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.functional import SimpleLazyObject
from django_htmx.http import HttpResponseClientRedirect
from django_htmx.middleware import HtmxDetails

from orders.accounts import second_factor

View = Callable[[HttpRequest], HttpResponse]


def whole_page_login(get_response: View) -> View:
    """When a login has run out, send the browser to the login page, not that page into a table."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response, htmx = get_response(request), HtmxDetails(request)
        if htmx and response.status_code == 302 and urlsplit(response["Location"]).path == reverse("login"):
            back = request.get_full_path() if request.method == "GET" else htmx.current_url_abs_path or "/"
            return HttpResponseClientRedirect(redirect_to_login(back).url)
        return response

    return middleware


def second_factor_first(get_response: View) -> View:
    """Until a session has passed its account's second factor, every view takes it for a visitor's.

    So no route can forget to ask. Only the pages that ask for the code look the account up themselves.
    """

    def middleware(request: HttpRequest) -> HttpResponse:
        vars(request)["user"] = SimpleLazyObject(lambda: _admitted(request))
        response = get_response(request)
        is_a_login = request.method == "POST" and request.path in (reverse("login"), reverse("admin:login"))
        if is_a_login and response.status_code == 302 and isinstance(user := request.user, User):
            second_factor.ask_anew(request.session)
            if not second_factor.has_passed(request.session, user):
                response["Location"] = reverse("second-factor-code", query={"next": response["Location"]})
        return response

    return middleware


def _admitted(request: HttpRequest) -> User | AnonymousUser:
    user = get_user(request)
    return (
        user
        if isinstance(user, User) and second_factor.has_passed(request.session, user)
        else AnonymousUser()
    )
