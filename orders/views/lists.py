"""A list of the desk as a page, as the rows that a search swaps in, or as a spreadsheet."""

from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.cache import patch_vary_headers
from django.utils.translation import gettext as _
from django_htmx.middleware import HtmxDetails

from catalog.spreadsheets import CSV_TYPE, XLSX_TYPE, csv_bytes, wants_german, xlsx_bytes
from configurator.web.views import file_response
from orders.desk.listing import Listing
from orders.models import queries
from orders.views.common import number_in, search_words

PAGE_SIZE = 50
MOST_EXPORTED = 20_000


def of_documents(request: HttpRequest, kind: Listing, rows: QuerySet) -> HttpResponse:
    rows = queries.containing(rows, search_words(request))
    if (status := request.GET.get("status", "")) in dict(kind.statuses):
        rows = queries.with_status(rows, status)
    if request.GET.get("mine"):
        rows = rows.filter(engineer=request.user)
    if request.GET.get("due"):
        rows = queries.due(rows)
    return page(request, kind, rows.prefetch_related("engineer"))


def page(request: HttpRequest, kind: Listing, rows: QuerySet, is_sorted: bool = False) -> HttpResponse:
    in_order = rows if is_sorted else kind.sorted(rows, request.GET.get("sort", ""))
    if (file := request.GET.get("export")) in ("csv", "xlsx"):
        if rows[: MOST_EXPORTED + 1].count() <= MOST_EXPORTED:
            table = kind.table(rows.order_by("-id") if in_order is None else in_order)
            if file == "csv":
                return file_response(
                    csv_bytes(table, wants_german(request.GET)), CSV_TYPE, f"{kind.name}.csv"
                )
            return file_response(xlsx_bytes({kind.name: table}), XLSX_TYPE, f"{kind.name}.xlsx")
        messages.error(request, _("An export holds at most %d rows. Narrow the list.") % MOST_EXPORTED)
    context = {"section": kind.name, "statuses": kind.statuses}
    context |= _newest(request, rows) if in_order is None else _sorted(request, in_order)
    htmx = HtmxDetails(request)
    fragment = "#rows" if htmx and not htmx.history_restore_request else ""
    response = render(request, f"desk/lists/{kind.name}.html{fragment}", context)
    patch_vary_headers(response, ["HX-Request"])
    return response


def _newest(request: HttpRequest, rows: QuerySet) -> dict[str, Any]:
    """Paged by id and without a count, so that a page costs the same in a long list."""
    if before := number_in(request.GET.get("before")):
        rows = rows.filter(pk__lt=before)
    found = list(rows.order_by("-id")[: PAGE_SIZE + 1])
    return {"rows": found[:PAGE_SIZE], "older": found[PAGE_SIZE - 1].pk if len(found) > PAGE_SIZE else None}


def _sorted(request: HttpRequest, rows: QuerySet) -> dict[str, Any]:
    start = number_in(request.GET.get("start")) or 0
    found = list(rows[start : start + PAGE_SIZE + 1])
    return {"rows": found[:PAGE_SIZE], "next_start": start + PAGE_SIZE if len(found) > PAGE_SIZE else None}
