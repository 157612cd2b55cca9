import re
from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.middleware.gzip import GZipMiddleware
from django.utils import translation

from raceway.views import health

View = Callable[[HttpRequest], HttpResponse]


def english_api(get_response: View) -> View:
    """Programs get the same answer whatever language their user reads."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path_info.startswith("/api/"):
            translation.activate("en")
        return get_response(request)

    return middleware


def health_first(get_response: View) -> View:
    """A load balancer asks by IP address and plain HTTP, which the rest of the site refuses."""

    def middleware(request: HttpRequest) -> HttpResponse:
        return health(request) if request.path_info == "/healthz" else get_response(request)

    return middleware


class GZipText(GZipMiddleware):
    """Fonts, PDFs and workbooks are compressed already, and a range counts the bytes of the plain file."""

    def process_response(self, request: HttpRequest, response: Any) -> Any:
        if response.has_header("Content-Range"):
            return response
        if re.match(r"text/|application/json|image/(svg|vnd\.dxf)", response.get("Content-Type", "")):
            return super().process_response(request, response)
        return response
