from django.contrib import admin

from catalog import models
from catalog.admin.base import FixedTableAdmin, RecordAdmin
from catalog.admin.workbooks import WorkbookAdmin


@admin.register(models.Maker)
class MakerAdmin(RecordAdmin):
    list_display = ["code", "name", "preferred", "for_reference", "confirmed"]
    search_fields = ["code", "name"]


@admin.register(models.Series)
class SeriesAdmin(WorkbookAdmin):
    list_display = ["code", "name", "maker", "family", "for_reference"]
    list_filter = ["maker", "family", "for_reference"]
    search_fields = ["code", "name"]


@admin.register(models.MotionLimit)
class MotionLimitAdmin(RecordAdmin):
    list_display = ["series", "anti_creep", "speed_m_per_min", "acceleration_m_per_s2", "fail_factor"]
    list_filter = ["series__maker"]
    search_fields = ["series__code"]


@admin.register(models.Option)
class OptionAdmin(RecordAdmin):
    list_display = ["code", "name", "description", "exclusive_group"]
    search_fields = ["code", "name"]


@admin.register(models.SeriesOption)
class SeriesOptionAdmin(RecordAdmin):
    list_display = ["series", "option", "availability", "standard_grade_only", "rail_length_max_mm"]
    list_filter = ["series", "option", "availability"]
    search_fields = ["series__code", "option__code", "option__name"]


@admin.register(models.SeriesGrade)
class SeriesGradeAdmin(RecordAdmin):
    list_display = ["series", "accuracy", "maker_class", "made_to_order", "seat_roughness_ra_um"]
    list_filter = ["series", "accuracy"]
    search_fields = ["series__code", "accuracy"]


@admin.register(models.Limit)
class LimitAdmin(FixedTableAdmin):
    list_display = ["description", "value", "maker_code", "source"]
    search_fields = ["name", "description"]


@admin.register(models.ReliabilityFactor)
class ReliabilityFactorAdmin(FixedTableAdmin):
    list_display = ["reliability_pct", "factor"]
    search_fields = ["reliability_pct"]


@admin.register(models.TemperatureFactor)
class TemperatureFactorAdmin(FixedTableAdmin):
    list_display = ["temperature_c", "factor"]
    search_fields = ["temperature_c"]


@admin.register(models.HardnessFactor)
class HardnessFactorAdmin(FixedTableAdmin):
    list_display = ["hardness_hrc", "factor"]
    search_fields = ["hardness_hrc"]


@admin.register(models.Material)
class MaterialAdmin(FixedTableAdmin):
    list_display = ["name", "code", "modulus_n_per_mm2", "expansion_um_per_m_k", "density_g_per_cm3"]
    search_fields = ["code", "name"]


@admin.register(models.AccuracyClass)
class AccuracyClassAdmin(RecordAdmin):
    list_display = ["series", "symbol", "name", "fineness"]
    list_filter = ["series"]
    search_fields = ["symbol", "name", "series__code"]


@admin.register(models.HoleOption)
class HoleOptionAdmin(RecordAdmin):
    list_display = ["series", "code", "name", "standard"]
    list_filter = ["series"]
    search_fields = ["code", "name"]


@admin.register(models.RequestItem)
class RequestItemAdmin(RecordAdmin):
    list_display = ["code", "maker", "name"]
    list_filter = ["maker"]
    search_fields = ["code", "name"]


@admin.register(models.ContactFactor)
class ContactFactorAdmin(FixedTableAdmin):
    list_display = ["touching", "factor"]
    search_fields = ["touching"]


@admin.register(models.LoadFactor)
class LoadFactorAdmin(FixedTableAdmin):
    list_display = ["speed_over_m_per_s", "factor"]
    search_fields = ["speed_over_m_per_s"]


@admin.register(models.Symbol)
class SymbolAdmin(RecordAdmin):
    list_display = ["symbol", "series", "slot", "name", "option", "meaning"]
    list_filter = ["series", "meaning"]
    list_select_related = ["series", "option"]
    search_fields = ["symbol", "name", "series__code"]


@admin.register(models.MakerLimit)
class MakerLimitAdmin(RecordAdmin):
    list_display = ["maker", "limit", "value"]
    list_filter = ["maker"]
    search_fields = ["maker__code", "limit__name"]


@admin.register(models.SeriesLimit)
class SeriesLimitAdmin(RecordAdmin):
    list_display = ["series", "limit", "value"]
    list_filter = ["series"]
    search_fields = ["series__code", "limit__name"]


@admin.register(models.SeriesLoadFactor)
class SeriesLoadFactorAdmin(RecordAdmin):
    list_display = ["series", "speed_over_m_per_s", "factor"]
    list_filter = ["series"]
    search_fields = ["series__code"]
