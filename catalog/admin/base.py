import copy
from typing import Any

from django.contrib import admin
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.forms import ModelForm
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from catalog import naming
from catalog.admin.kept import KeptAdmin
from catalog.models import Provenance, Record
from catalog.models.base import RECORD_FIELDS


class RecordForm(ModelForm):
    def _post_clean(self) -> None:
        super()._post_clean()  # type: ignore[misc]
        try:
            self.instance.clean_links(self.cleaned_data)
        except ValidationError as error:
            self.add_error(None, error)

    def full_clean(self) -> None:
        super().full_clean()
        record = self.instance
        if not self.is_bound or self.errors:
            return
        if not (names := [name for name in record.naming_fields if name in self.changed_data]):
            return
        if record.pk:
            objection = naming.objection(lambda: naming.rename(record, self.cleaned_data))
        else:
            objection = naming.objection(self._add_a_copy, renaming=False)
        if objection:
            self.add_error(names[0], objection)

    def _add_a_copy(self) -> None:
        (record := copy.copy(self.instance)).save()
        naming.rename(record, self.cleaned_data)


class RecordAdmin(KeptAdmin):
    """Adds the columns, filters and actions that every catalogue table has."""

    actions: Any = ["retire", "reinstate"]
    list_per_page = 200
    form = RecordForm

    @property
    def save_as(self) -> bool:  # type: ignore[override]
        # A copy would lack the fields that can't be edited.
        return bool(self.model.deletable) and not self.model.fixed_fields

    def get_list_display(self, request: HttpRequest) -> Any:
        return [*super().get_list_display(request), "provenance", "active"]

    def get_list_filter(self, request: HttpRequest) -> Any:
        return [*super().get_list_filter(request), "provenance", "active"]

    def get_fieldsets(self, request: HttpRequest, obj: Record | None = None) -> Any:
        fields = [str(name) for name in self.get_fields(request, obj)]
        own = [name for name in self.model.fixed_fields if name in fields]
        own += [name for name in fields if name not in (*RECORD_FIELDS, *own)]
        shared = [name for name in RECORD_FIELDS if name in fields]
        return [(None, {"fields": own}), (_("Status and source"), {"fields": shared})]

    def save_model(self, request: HttpRequest, obj: Record, form: ModelForm, change: bool) -> None:
        if "_saveasnew" in request.POST:
            obj.provenance = Provenance.ENTERED
        elif change:
            obj.note_edit(set(form.changed_data))
        super().save_model(request, obj, form, change)

    @admin.action(description=_("Retire the selected rows"), permissions=["change"])
    def retire(self, request: HttpRequest, queryset: QuerySet) -> None:
        self.set_on_all(request, queryset, active=False)

    @admin.action(description=_("Offer the selected rows again"), permissions=["change"])
    def reinstate(self, request: HttpRequest, queryset: QuerySet) -> None:
        self.set_on_all(request, queryset, active=True)

    def set_on_all(self, request: HttpRequest, queryset: QuerySet, **values: bool) -> None:
        count = queryset.exclude(**values).update(**values)
        self.message_user(request, ngettext("%d row changed.", "%d rows changed.", count) % count)


class FixedTableAdmin(RecordAdmin):
    """For tables that sizing cannot do without: their values change, their rows stay."""

    actions = None
    exclude = ["active"]

    def get_list_display(self, request: HttpRequest) -> Any:
        return [*self.list_display, "provenance"]

    def get_list_filter(self, request: HttpRequest) -> Any:
        return ["provenance"]
