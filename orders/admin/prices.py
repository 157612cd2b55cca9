from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern, path
from django.utils.translation import gettext as _

from catalog import snapshot
from catalog.admin.kept import KeptAdmin
from catalog.admin.numbers import TYPED_NUMBERS
from catalog.spreadsheets import XLSX_TYPE, xlsx_bytes
from configurator.web.views import file_response
from orders import models, priceable
from orders.pricing import measure_of


class QuantityBreakInline(admin.TabularInline):
    model = models.QuantityBreak
    extra = 1
    formfield_overrides = TYPED_NUMBERS


@admin.register(models.PriceList)
class PriceListAdmin(KeptAdmin):
    list_display = ["name", "currency", "valid_from", "valid_until", "general", "falls_back", "demo"]
    list_filter = ["currency", "general"]
    search_fields = ["name"]
    inlines = [QuantityBreakInline]


@admin.register(models.Price)
class PriceAdmin(KeptAdmin):
    list_display = ["part", "amount", "cost", "unit", "lead_time_days", "price_list"]
    list_filter = ["price_list", "unit"]
    list_editable = ["amount", "lead_time_days"]
    search_fields = ["part"]
    change_list_template = "admin/price_list.html"

    def save_model(self, request: HttpRequest, obj: models.Price, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if reason := priceable.why_unused(obj, snapshot.current()):
            messages.warning(
                request,
                _("The price of %(part)s will never apply. %(reason)s") % {"part": obj, "reason": reason},
            )

    def get_urls(self) -> list[URLPattern]:
        blank = path("blank.xlsx", self.admin_site.admin_view(self.blank_view), name="orders_price_blank")
        return [blank, *super().get_urls()]

    def blank_view(self, request: HttpRequest) -> HttpResponse:
        """Every part's name, for a new list to be filled in and imported."""
        if not self.has_view_or_change_permission(request):
            raise PermissionDenied
        rows = [
            (
                part,
                None,
                next(unit for unit in ("element", "metre", "piece") if measure_of(found.component, unit)),
                None,
                None,
            )
            for part, found in priceable.parts(snapshot.current()).items()
        ]
        content = xlsx_bytes({"prices": [("part", "amount", "unit", "lead_time_days", "cost"), *rows]})
        return file_response(content, XLSX_TYPE, "prices.xlsx")


@admin.register(models.OptionSurcharge)
class OptionSurchargeAdmin(KeptAdmin):
    list_display = ["option", "maker", "percent", "amount", "lead_time_days", "price_list"]
    list_filter = ["price_list", "maker"]
    search_fields = ["option"]


@admin.register(models.TaxRate)
class TaxRateAdmin(KeptAdmin):
    list_display = ["name", "percent", "usual"]
    search_fields = ["name"]


@admin.register(models.QuantityBreak)
class QuantityBreakAdmin(KeptAdmin):
    list_display = ["from_quantity", "discount_pct", "price_list"]
    list_filter = ["price_list"]
