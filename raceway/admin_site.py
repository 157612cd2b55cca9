from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import admin
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from raceway import admin_groups


class AdminSite(admin.AdminSite):
    index_template = "admin/home.html"
    index_title = _("Admin")

    def each_context(self, request: HttpRequest) -> dict[str, Any]:
        # Imported here, as the site is made before the models are.
        from catalog import snapshot

        name = snapshot.current().brand.name
        return super().each_context(request) | {"site_header": name, "site_title": name}

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        apps = super().get_app_list(request, app_label)
        return apps if app_label else list(admin_groups.grouped(apps))

    def check(self, app_configs: Any) -> list[Any]:
        admin.autodiscover()
        return super().check(app_configs)

    def get_urls(self) -> list[Any]:
        """Without "view on site", which leads any staff user from an id to a document's secret link."""
        admin.autodiscover()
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
