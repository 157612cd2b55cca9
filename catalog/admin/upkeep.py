from decimal import Decimal
from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import DecimalField, FloatField, QuerySet
from django.http import HttpRequest
from django.utils.formats import number_format
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from catalog import history, models
from catalog.admin.base import RecordAdmin
from catalog.tables import KEPT


@admin.register(models.Translation)
class TranslationAdmin(RecordAdmin):
    list_display = ["english", "german"]
    search_fields = ["english", "german"]


@admin.register(models.Misprint)
class MisprintAdmin(RecordAdmin):
    list_display = ["printed", "maker", "reading"]
    list_filter = ["maker"]
    search_fields = ["printed", "doubt"]


class TableFilter(admin.SimpleListFilter):
    title = _("table")
    parameter_name = "table"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        changed = models.Change.objects.order_by("table").values_list("table", flat=True).distinct()
        return [(name, str(KEPT[name]._meta.verbose_name_plural)) for name in changed]

    def queryset(self, request: HttpRequest, queryset: QuerySet) -> QuerySet:
        return queryset.filter(table=self.value()) if self.value() else queryset


@admin.register(models.Change)
class ChangeAdmin(admin.ModelAdmin):
    list_display = ("at", "who", "kind", "label", "what")
    list_display_links = None
    list_filter = ["author", TableFilter]
    search_fields = ["label"]
    show_full_result_count = False
    actions = ["revert", "revert_batches"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    @admin.display(description=_("who"))
    def who(self, change: models.Change) -> str:
        return change.author or str(_("the system"))

    @admin.display(description=_("table"))
    def kind(self, change: models.Change) -> str:
        return str(KEPT[change.table]._meta.verbose_name_plural)

    @admin.display(description=_("what"))
    def what(self, change: models.Change) -> Any:
        if change.before is None or change.after is None:
            return _("added") if change.before is None else _("deleted")
        fields = {field.name: field for field in KEPT[change.table]._meta.get_fields()}

        def shown(name: str, value: Any) -> str:
            if (target := fields[name].related_model) and not isinstance(target, str):
                found = target._default_manager.filter(pk__in=value if isinstance(value, list) else [value])
                return ", ".join(map(str, found)) or "–"
            if value in (None, ""):
                return "–"
            if isinstance(fields[name], FloatField | DecimalField):
                return number_format(f"{Decimal(str(value)).normalize():f}")
            labels = dict(getattr(fields[name], "flatchoices", ())) if isinstance(value, str) else {}
            return str(
                (_("yes") if value else _("no")) if isinstance(value, bool) else labels.get(value, value)
            )

        names = [name for name in change.after if name in fields]
        rows = (
            (getattr(fields[n], "verbose_name", n), shown(n, change.before[n]), shown(n, change.after[n]))
            for n in names
        )
        return format_html_join("", "<div>{}: <del>{}</del> → <b>{}</b></div>", rows)

    @admin.action(description=_("Revert the selected changes"), permissions=["view"])
    def revert(self, request: HttpRequest, queryset: QuerySet[models.Change]) -> None:
        changes = list(queryset)
        for meta in {KEPT[change.table]._meta for change in changes}:
            if not request.user.has_perm(f"{meta.app_label}.change_{meta.model_name}"):
                raise PermissionDenied
        try:
            history.revert(changes)
        except history.RevertError as error:
            messages.error(request, _("Nothing was reverted. %s") % error)
        else:
            messages.success(request, _("Changes reverted: %d") % len(changes))

    @admin.action(description=_("Revert the whole save or import that they belong to"), permissions=["view"])
    def revert_batches(self, request: HttpRequest, queryset: QuerySet[models.Change]) -> None:
        self.revert(
            request, models.Change.objects.filter(batch__in=set(queryset.values_list("batch", flat=True)))
        )
