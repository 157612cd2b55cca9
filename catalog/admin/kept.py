"""Export, import and history, for every table of the catalogue and the prices."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.admin.utils import NestedObjects
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import DEFAULT_DB_ALIAS
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, re_path, reverse
from django.utils.translation import gettext_lazy as _

from catalog import naming
from catalog.admin.numbers import TYPED_NUMBERS
from catalog.models import Upload
from catalog.spreadsheets import CSV_TYPE, XLSX_TYPE, wants_german
from catalog.tables import KEPT, table_name
from catalog.transfer import importing
from catalog.transfer.files import FileError, TableFile
from catalog.transfer.preview import Preview, Values
from catalog.transfer.schema import Schema

MOST_SHOWN = 500


class UploadForm(forms.Form):
    file = TableFile(label=_("CSV or XLSX file"))


def _labelled(edit: importing.Edit) -> Values:
    """Its changes with choices in words, and without the key, which already names the line."""
    values = {}
    for name, (old, new) in edit.values.items():
        labels = dict(getattr(edit.record._meta.get_field(name), "flatchoices", ()))
        if name not in edit.record.key_fields:
            values[name] = labels.get(old, old), labels.get(new, new)
    return values


class KeptAdmin(admin.ModelAdmin):
    change_list_template = "admin/catalog/kept_list.html"
    import_template = "admin/catalog/import.html"
    formfield_overrides = TYPED_NUMBERS

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return self.model.fixed_fields if obj else ()

    def has_add_permission(self, request: HttpRequest) -> bool:
        return bool(self.model.takes_new_rows) and super().has_add_permission(request)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return bool(self.model.deletable) and super().has_delete_permission(request, obj)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        to_delete, counts, permissions, protected = super().get_deleted_objects(objs, request)
        if protected and (hidden := self._hidden_dependants(objs, request)):
            protected = [_("Records that you cannot see rely on it: %d") % hidden]
        if not protected and (codes := naming.codes_needing(list(objs))):
            protected = [_("In use by %s. Retire it instead.") % ", ".join(codes[:10])]
        return to_delete, counts, permissions, protected

    def _hidden_dependants(self, objs: Any, request: HttpRequest) -> int:
        """Django would name them, as it would the customers who have a tax rate."""
        collector = NestedObjects(using=DEFAULT_DB_ALIAS, origin=objs)
        collector.collect(objs)
        site = self.admin_site
        return sum(
            not (
                site.is_registered(type(row)) and site.get_model_admin(type(row)).has_view_permission(request)
            )
            for row in collector.protected
        )

    def lookup_allowed(self, lookup: str, value: str, request: Any = None) -> bool:
        # Django lets ?customer=7 through, which would tell that customer's terms.
        reverse_links = {
            link.name for link in self.opts.related_objects if link.related_model not in KEPT.values()
        }
        return lookup.partition("__")[0] not in reverse_links and super().lookup_allowed(
            lookup, value, request
        )

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        query = {"table": table_name(self.model), "record_id": object_id}
        return redirect(reverse("admin:catalog_change_changelist", query=query))

    def get_urls(self) -> list[URLPattern]:
        name, guarded = f"{self.opts.app_label}_{self.opts.model_name}", self.admin_site.admin_view
        return [
            re_path(r"^export\.(?P<kind>csv|xlsx)$", guarded(self.export_view), name=f"{name}_export"),
            path("import/", guarded(self.import_view), name=f"{name}_import"),
            *super().get_urls(),
        ]

    def export_view(self, request: HttpRequest, kind: str) -> HttpResponse:
        if not self.has_view_or_change_permission(request):
            raise PermissionDenied
        table = table_name(self.model)
        headers = {"Content-Disposition": f'attachment; filename="{table}.{kind}"'}
        return HttpResponse(
            importing.export(table, kind == "xlsx", wants_german(request.GET)),
            XLSX_TYPE if kind == "xlsx" else CSV_TYPE,
            headers=headers,
        )

    def import_view(self, request: HttpRequest) -> HttpResponse:
        if not (self.has_change_permission(request) and admin.ModelAdmin.has_add_permission(self, request)):
            raise PermissionDenied
        table, mine = table_name(self.model), Upload.objects.filter(user_id=request.user.pk or 0)
        confirming = "upload" in request.POST
        form = (
            UploadForm(request.POST, request.FILES)
            if request.method == "POST" and not confirming
            else UploadForm()
        )
        plan = upload = None
        try:
            if confirming and (upload := self._upload(request, table)):
                plan, landed = importing.apply(table, bytes(upload.content), request.POST.get("digest", ""))
                if landed:
                    upload.delete()
                    messages.success(
                        request,
                        _("Imported: %(added)d added, %(changed)d changed.")
                        % {"added": plan.added, "changed": plan.changed},
                    )
                    return self.response_post_import(request)
                messages.warning(
                    request,
                    _("The table has changed since the preview, so nothing was imported. Here is a new one."),
                )
            elif form.is_valid():
                plan = importing.plan(table, form.cleaned_data["file"])
                mine.filter(table=table).delete()
                if plan.edits and not plan.faults:
                    upload = mine.create(
                        user_id=request.user.pk or 0, table=table, content=form.cleaned_data["file"]
                    )
        except FileError as error:
            messages.error(request, str(error))
        headings = {name: str(field.verbose_name) for name, field in Schema(self.model).fields.items()}
        shown = [
            (edit.row, edit.record.natural_name().replace("|", " · "), edit.before is None, _labelled(edit))
            for edit in (plan.edits[:MOST_SHOWN] if plan else ())
        ]
        context = {
            **self.admin_site.each_context(request),
            "title": _("Import: %s") % self.opts.verbose_name_plural,
            "opts": self.opts,
            "model_admin": self,
            "form": form,
            "columns": ", ".join(headings.values()),
            "keys": ", ".join(headings[name] for name in self.model.key_fields),
            "preview": Preview.from_edits(headings, shown),
            "plan": plan,
            "upload": upload,
            "most": MOST_SHOWN,
        }
        return TemplateResponse(request, self.import_template, context)

    def response_post_import(self, request: HttpRequest) -> HttpResponse:
        return redirect(f"admin:{self.opts.app_label}_{self.opts.model_name}_changelist")

    def _upload(self, request: HttpRequest, table: str) -> Upload | None:
        try:
            return Upload.objects.get(pk=request.POST["upload"], user_id=request.user.pk or 0, table=table)
        except (Upload.DoesNotExist, ValidationError):
            messages.warning(
                request, _("This file has already been imported, or was replaced by a later upload.")
            )
            return None
