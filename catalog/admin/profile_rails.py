from django.contrib import admin

from catalog import models
from catalog.admin.base import FixedTableAdmin, RecordAdmin


@admin.register(models.ProfileRail)
class ProfileRailAdmin(RecordAdmin):
    list_display = ["designation", "width_mm", "height_mm", "hole_pitch_mm", "length_max_mm"]
    list_filter = ["series"]
    search_fields = ["designation"]


@admin.register(models.Fastening)
class FasteningAdmin(RecordAdmin):
    list_display = ["rail", "symbol", "name", "usual"]
    list_filter = ["rail__series"]
    search_fields = ["rail__designation", "symbol"]


@admin.register(models.StandardLength)
class StandardLengthAdmin(RecordAdmin):
    list_display = ["rail", "length_mm"]
    list_filter = ["rail"]
    search_fields = ["rail__designation", "length_mm"]


@admin.register(models.Block)
class BlockAdmin(RecordAdmin):
    list_display = ["designation", "description", "c_dyn_n", "c0_n", "height_mm", "width_mm", "length_mm"]
    list_filter = ["rail__series", "rail", "stainless"]
    search_fields = ["designation"]


@admin.register(models.Seal)
class SealAdmin(RecordAdmin):
    list_display = ["symbol", "series", "description"]
    list_filter = ["series", "lubricator"]
    search_fields = ["symbol", "description"]


@admin.register(models.BlockLength)
class BlockLengthAdmin(RecordAdmin):
    list_display = ["block", "seal", "length_mm"]
    list_filter = ["block__rail"]
    search_fields = ["block__designation", "seal__symbol"]


@admin.register(models.Clearance)
class ClearanceAdmin(RecordAdmin):
    list_display = ["rail", "symbol", "lowest_um", "highest_um", "parallelism_um"]
    list_filter = ["rail__series", "symbol"]
    search_fields = ["rail__designation"]


@admin.register(models.BlockTolerance)
class BlockToleranceAdmin(RecordAdmin):
    list_display = ["rail", "accuracy_class", "height_upper_um", "height_lower_um"]
    list_filter = ["rail__series"]
    search_fields = ["rail__designation"]


@admin.register(models.RunningParallelism)
class RunningParallelismAdmin(RecordAdmin):
    list_display = ["accuracy_class", "length_up_to_mm", "parallelism_um"]
    list_filter = ["accuracy_class__series"]
    search_fields = ["accuracy_class__symbol"]


@admin.register(models.Bellows)
class BellowsAdmin(RecordAdmin):
    list_display = ["designation", "rail", "expansion_ratio"]
    list_filter = ["rail__series"]
    search_fields = ["designation"]


@admin.register(models.DirectionFactor)
class DirectionFactorAdmin(FixedTableAdmin):
    list_display = ["series", "direction", "dynamic_factor", "static_factor", "x_factor", "y_factor"]
    search_fields = ["series__code"]
