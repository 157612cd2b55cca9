from collections.abc import Callable
from urllib.parse import urlsplit

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django_htmx.http import HttpResponseClientRedirect
from django_htmx.middleware import HtmxDetails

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
