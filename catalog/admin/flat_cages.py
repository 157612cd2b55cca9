from django.contrib import admin

from catalog import models
from catalog.admin.base import RecordAdmin


@admin.register(models.FlatCageProfile)
class FlatCageProfileAdmin(RecordAdmin):
    list_display = ["designation", "width_mm", "height_mm"]
    list_filter = ["series"]
    search_fields = ["designation"]


@admin.register(models.FlatCageSet)
class FlatCageSetAdmin(RecordAdmin):
    list_display = ["__str__", "c_dyn_n", "c0_n", "pitch_moment_nm", "pair_mass_g"]
    list_filter = ["length_mm"]
    search_fields = ["profile__designation", "length_mm", "stroke_mm"]
    list_select_related = ["profile"]


@admin.register(models.ShortStrokeFactor)
class ShortStrokeFactorAdmin(RecordAdmin):
    list_display = ["series", "ratio", "factor"]
    list_filter = ["series"]
    search_fields = ["series__code"]
