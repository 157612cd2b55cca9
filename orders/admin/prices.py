from django.contrib import admin

from catalog.admin.kept import KeptAdmin
from orders import models


class QuantityBreakInline(admin.TabularInline):
    model = models.QuantityBreak
    extra = 1


@admin.register(models.PriceList)
class PriceListAdmin(KeptAdmin):
    list_display = ["name", "currency", "valid_from", "valid_until", "general", "demo"]
    list_filter = ["currency", "general"]
    search_fields = ["name"]
    inlines = [QuantityBreakInline]


@admin.register(models.Price)
class PriceAdmin(KeptAdmin):
    list_display = ["part", "amount", "unit", "lead_time_days", "price_list"]
    list_filter = ["price_list", "unit"]
    search_fields = ["part"]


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
