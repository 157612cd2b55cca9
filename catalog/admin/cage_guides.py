from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from catalog import models
from catalog.admin.base import FixedTableAdmin, RecordAdmin
from catalog.transfer.preview import shown


@admin.register(models.Rail)
class RailAdmin(RecordAdmin):
    list_display = ["designation", "mate_designation", "length_mm", "hole_count", "mass_g", "confirmed"]
    list_filter = ["profile__series", "profile", "confirmed"]
    search_fields = ["designation", "mate_designation", "profile__designation"]
    actions = [*RecordAdmin.actions, "confirm"]

    @admin.action(description=_("Confirm the selected rails"), permissions=["change"])
    def confirm(self, request: HttpRequest, queryset: QuerySet) -> None:
        self.set_on_all(request, queryset, confirmed=True)


@admin.register(models.RailProfile)
class RailProfileAdmin(RecordAdmin):
    list_display = ["designation", "diameter_mm", "width_mm", "height_mm", "hole_thread", "gd_screw"]
    list_filter = ["series"]
    list_select_related = ["gd_screw"]
    search_fields = ["designation"]
    autocomplete_fields = ["cages"]
    change_form_template = "admin/catalog/size.html"

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> Any:
        original = context["original"]  # which a form with faults has half changed
        if stored := models.RailProfile.objects.filter(pk=original.pk if original else 0).first():
            context |= {"stored": stored, "parts": _parts_of(stored)}
        return super().render_change_form(request, context, *args, **kwargs)


def _parts_of(profile: models.RailProfile) -> list[dict[str, Any]]:
    own, screws = {"profile": profile.pk}, models.GdScrew.objects.filter(pk=profile.gd_screw_id or 0)
    return [
        _table(
            profile.rail_set.all(), own, "length_mm", "hole_count", "hole_pitch_mm", "hole_end_distance_mm"
        ),
        _table(profile.cages.all(), {"diameter_mm": profile.diameter_mm}, "pitch_mm", "c_dyn_n", "c0_n"),
        _table(profile.endpiece_set.all(), own, "style", "quantity", "length_mm"),
        _table(screws, {}, "thread", "length_mm", "torque_max_nm"),
    ]


def _table(rows: QuerySet, preset: dict[str, Any], *names: str) -> dict[str, Any]:
    meta = rows.model._meta
    route = f"admin:catalog_{meta.model_name}"
    return {
        "key": meta.model_name,
        "title": meta.verbose_name_plural,
        "headings": [meta.get_field(name).verbose_name for name in ("designation", *names)],
        "rows": [
            (
                reverse(f"{route}_change", args=[row.pk]),
                row,
                [shown(getattr(row, name)) or "–" for name in names],
            )
            for row in rows
        ],
        "add_url": reverse(f"{route}_add", query=preset),
    }


@admin.register(models.Cage)
class CageAdmin(RecordAdmin):
    list_display = ["designation", "cage_type", "diameter_mm", "pitch_mm", "c_dyn_n", "c0_n"]
    list_filter = ["cage_type", "cage_type__element"]
    search_fields = ["designation"]


@admin.register(models.CageType)
class CageTypeAdmin(RecordAdmin):
    list_display = ["code", "element", "material", "vertical", "overrunning", "vacuum", "temperature_max_c"]
    list_filter = ["element", "vacuum"]
    search_fields = ["code", "material"]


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
