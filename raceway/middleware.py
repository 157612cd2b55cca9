from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.utils import translation

View = Callable[[HttpRequest], HttpResponse]


def english_api(get_response: View) -> View:
    """Programs get the same answer whatever language their user reads."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path_info.startswith("/api/"):
            translation.activate("en")
        return get_response(request)

    return middleware
