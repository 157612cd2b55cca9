"""The brand for every template, and its two files."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.cache import patch_cache_control
from django.utils.functional import SimpleLazyObject
from django.views.decorators.http import require_safe

from catalog import snapshot
from catalog.branding import Brand
from configurator.documents import svg

YEAR_S = 365 * 24 * 3600


def context(request: HttpRequest) -> dict[str, Any]:
    catalogue = SimpleLazyObject(snapshot.current)
    return {"site_catalogue": catalogue, "brand": SimpleLazyObject(lambda: catalogue.brand)}


def _kept(request: HttpRequest, brand: Brand, response: HttpResponse) -> HttpResponse:
    if request.GET.get("v") == brand.version:
        patch_cache_control(response, public=True, max_age=YEAR_S, immutable=True)
    else:
        patch_cache_control(response, no_cache=True)
    return response


@require_safe
def stylesheet(request: HttpRequest) -> HttpResponse:
    """A file, since the security policy allows no style inside a page."""
    brand = snapshot.current().brand
    values = {"brand": brand, "drawn": svg.colours_of(brand).items()}
    return _kept(request, brand, render(request, "brand/colours.css", values, "text/css"))


@require_safe
def logo(request: HttpRequest) -> HttpResponse:
    if not (brand := snapshot.current().brand).logo:
        raise Http404
    return _kept(request, brand, HttpResponse(brand.logo, "image/png"))
