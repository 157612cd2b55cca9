from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import admin
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse


class AdminSite(admin.AdminSite):
    site_header = site_title = "Raceway"

    def get_urls(self) -> list[Any]:
        """Without "view on site", which leads any staff user from an id to a document's secret link."""
        return [url for url in super().get_urls() if getattr(url, "name", None) != "view_on_site"]

    def admin_view(self, view: Callable[..., Any], cacheable: bool = False) -> Any:
        @wraps(view)
        def checked(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
            # Filters and ids go into queries without passing a form, and PostgreSQL refuses this character.
            ids = [*request.POST.getlist("_selected_action"), request.path]
            if any("\0" in text for name, values in request.GET.lists() for text in (name, *values)) or any(
                "\0" in text for text in ids
            ):
                raise BadRequest("The request holds a null character.")
            response: HttpResponse = view(request, *args, **kwargs)
            return response

        return super().admin_view(checked, cacheable)
