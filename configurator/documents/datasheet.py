"""The A4 datasheet of one result: short, or as a report with the whole calculation."""

import hashlib
from contextlib import suppress
from typing import Any
from urllib.parse import urljoin

import segno
from django.core.cache import caches
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.safestring import mark_safe
from django.utils.translation import get_language

from configurator.documents import pdf, sketch, svg
from configurator.intake.forms import ApplicationForm
from configurator.model.application import Application
from configurator.notation.links import result_link
from configurator.notation.text import Quantity, Text, Words
from configurator.sizing.assessment import Result

LONGEST_QR_URL = 2900  # the most that a QR code holds


def render(result: Result, site_url: str, short: bool = False) -> bytes:
    """Kept for the day, under everything that decides what it shows."""
    link, revision = result_link("configure", result), result.product.catalogue.revision
    key = hashlib.sha256(
        repr((link, short, site_url, revision, get_language(), timezone.localdate())).encode()
    ).hexdigest()
    cache = caches["datasheets"]
    if content := cache.get(key):
        return bytes(content)
    with pdf.in_turn():
        content = cache.get(key) or pdf.render(
            html(result, site_url, short), {"logo": result.product.catalogue.brand.logo}
        )
        with suppress(OSError):  # a full disk costs only the repeat
            cache.set(key, content)
    return bytes(content)


def html(result: Result, site_url: str, short: bool = False, approved_by: str = "") -> str:
    """It names the brand's logo as image:logo. `approved_by` is who at the maker accepted the objections."""
    values = context(result, site_url) | {
        "with_calculation": not short,
        "approved_by": approved_by if result.status == "approval" else "",
    }
    markup: str = render_to_string("pdf/datasheet_short.html" if short else "pdf/datasheet.html", values)
    for usual, own in svg.colours_of(result.product.catalogue.brand).items():
        markup = markup.replace(f'="{usual}"', f'="{own}"')
    return markup


def context(result: Result, site_url: str) -> dict[str, Any]:
    url = urljoin(site_url, result_link("configure", result))
    code = segno.make_qr(url, error="L", boost_error=True) if len(url) <= LONGEST_QR_URL else None
    return {
        "result": result,
        "product": result.product,
        "brand": result.product.catalogue.brand,
        "inputs": inputs(result),
        "url": url,
        "sketch": sketch.render(result.application) if _is_worth_a_sketch(result.application) else "",
        "qr_code": code
        and mark_safe(code.svg_inline(omitsize=True, border=0, svgclass=None, lineclass=None)),
        "dense_qr_code": code and int(code.version) > 12,
        "today": timezone.localdate(),
    }


def _is_worth_a_sketch(application: Application) -> bool:
    return bool(application.described or application.incline_deg or application.tilt_deg)


def inputs(result: Result) -> list[tuple[Words, Words]]:
    """What was given, and the defaults that decide the verdict."""
    application = result.application
    defaults = {
        "accuracy": application.accuracy,
        "orientation": application.orientation,
        "temperature": f"{application.temperature_c:g}",
        "reliability": f"{application.reliability_pct:g}",
    }
    if application.incline_deg or application.tilt_deg:
        del defaults["orientation"]
    form = ApplicationForm({**defaults, **application.parameters}, result.product.catalogue)
    form.is_valid()
    rows = form.describe()
    if result.rating and application.life_km is None:
        rows.append((Text("Required travel"), Quantity(application.required_life_km, "km", 0)))
    if result.rating and application.safety is None:
        rows.append((Text("Least static safety"), Quantity(result.required_safety)))
    return rows
