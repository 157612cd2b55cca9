from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required, permission_required
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from configurator.documents import pdf
from configurator.web.views import file_response
from orders.accounts import data_export
from orders.accounts.personal_data import Holdings
from orders.documents import pdfs
from orders.models import Document
from orders.models.enquiries import USE_DESK
from orders.services import RefusedError

View = Callable[..., HttpResponseBase]
get_or_post = require_http_methods(["GET", "HEAD", "POST"])


def number_in(text: str | None) -> int | None:
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 18 else None


def search_words(request: HttpRequest) -> list[str]:
    return request.GET.get("q", "").replace("\0", "")[:200].split()


def private(view: View) -> View:
    """For what is somebody's own: not to be cached or indexed."""

    @wraps(view)
    def marked(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        response = view(request, *args, **kwargs)
        response["X-Robots-Tag"] = "noindex"
        return response

    return never_cache(marked)


def sales_only(view: View) -> View:
    return private(login_required(permission_required(USE_DESK, raise_exception=True)(view)))


@contextmanager
def refusals_shown(request: HttpRequest) -> Iterator[None]:
    try:
        yield
    except RefusedError as error:
        messages.error(request, str(error))


def document_response(request: HttpRequest, document: Document, name: str) -> HttpResponse:
    if (content := pdfs.content_of(document)) is None:
        return render(request, "no_pdf.html", {"problem": pdf.unavailable()}, status=503)
    return file_response(content, "application/pdf", f"{name}.pdf")


def personal_data_response(holdings: Holdings) -> FileResponse:
    return FileResponse(
        data_export.temporary_file(holdings),
        as_attachment=True,
        filename="personal-data.zip",
        content_type="application/zip",
    )
