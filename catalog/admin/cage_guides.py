from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from catalog import models
from catalog.admin.base import FixedTableAdmin, RecordAdmin


@admin.register(models.Rail)
class RailAdmin(RecordAdmin):
    list_display = ["designation", "mate_designation", "length_mm", "hole_count", "mass_g", "confirmed"]
    list_filter = ["profile__series", "profile", "confirmed"]
    search_fields = ["designation", "mate_designation", "profile__designation"]
    actions = [*RecordAdmin.actions, "confirm"]

    @admin.action(description=_("Confirm the selected rails"), permissions=["change"])
    def confirm(self, request: HttpRequest, queryset: QuerySet) -> None:
        self.set_on_all(request, queryset, confirmed=True)


class RailProfileForm(forms.ModelForm):
    def clean(self) -> dict[str, Any]:
        super().clean()
        values = self.cleaned_data
        series, diameter = values.get("series"), values.get("diameter_mm")
        if series and diameter:
            takes_needles = series.family == models.Family.NEEDLE_CAGE
            for cage in values.get("cages", ()):
                has_needles = cage.cage_type.element == models.Element.NEEDLE
                if cage.diameter_mm != diameter or has_needles != takes_needles:
                    self.add_error("cages", _("%s has other rolling elements than this profile.") % cage)
        return values


@admin.register(models.RailProfile)
class RailProfileAdmin(RecordAdmin):
    form = RailProfileForm
    list_display = ["designation", "diameter_mm", "width_mm", "height_mm", "hole_thread", "gd_screw"]
    list_filter = ["series"]
    list_select_related = ["gd_screw"]
    search_fields = ["designation"]
    filter_horizontal = ["cages"]


@admin.register(models.Cage)
class CageAdmin(RecordAdmin):
    list_display = ["designation", "cage_type", "diameter_mm", "pitch_mm", "c_dyn_n", "c0_n"]
    list_filter = ["cage_type", "cage_type__element"]
    fixed_fields = ("cage_type",)
    save_as = False
    search_fields = ["designation"]


@admin.register(models.CageType)
class CageTypeAdmin(RecordAdmin):
    list_display = ["code", "element", "material", "vertical", "overrunning", "vacuum", "temperature_max_c"]
    list_filter = ["element", "vacuum"]
    search_fields = ["code", "material"]
    fixed_fields = ("code", "element")
    save_as = False


@admin.register(models.Kit)
class KitAdmin(RecordAdmin):
    list_display = ["designation", "rollers_per_cage", "cage_length_mm", "stroke_mm", "c_dyn_n", "mass_g"]
    list_filter = ["cage"]
    search_fields = ["designation"]


@admin.register(models.EndPiece)
class EndPieceAdmin(RecordAdmin):
    list_display = ["designation", "profile", "style", "description", "quantity", "length_mm"]
    list_filter = ["profile__series", "style"]
    search_fields = ["designation", "description", "profile__designation"]

    def has_delete_permission(self, request: HttpRequest, obj: models.Record | None = None) -> bool:
        # A style that lost one of its parts would still look complete; a retired one fails its sets.
        return False


@admin.register(models.GdScrew)
class GdScrewAdmin(RecordAdmin):
    list_display = ["designation", "thread", "length_mm", "torque_max_nm"]
    list_filter = ["thread"]
    search_fields = ["designation", "thread"]


@admin.register(models.PreloadSetting)
class PreloadSettingAdmin(RecordAdmin):
    list_display = ["__str__", "set_screw", "screw_pitch_mm", "torque_ncm"]
    list_filter = ["series", "element"]
    list_select_related = ["series", "set_screw"]
    search_fields = ["series__code", "set_screw__thread"]


@admin.register(models.SetScrew)
class SetScrewAdmin(FixedTableAdmin):
    list_display = ["thread", "factor_cm"]
    search_fields = ["thread"]
