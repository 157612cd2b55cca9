from django.contrib import admin

from catalog import models
from catalog.admin.base import RecordAdmin


@admin.register(models.RollerUnit)
class RollerUnitAdmin(RecordAdmin):
    list_display = ["designation", "series", "c_dyn_n", "c0_n", "length_mm", "mass_g"]
    list_filter = ["series", "sealable"]
    search_fields = ["designation"]
    filter_horizontal = ["fixtures"]


@admin.register(models.Fixture)
class FixtureAdmin(RecordAdmin):
    list_display = ["designation", "style", "wiper", "mass_g"]
    list_filter = ["style"]
    search_fields = ["designation"]


@admin.register(models.SpringPad)
class SpringPadAdmin(RecordAdmin):
    list_display = ["designation", "load_max_n", "rate_n_per_mm"]
    search_fields = ["designation"]
