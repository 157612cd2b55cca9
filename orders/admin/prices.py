from django.contrib import admin

from orders import models


class QuantityBreakInline(admin.TabularInline):
    model = models.QuantityBreak
    extra = 1


@admin.register(models.PriceList)
class PriceListAdmin(admin.ModelAdmin):
    list_display = ["name", "currency", "valid_from", "valid_until", "general", "demo"]
    list_filter = ["currency", "general"]
    search_fields = ["name"]
    inlines = [QuantityBreakInline]


@admin.register(models.Price)
class PriceAdmin(admin.ModelAdmin):
    list_display = ["part", "amount", "unit", "lead_time_days", "price_list"]
    list_filter = ["price_list", "unit"]
    search_fields = ["part"]


@admin.register(models.OptionSurcharge)
class OptionSurchargeAdmin(admin.ModelAdmin):
    list_display = ["option", "maker", "percent", "amount", "lead_time_days", "price_list"]
    list_filter = ["price_list", "maker"]
    search_fields = ["option"]


@admin.register(models.TaxRate)
class TaxRateAdmin(admin.ModelAdmin):
    list_display = ["name", "percent", "usual"]
    search_fields = ["name"]
