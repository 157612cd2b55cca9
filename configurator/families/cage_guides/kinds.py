"""How each kind of set cuts its cage."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from catalog.models import Cage, EndPiece, Kit, Record
from configurator.families.cage_guides.cages import needle_count
from configurator.families.cage_guides.sets import CageSet
from configurator.mechanics import geometry
from configurator.model.verdicts import Sourced


@dataclass(kw_only=True, eq=False)
class RollerSet(CageSet):
    @property
    def _pinion_rollers(self) -> int:
        return int(self.limit("anti_creep_rollers").value) if self.anti_creep else 0

    def with_cage(self, cage: Cage, room_mm: float) -> Self:
        room_mm = min(room_mm, cage.length_max_mm or room_mm)
        count = geometry.element_count(room_mm, cage.pitch_mm, cage.end_distance_mm) - self._pinion_rollers
        if self.standard_count:  # it can be cut shorter, if the code has a place to say so
            count = min(count, self.standard_count) if self.is_cut_to_order else self.standard_count
        return self.with_count(cage, max(count, math.ceil(self.limit("elements_min").value)))

    def with_count(self, cage: Cage, count: int) -> Self:
        length_mm = geometry.cut_length_mm(count + self._pinion_rollers, cage.pitch_mm, cage.end_distance_mm)
        return replace(self, cage=cage, element_count=count, cut_length_mm=length_mm)

    @property
    def is_cut_to_order(self) -> bool:
        return "count" in self.grammar.slots_of_set

    @property
    def end_styles(self) -> dict[str, list[EndPiece]]:
        return self.stock.end_styles(
            self.rail.profile_id, self.short_rail is not None, not self.needs_end_pieces
        )

    @property
    def needs_end_pieces(self) -> bool:
        """A set that is only sold whole has those that its maker lists, with anti-cage creep too."""
        return not (self.anti_creep and self.has_single_parts)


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
    def standard_count(self) -> int:
        return self.kit.rollers_per_cage

    @property
    def sum_of_rollers_n(self) -> float:
        """Infinite if the rollers are not rated, so that nothing casts doubt on the kit's figure."""
        return super().ratings_n[0] or math.inf

    @property
    def ratings_n(self) -> tuple[float, float]:
        c_dyn_n, c0_n = super().ratings_n
        return (self.kit.c_dyn_n, self.kit.c0_n or c0_n) if self.printed_count else (c_dyn_n, c0_n)

    @property
    def allowable_load_n(self) -> float | None:
        return (self.printed_count and self.kit.allowable_load_n) or super().allowable_load_n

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
        while needle_count(cage, length_mm) < self.limit("elements_min").value:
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
