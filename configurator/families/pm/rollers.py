"""Crossed-roller and ball guides with the cage cut to the stroke: RNG-4100x16KRE."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

from catalog.models import Cage, Element, EndPiece, Family, MotionLimit, Rail
from catalog.snapshot import Catalogue
from configurator.families import rules
from configurator.families.pm import overrunning, steps, suffixes
from configurator.families.pm.cages import cage_number
from configurator.families.pm.documents import cage_line, rail_lines
from configurator.families.pm.family import CageFamily
from configurator.families.pm.guide import ANTI_CREEP, CageGuide
from configurator.families.pm.stock import stock
from configurator.mechanics import geometry
from configurator.model.application import Application
from configurator.model.product import BomLine, CodePart, Product, Step, motion_limits
from configurator.model.verdicts import Sourced, derived_from
from configurator.notation.codes import Scanner, by_code
from configurator.notation.text import Joined, Text, Words, n


@dataclass(kw_only=True, eq=False)
class RollerGuide(CageGuide):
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
    def _has_balls(self) -> bool:
        return self.cage.cage_type.element == Element.BALL

    @property
    def ratings_n(self) -> tuple[float, float]:
        return self.element_ratings_n

    @property
    def element_ratings_n(self) -> tuple[float, float]:
        # Of two cages' crossed rollers half carry the load; all balls do.
        carrying = self.carrying_count * (2 if self._has_balls else 1)
        return carrying * self.cage.c_dyn_n, carrying * self.cage.c0_n

    @property
    def rating_fact(self) -> tuple[Words, Words, Sequence[Sourced], Sequence[Sourced]]:
        def product(rating_n: float) -> Text:
            if self._has_balls:
                return Text("2 × {count} balls × {rating:N}", count=self.carrying_count, rating=rating_n)
            return Text("{count} rollers × {rating:N}", count=self.carrying_count, rating=rating_n)

        sources = [derived_from(self.cage)]
        return product(self.cage.c_dyn_n), product(self.cage.c0_n), sources, sources

    def cage_steps(self) -> Iterable[Step]:
        two, count = "2 · " if self._has_balls else "", self.carrying_count
        c_dyn_n, c0_n = self.element_ratings_n
        return [
            *steps.carrying(self),
            Step(
                Text("Dynamic rating"),
                f"C = {two}Z · Ce",
                f"{two}{count} · {n(self.cage.c_dyn_n)}",
                c_dyn_n,
                "N",
            ),
            Step(
                Text("Static rating"), f"C0 = {two}Z · C0e", f"{two}{count} · {n(self.cage.c0_n)}", c0_n, "N"
            ),
        ]

    @property
    def end_styles(self) -> dict[str, list[EndPiece]]:
        return {} if self.anti_creep else super().end_styles

    @property
    def anti_creep_limit(self) -> MotionLimit | None:
        if self.anti_creep:
            return None
        series = next((kit.series for kit in self.stock.kits(self.rail)), self.series)
        return motion_limits(self.catalogue).get((series.pk, True)) if series.offered else None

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

    def main_parts(self, application: Application) -> list[BomLine]:
        number = "-".join([cage_number(self.cage, self.element_count), *sorted(self.options & ANTI_CREEP)])
        return [*rail_lines(self), cage_line(self, number, application)]


class RollerFamily(CageFamily[RollerGuide]):
    guide_class = RollerGuide
    key = Family.ROLLER_CAGE
    rail_pattern = r"([0-9]+\.[0-9]+X?[0-9]*|[0-9]*)"

    def read_set(self, scanner: Scanner, catalogue: Catalogue, application: Application) -> Product | None:
        if (rail := self.read_rail(scanner, catalogue)) is None:
            return None
        made = stock(catalogue).cages(rail.profile)
        if not made:
            raise scanner.fault(Text("No cage is listed for {profile}.", profile=rail.profile))
        series = rail.profile.series
        short_rail = overrunning.read_short_rail(scanner, stock(catalogue), rail)
        early = suffixes.read(scanner, catalogue, series)
        had_times = scanner.take("X")
        start = scanner.at
        if not had_times or (count := scanner.take_number()) is None:
            usual = self.usual_cages(self.blank(catalogue, rail, made[0]))
            tails = [f"{'' if had_times else 'x'}{g.element_count}{g.cage.cage_type.code}" for g in usual]
            reason = Text(
                "The number of rolling elements and the cage must follow, as in {tail}.", tail=tails[0]
            )
            raise scanner.fault(reason, start, len(scanner.text), tails)
        end = scanner.at
        cage = self._read_cage(scanner, catalogue, rail, made)
        accuracy, options, holes = suffixes.read(scanner, catalogue, series, early)
        scanner.expect_end(suffixes.known(catalogue))
        options = options | {"SS"} if cage.cage_type.stainless else options
        cage = self.in_material(cage, made, options)
        guide = self.blank(catalogue, rail, cage)
        guide.accuracy, guide.options, guide.holes, guide.short_rail = accuracy, options, holes, short_rail
        guide.end_style = application.choices.get("end_piece")
        if (finished := self.finish(guide, count)) is None:
            return None
        rules.require_offered(scanner, finished.series)
        self.require_fit(
            scanner, finished, start, end, [str(g.element_count) for g in self.usual_cages(finished)]
        )
        return finished

    def finish(self, guide: RollerGuide, count: int) -> RollerGuide | None:
        return guide.with_count(guide.cage, count)

    @staticmethod
    def _read_cage(scanner: Scanner, catalogue: Catalogue, rail: Rail, made: list[Cage]) -> Cage:
        start = scanner.at
        cage_type = scanner.take_from(by_code((kind.code, kind) for kind in stock(catalogue).cage_types))
        for cage in made:
            if cage.cage_type == cage_type:
                return cage
        names = [cage.cage_type.code for cage in made if cage.offered]
        reason = Text("{profile} takes the cages {cages}.", profile=rail.profile, cages=Joined(names, ", "))
        raise scanner.fault(reason, start, scanner.at if cage_type else scanner.word_end(), names)
