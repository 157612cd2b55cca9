"""Needle guides: N/O-2025x600-Q4 HW-15x425 GF."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

from catalog.models import Cage, Family, Rail
from catalog.snapshot import Catalogue
from configurator.families import rules
from configurator.families.pm import overrunning, steps, suffixes
from configurator.families.pm.cages import needle_count, require_whole_segments
from configurator.families.pm.documents import cage_line, rail_lines
from configurator.families.pm.family import CageFamily
from configurator.families.pm.guide import CageGuide
from configurator.families.pm.stock import stock
from configurator.mechanics import geometry
from configurator.model.application import Application
from configurator.model.product import BomLine, CodePart, Product, Step
from configurator.model.verdicts import OWN_RULE, Sourced, derived_from
from configurator.notation.codes import Scanner, by_code
from configurator.notation.text import Joined, Text, Words, n


@dataclass(kw_only=True, eq=False)
class NeedleGuide(CageGuide):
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

    @property
    def rating_fact(self) -> tuple[Words, Words, Sequence[Sourced], Sequence[Sourced]]:
        length_mm = self.loaded_length_mm
        sources = [derived_from(self.cage), OWN_RULE]
        return (
            Text("{rating:N} × ({length:mm} / 100 mm)^(7/9)", rating=self.cage.c_dyn_n, length=length_mm),
            Text("{rating:N} × {length:mm} / 100 mm", rating=self.cage.c0_n, length=length_mm),
            sources,
            sources,
        )

    def cage_steps(self) -> Iterable[Step]:
        (c_dyn_n, c0_n), length = self.ratings_n, n(self.loaded_length_mm)
        return [
            *steps.carrying(self),
            Step(
                Text("Loaded length"),
                "l = Z · t",
                f"{self.carrying_count} · {n(self.pitch_mm)}",
                self.loaded_length_mm,
                "mm",
            ),
            Step(
                Text("Dynamic rating"),
                "C = C100 · (l / 100)^(7/9) †",
                f"{n(self.cage.c_dyn_n)} · ({length} / 100)^(7/9)",
                c_dyn_n,
                "N",
            ),
            Step(
                Text("Static rating"),
                "C0 = C0,100 · l / 100 †",
                f"{n(self.cage.c0_n)} · {length} / 100",
                c0_n,
                "N",
            ),
        ]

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

    def main_parts(self, application: Application) -> list[BomLine]:
        number = f"{self.cage.designation}x{self.cut_length_mm:.0f}"
        return [*rail_lines(self), cage_line(self, number, application)]


class NeedleFamily(CageFamily[NeedleGuide]):
    guide_class = NeedleGuide
    key = Family.NEEDLE_CAGE
    rail_pattern = r"[0-9]*(X[0-9]*)?"

    def read_set(self, scanner: Scanner, catalogue: Catalogue, application: Application) -> Product | None:
        if (rail := self.read_rail(scanner, catalogue)) is None:
            return None
        series = rail.profile.series
        rules.require_offered(scanner, series)
        short_rail = overrunning.read_short_rail(scanner, stock(catalogue), rail)
        found = suffixes.read(scanner, catalogue, series)
        guide = self._read_cage(scanner, catalogue, rail)
        guide.short_rail = short_rail
        found = suffixes.read(scanner, catalogue, series, found)
        styles = by_code((style, style) for style in guide.end_styles)
        # An A of the next suffix (ACC) is not the A of GH-A.
        style = scanner.take(*(key for key in styles if not scanner.peek(f"{key}CC")))
        guide.end_style = styles[style] if style else application.choices.get("end_piece")
        guide.accuracy, guide.options, guide.holes = suffixes.read(scanner, catalogue, series, found)
        scanner.expect_end([*styles, *suffixes.known(catalogue)])
        return guide

    def _read_cage(self, scanner: Scanner, catalogue: Catalogue, rail: Rail) -> NeedleGuide:
        made = stock(catalogue).cages(rail.profile)
        if not made:
            raise scanner.fault(Text("No cage is listed for {profile}.", profile=rail.profile))
        if (cage := scanner.take_from(by_code((cage.designation, cage) for cage in made))) is None:
            names = [cage.designation for cage in made if cage.offered]
            reason = Text(
                "{profile} takes the cages {cages}.", profile=rail.profile, cages=Joined(names, ", ")
            )
            raise scanner.fault(reason, end=scanner.at + len(scanner.peek("[^X]*(?=X[0-9])")), instead=names)
        guide = self.blank(catalogue, rail, cage)
        usual = [f"{guide.cut_length_mm:.0f}" for guide in self.usual_cages(guide)]
        had_times = scanner.take("X")
        start = scanner.at
        if not had_times or (length_mm := scanner.take_number()) is None:
            reason = Text("The cage's length must follow, as in {cage}x{length}.", cage=cage, length=usual[0])
            raise scanner.fault(reason, instead=[length if had_times else f"x{length}" for length in usual])
        if fraction := scanner.peek(r"\.[0-9]*"):
            raise scanner.fault(
                Text("Cages are ordered in whole mm."), end=scanner.at + len(fraction), instead=[""]
            )
        require_whole_segments(scanner, cage, length_mm, start, scanner.at)
        guide = guide.with_length(cage, length_mm)
        self.require_fit(scanner, guide, start, scanner.at, usual)
        scanner.take("MM")
        return guide
