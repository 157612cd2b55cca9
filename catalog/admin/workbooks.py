"""The pages on which a series goes out and comes in as one workbook."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _

from catalog.admin.base import RecordAdmin
from catalog.models import PATTERNED, Series, Upload
from catalog.spreadsheets import XLSX_TYPE
from catalog.tables import TABLES
from catalog.transfer import series_import, series_sheets
from catalog.transfer.files import FileError, TableFile
from catalog.transfer.preview import shown
from catalog.transfer.series_import import SeriesPlan

UPLOAD = "series_workbook"
MOST_SHOWN = 200


class WorkbookForm(forms.Form):
    file = TableFile(label=_("Workbook (XLSX)"))


def _may(request: HttpRequest, table: str, *actions: str) -> bool:
    return request.user.has_perms(
        [f"catalog.{action}_{TABLES[table]._meta.model_name}" for action in actions]
    )


def _changes(plan: SeriesPlan) -> list[dict[str, Any]]:
    """Cell by cell, of the rows that exist. New rows are only counted."""
    return [
        {
            "sheet": sheet.table,
            "row": edit.row,
            "name": str(edit.record),
            "column": name,
            "old": shown(old),
            "new": shown(new),
        }
        for sheet in plan.sheets
        for edit in sheet.edits
        for name, (old, new) in edit.values.items()
        if edit.before and name != "provenance"
    ]


class WorkbookAdmin(RecordAdmin):
    change_list_template = "admin/catalog/series_list.html"

    def get_list_display(self, request: HttpRequest) -> Any:
        return [*super().get_list_display(request), "workbook"]

    @admin.display(description=_("workbook"))
    def workbook(self, series: Series) -> str:
        if series.family not in PATTERNED:
            return ""
        url = reverse("admin:catalog_series_workbook", args=[series.pk])
        return format_html('<a href="{}">{}</a>', url, series_sheets.file_name(series))

    def get_urls(self) -> list[URLPattern]:
        guarded = self.admin_site.admin_view
        return [
            path("<int:pk>/workbook.xlsx", guarded(self.workbook_view), name="catalog_series_workbook"),
            path("workbook/", guarded(self.workbook_import_view), name="catalog_series_workbook_import"),
            *super().get_urls(),
        ]

    def workbook_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        if not self.has_view_or_change_permission(request):
            raise PermissionDenied
        series = get_object_or_404(Series, pk=pk, family__in=PATTERNED)
        for table in ("makers", *series_sheets.tables_of(series.family)):
            if not (_may(request, table, "view") or _may(request, table, "change")):
                raise PermissionDenied
        disposition = content_disposition_header(True, series_sheets.file_name(series)) or ""
        return HttpResponse(
            series_sheets.export(series), XLSX_TYPE, headers={"Content-Disposition": disposition}
        )

    def workbook_import_view(self, request: HttpRequest) -> HttpResponse:
        tables = ("makers", "series", "translations", *series_sheets.WAYS)
        if not all(_may(request, table, "add", "change") for table in tables):
            raise PermissionDenied
        is_new = request.method == "POST" and "upload" not in request.POST
        form = WorkbookForm(request.POST, request.FILES) if is_new else WorkbookForm()
        plan = upload = None
        try:
            if "upload" in request.POST and (upload := self._upload(request, UPLOAD)):
                previewed = request.POST.get("digest", "")
                plan, landed = series_import.run(bytes(upload.content), lambda now: now.digest == previewed)
                if landed:
                    upload.delete()
                    counts = {"added": plan.added, "changed": plan.changed}
                    messages.success(request, _("Imported: %(added)d added, %(changed)d changed.") % counts)
                    return redirect("admin:catalog_series_changelist")
                warning = _(
                    "The table has changed since the preview, so nothing was imported. Here is a new one."
                )
                messages.warning(request, warning)
            elif form.is_valid():
                plan, user_id = series_import.plan(form.cleaned_data["file"]), request.user.pk or 0
                Upload.objects.filter(user_id=user_id, table=UPLOAD).delete()
                if (plan.added or plan.changed) and not plan.faults:
                    upload = Upload.objects.create(
                        user_id=user_id, table=UPLOAD, content=form.cleaned_data["file"]
                    )
        except FileError as error:
            messages.error(request, str(error))
        context = {
            **self.admin_site.each_context(request),
            "title": _("Import a series"),
            "opts": self.opts,
            "form": form,
            "plan": plan,
            "upload": upload,
            "sheets": [(TABLES[s.table]._meta.verbose_name_plural, s) for s in plan.sheets] if plan else [],
            "changes": _changes(plan) if plan else [],
            "nearest": Series.objects.filter(family__in=PATTERNED).select_related("maker"),
            "most": MOST_SHOWN,
        }
        return TemplateResponse(request, "admin/catalog/workbook.html", context)
