from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.forms import ModelForm
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from catalog.models import Provenance, Record

RECORD_FIELDS = ("active", "provenance", "source", "remark")
# Changing these says nothing new about where a row's figures come from.
_NO_FIGURES = {*RECORD_FIELDS, "confirmed", "preferred", "position", "name", "description"}


class RecordAdmin(admin.ModelAdmin):
    """Adds the columns, filters and actions that every catalogue table has."""

    actions: Any = ["retire", "reinstate"]
    list_per_page = 200
    save_as = True
    # Fields that order codes or the sizing rules refer to by value.
    fixed_fields: tuple[str, ...] = ()

    def get_list_display(self, request: HttpRequest) -> Any:
        return [*super().get_list_display(request), "provenance", "active"]

    def get_list_filter(self, request: HttpRequest) -> Any:
        return [*super().get_list_filter(request), "provenance", "active"]

    def get_readonly_fields(self, request: HttpRequest, obj: Record | None = None) -> Any:
        return self.fixed_fields if obj else ()

    def get_fieldsets(self, request: HttpRequest, obj: Record | None = None) -> Any:
        fields = [str(name) for name in self.get_fields(request, obj)]
        own = [name for name in self.fixed_fields if name in fields]
        own += [name for name in fields if name not in (*RECORD_FIELDS, *own)]
        shared = [name for name in RECORD_FIELDS if name in fields]
        return [(None, {"fields": own}), (_("Status and source"), {"fields": shared})]

    def save_model(self, request: HttpRequest, obj: Record, form: ModelForm, change: bool) -> None:
        # A datasheet must not cite the maker for a figure that an admin typed.
        changed = set(form.changed_data)
        copied = "_saveasnew" in request.POST
        if copied or (change and changed - _NO_FIGURES and "provenance" not in changed):
            obj.provenance = Provenance.ENTERED
        super().save_model(request, obj, form, change)

    @admin.action(description=_("Retire the selected rows"), permissions=["change"])
    def retire(self, request: HttpRequest, queryset: QuerySet) -> None:
        self.set_on_all(request, queryset, active=False)

    @admin.action(description=_("Offer the selected rows again"), permissions=["change"])
    def reinstate(self, request: HttpRequest, queryset: QuerySet) -> None:
        self.set_on_all(request, queryset, active=True)

    def set_on_all(self, request: HttpRequest, queryset: QuerySet, **values: bool) -> None:
        records = list(queryset.exclude(**values))
        queryset.update(**values)
        for record in records:
            self.log_change(request, record, [{"changed": {"fields": list(values)}}])
        count = len(records)
        self.message_user(request, ngettext("%d row changed.", "%d rows changed.", count) % count)


class FixedTableAdmin(RecordAdmin):
    """For tables that sizing cannot do without: their values change, their rows stay."""

    actions = None
    exclude = ["active"]
    save_as = False

    def get_list_display(self, request: HttpRequest) -> Any:
        return [*self.list_display, "provenance"]

    def get_list_filter(self, request: HttpRequest) -> Any:
        return ["provenance"]

    def has_delete_permission(self, request: HttpRequest, obj: Record | None = None) -> bool:
        return False
