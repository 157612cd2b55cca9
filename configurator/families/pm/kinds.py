"""How each kind of set cuts its cage, comes by its ratings and spells its code."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from catalog.models import Cage, Element, EndPiece, Kit, Record
from configurator.families.pm import suffixes
from configurator.families.pm.cages import needle_count
from configurator.families.pm.sets import CageSet
from configurator.mechanics import geometry
from configurator.model.product import CodePart
from configurator.model.verdicts import Sourced
from configurator.notation.text import Text


@dataclass(kw_only=True, eq=False)
class RollerSet(CageSet):
    @property
    def _pinion_rollers(self) -> int:
        return int(self.catalogue.limit("anti_creep_rollers")) if self.anti_creep else 0

    def with_cage(self, cage: Cage, room_mm: float) -> Self:
        room_mm = min(room_mm, cage.length_max_mm or room_mm)
        count = geometry.element_count(room_mm, cage.pitch_mm, cage.end_distance_mm) - self._pinion_rollers
        return self.with_count(cage, max(count, math.ceil(self.catalogue.limit("elements_min"))))

    def with_count(self, cage: Cage, count: int) -> Self:
        length_mm = geometry.cut_length_mm(count + self._pinion_rollers, cage.pitch_mm, cage.end_distance_mm)
        return replace(self, cage=cage, element_count=count, cut_length_mm=length_mm)

    @property
    def has_balls(self) -> bool:
        return self.cage.cage_type.element == Element.BALL

    @property
    def ratings_n(self) -> tuple[float, float]:
        return self.element_ratings_n

    @property
    def element_ratings_n(self) -> tuple[float, float]:
        # Of two cages' crossed rollers half carry the load; all balls do.
        carrying = self.carrying_count * (2 if self.has_balls else 1)
        return carrying * self.cage.c_dyn_n, carrying * self.cage.c0_n

    @property
    def end_styles(self) -> dict[str, list[EndPiece]]:
        return self.stock.end_styles(self.rail.profile_id, self.short_rail is not None, self.anti_creep)

    @property
    def needs_end_pieces(self) -> bool:
        return not self.anti_creep

    def code_parts(self) -> list[CodePart]:
        prefix, _dash, rail = self.rail.designation.partition("-")
        cage_type = self.cage.cage_type
        elements = Element(cage_type.element).label
        return [
            CodePart("", prefix, self.profile.series.name),
            CodePart(
                "-", rail, Text("Size {size}, rails {length:mm}", size=self.size, length=self.rail.length_mm)
            ),
            *self.short_rail_parts(),
            CodePart("x", str(self.element_count), Text("Number of {elements} per cage", elements=elements)),
            # The SS of an AA-SS cage is the set's own suffix.
            CodePart(
                "",
                cage_type.code.removesuffix("-SS"),
                Text("Cage of {material}", material=cage_type.material),
            ),
            *suffixes.parts(self.catalogue, self.suffixes),
        ]


@dataclass(kw_only=True, eq=False)
class KitSet(RollerSet):
    kit: Kit

    def with_cage(self, cage: Cage, room_mm: float) -> Self:
        # A kit's cage is not cut to the stroke: it keeps its count, or returns to the listed one.
        kept = room_mm == self.cut_length_mm
        return self.with_count(cage, self.element_count if kept else self.kit.rollers_per_cage)

    def with_count(self, cage: Cage, count: int) -> Self:
        length_mm = self.kit.cage_length_mm + (count - self.kit.rollers_per_cage) * cage.pitch_mm
        return replace(self, cage=cage, element_count=count, cut_length_mm=round(length_mm, 6))

    @property
    def printed_count(self) -> bool:
        return self.element_count == self.kit.rollers_per_cage

    @property
    def sum_of_rollers_n(self) -> float:
        return self.element_ratings_n[0]

    @property
    def ratings_n(self) -> tuple[float, float]:
        c_dyn_n, c0_n = self.element_ratings_n
        return self.kit.c_dyn_n if self.printed_count else c_dyn_n, c0_n

    @property
    def mass_g(self) -> float | None:
        return self.kit.mass_g

    @property
    def max_stroke_mm(self) -> float:
        return self.kit.stroke_mm if self.printed_count else super().max_stroke_mm

    @property
    def cage_sources(self) -> Sequence[Sourced]:
        return [self.kit] if self.printed_count else super().cage_sources

    @property
    def records(self) -> list[Record]:
        return [self.kit, *super().records]


@dataclass(kw_only=True, eq=False)
class NeedleSet(CageSet):
    def with_cage(self, cage: Cage, room_mm: float) -> Self:
        step_mm = cage.segment_length_mm or 1
        steps = math.floor((min(room_mm, cage.length_max_mm or room_mm) + geometry.SLACK_MM) / step_mm)
        length_mm = max(steps, 1) * step_mm
        while needle_count(cage, length_mm) < self.catalogue.limit("elements_min"):
            length_mm += step_mm
        return self.with_length(cage, length_mm)

    def with_length(self, cage: Cage, length_mm: int) -> Self:
        return replace(self, cage=cage, element_count=needle_count(cage, length_mm), cut_length_mm=length_mm)

    @property
    def pitch_mm(self) -> float:
        cage = self.cage
        if cage.segment_length_mm and cage.elements_per_segment:
            return cage.segment_length_mm / cage.elements_per_segment
        return cage.pitch_mm

    @property
    def loaded_length_mm(self) -> float:
        return self.carrying_count * self.pitch_mm

    @property
    def ratings_n(self) -> tuple[float, float]:
        return geometry.needle_ratings_n(self.cage.c_dyn_n, self.cage.c0_n, self.loaded_length_mm)

    def code_parts(self) -> list[CodePart]:
        prefix = self.rail.pair_designation.partition("-")[0]
        size, _times, length = self.rail.designation.partition("-")[2].partition("x")
        material = self.cage.cage_type.material
        parts = [
            CodePart("", prefix, self.series.name),
            CodePart("-", size, Text("Size")),
            CodePart("x", length, Text("Rail length in mm")),
            *self.short_rail_parts(),
            *suffixes.parts(self.catalogue, self.suffixes),
            CodePart(" ", self.cage.designation, Text("Needle cage of {material}", material=material)),
            CodePart("x", f"{self.cut_length_mm:.0f}", Text("Cage length in mm")),
        ]
        if style := self.chosen_end_style:
            parts.append(CodePart(" ", style, Text("End pieces")))
        return parts
