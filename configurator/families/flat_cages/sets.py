"""An RWS set: its row, lengths and printed moments."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from catalog.models import FlatCageProfile, FlatCageSet
from configurator.families.flat_cages.stock import listed_lengths, stock
from configurator.families.rolling_cage import (
    RollingCageSet,
)
from configurator.mechanics import geometry, life
from configurator.mechanics.loads import Levers
from configurator.model.application import Application
from configurator.model.product import (
    CodePart,
)
from configurator.model.series_options import offer
from configurator.model.shapes import Holes
from configurator.notation.text import Text, Words


@dataclass(kw_only=True, eq=False)
class MiniatureSet(RollingCageSet):
    row: FlatCageSet
    stroke_mm: int  # as ordered; the row's is the next longer one that is listed
    outer_mm: int
    insert_nuts: bool = False

    @property
    def profile(self) -> FlatCageProfile:
        return self.row.profile

    @property
    def unequal(self) -> bool:
        return self.outer_mm != self.row.length_mm

    @property
    def size(self) -> str:
        return self.profile.designation

    @property
    def title(self) -> Words:
        return self.series.name

    @property
    def maker_class(self) -> str | None:
        grade = offer(self.catalogue).grades_of(self.series).get(self.accuracy)
        return grade.maker_class if grade else None

    @property
    def rail_length_mm(self) -> float:
        return self.outer_mm

    @property
    def max_stroke_mm(self) -> float:
        room_mm = self.outer_mm - self.row.length_mm - self.profile.margin_min_mm
        return max(0, min(self.stroke_mm, room_mm)) if self.unequal else self.stroke_mm

    @property
    def carrying_cage_mm(self) -> float:
        """INA prints no cage length. This is the longest that leaves room for the listed stroke."""
        return geometry.cage_length_mm(self.row.length_mm, self.row.stroke_mm)

    @property
    def mass_g(self) -> float:
        return (
            self.row.pair_mass_g + listed_lengths(self.catalogue, self.profile)[self.outer_mm][0].pair_mass_g
        )

    @property
    def width_mm(self) -> float:
        return self.profile.width_mm

    @property
    def height_mm(self) -> float:
        return self.profile.height_mm

    @property
    def ratings_n(self) -> tuple[float, float]:
        return self.row.c_dyn_n, self.row.c0_n

    @property
    def own_choices(self) -> Mapping[str, Any]:
        return {"unequal": self.unequal, "esm": self.insert_nuts}

    def moving_length_mm(self, application: Application) -> float:
        return self.row.length_mm

    def length_in_motion(self, application: Application) -> Words:
        length_mm = max(self.outer_mm, self.row.length_mm + self.stroke_for(application))
        return Text("{length:mm} plus the end pieces", length=length_mm)

    def code_parts(self) -> list[CodePart]:
        name, size = self.profile.designation.split()
        nuts = [CodePart(" +", self.profile.insert_nut, Text("With insert nuts"))] if self.insert_nuts else []
        return [
            CodePart("", name, self.series.name),
            CodePart(" ", size, Text("Size")),
            CodePart(" ", str(self.row.length_mm), Text("Inner rails in mm")),
            CodePart("/", str(self.outer_mm), Text("Outer rails in mm")),
            *nuts,
            CodePart("x", str(self.stroke_mm), Text("Stroke in mm")),
        ]

    def used_stroke_mm(self, application: Application) -> float:
        return application.span_mm or self.stroke_for(application)

    def short_stroke_factor(self, application: Application) -> float:
        ratio = self.used_stroke_mm(application) / self.carrying_cage_mm
        curve = stock(self.catalogue).curves.get(self.series.pk)
        return life.interpolate(curve, ratio) if curve else min(1, ratio)

    def roll_moment_nm(self, rail_distance_mm: float) -> float:
        return self.row.roll_constant_nm + rail_distance_mm * self.row.roll_nm_per_mm

    def levers(self, application: Application) -> Levers:
        moments_nm = (
            self.roll_moment_nm(application.rail_distance_mm or 0),
            self.row.pitch_moment_nm,
            self.row.yaw_moment_nm,
        )
        return Levers(*(self.row.c0_n / (1000 * moment_nm) for moment_nm in moments_nm))

    @property
    def exponent(self) -> float:
        return life.ROLLER_EXPONENT

    def holes(self, length_mm: float) -> Holes:
        pitch_mm = self.profile.hole_pitch_mm
        count = max(1, geometry.element_count(length_mm, pitch_mm, self.profile.hole_end_distance_mm))
        return Holes((length_mm - (count - 1) * pitch_mm) / 2, pitch_mm, count)
