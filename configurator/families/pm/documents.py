"""What pages and datasheets show of a PM set: parts, figures, choices and the drawing."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import replace

from catalog.models import Element, Rail
from configurator.families import rules
from configurator.families.drawings import cage_guide
from configurator.families.pm import choices, mounting, solids, steps, suffixes
from configurator.families.pm.bill_of_materials import accessories, cage_line, customer_supplies, rail_lines
from configurator.families.pm.cages import cage_number
from configurator.families.pm.kinds import KitSet, NeedleSet, RollerSet
from configurator.families.pm.sets import ANTI_CREEP, CageSet
from configurator.families.rolling_cage import RollingCageDocuments
from configurator.model.application import Application
from configurator.model.product import BomLine, Choice, Component, Fact, Instruction, Step
from configurator.model.series_options import offer
from configurator.model.shapes import View
from configurator.model.solids import Model
from configurator.model.verdicts import OWN_RULE, Sourced, derived_from
from configurator.notation.text import Quantity, Text, Words, n


class CageDocuments(RollingCageDocuments, CageSet):
    @property
    @abstractmethod
    def rating_fact(self) -> tuple[Words, Words, Sequence[Sourced], Sequence[Sourced]]:
        """How C and C0 come about, and the sources of each."""

    @abstractmethod
    def cage_steps(self) -> Iterable[Step]:
        """From the cage to C and C0."""

    @abstractmethod
    def main_parts(self, application: Application) -> list[BomLine]:
        """Rails and cages."""

    def bom(self, application: Application) -> Sequence[BomLine]:
        return [*self.main_parts(application), *accessories(self, application)]

    def customer_supplies(self, application: Application) -> Sequence[BomLine]:
        return list(customer_supplies(self, application))

    def model(self, application: Application) -> Model:
        return solids.build_model(self, application)

    def lever_steps(self, application: Application) -> Iterable[Step]:
        return steps.levers(self, application)

    def rating_steps(self, application: Application) -> Iterable[Step]:
        return [*self.cage_steps(), *super().rating_steps(application)]

    def assembly(self, application: Application) -> Sequence[Instruction]:
        return mounting.instructions(self, application)

    def choices(self, application: Application) -> Sequence[Choice]:
        return choices.list_choices(self, application)

    def drawing(self, application: Application) -> Sequence[View]:
        return _drawing(self, application)

    def mounting(self, application: Application) -> Sequence[Fact]:
        return mounting.facts(self, application)

    def facts(self, application: Application) -> list[Fact]:
        c_dyn_n, c0_n = self.ratings_n
        dynamic, static, dynamic_sources, static_sources = self.rating_fact
        cage, rail = self.cage, self.rail
        elements = Text(
            "{count} {elements} Ø {diameter:mm}, pitch {pitch:mm}",
            count=self.element_count,
            elements=Element(cage.cage_type.element).label,
            diameter=cage.diameter_mm,
            pitch=self.pitch_mm,
        )
        return [
            Fact(Text("Dynamic rating C"), Quantity(c_dyn_n, "N"), dynamic_sources, dynamic),
            Fact(Text("Static rating C0"), Quantity(c0_n, "N"), static_sources, static),
            Fact(Text("Rail length A"), Quantity(rail.length_mm, "mm"), [rail]),
            Fact(Text("Cage length K"), Quantity(self.cut_length_mm, "mm"), self.cage_sources, elements),
            Fact(Text("Longest stroke"), Quantity(self.max_stroke_mm, "mm"), self.cage_sources),
            self._length_in_motion_fact(application),
            Fact.section(self, self.profile),
            hole_fact(rail),
            Fact(
                Text("Mass of the four rails"),
                Quantity(self.mass_g, "g"),
                [derived_from(rail)] if self.mass_g else [],
            ),
            *rules.material_facts(self),
            *_tolerance_facts(self),
        ]

    def _length_in_motion_fact(self, application: Application) -> Fact:
        fact = Fact(Text("Length in motion"), self.length_in_motion(application), [derived_from(self.rail)])
        if not (end_mm := max((piece.length_mm or 0 for piece in self.end_pieces), default=0)):
            return fact
        remark = Text("with end pieces of {length:mm}", length=end_mm)
        return fact._replace(sources=[*fact.sources, OWN_RULE], remark=remark)


class RollerDocuments(CageDocuments, RollerSet):
    @property
    def rating_fact(self) -> tuple[Words, Words, Sequence[Sourced], Sequence[Sourced]]:
        def product(rating_n: float) -> Text:
            if self.has_balls:
                return Text("2 × {count} balls × {rating:N}", count=self.carrying_count, rating=rating_n)
            return Text("{count} rollers × {rating:N}", count=self.carrying_count, rating=rating_n)

        sources = [derived_from(self.cage)]
        return product(self.cage.c_dyn_n), product(self.cage.c0_n), sources, sources

    def cage_steps(self) -> Iterable[Step]:
        two, count = "2 · " if self.has_balls else "", self.carrying_count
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

    def main_parts(self, application: Application) -> list[BomLine]:
        number = "-".join([cage_number(self.cage, self.element_count), *sorted(self.options & ANTI_CREEP)])
        return [*rail_lines(self), cage_line(self, number, application)]


class KitDocuments(RollerDocuments, KitSet):
    @property
    def rating_fact(self) -> tuple[Words, Words, Sequence[Sourced], Sequence[Sourced]]:
        dynamic, static, dynamic_sources, static_sources = super().rating_fact
        if self.printed_count:
            return Text("the kit's own figure"), static, [self.kit], static_sources
        return dynamic, static, dynamic_sources, static_sources

    def cage_steps(self) -> Iterable[Step]:
        *before, dynamic, static = super().cage_steps()
        if self.printed_count:
            dynamic = Step(
                dynamic.label, Text("C, as listed for the kit"), n(self.kit.c_dyn_n), self.kit.c_dyn_n, "N"
            )
        return [*before, dynamic, static]

    def main_parts(self, application: Application) -> list[BomLine]:
        text = Text(
            "Kit of 4 rails and 2 cages with anti-cage creep, for a stroke of {stroke:mm}",
            stroke=self.ordered_stroke_mm(application),
        )
        options = [part.text for part in suffixes.parts(self.catalogue, self.suffixes) if part.text != "ACC"]
        plain = replace(self, accuracy="Q8", options=frozenset({"ACC"})).code
        priced, contains = (Component(plain, options=tuple(options)),), tuple(super().main_parts(application))
        return [BomLine(self.code, text, 1, priced, specified=True, contains=contains)]


class NeedleDocuments(CageDocuments, NeedleSet):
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

    def main_parts(self, application: Application) -> list[BomLine]:
        number = f"{self.cage.designation}x{self.cut_length_mm:.0f}"
        return [*rail_lines(self), cage_line(self, number, application)]


def hole_fact(rail: Rail) -> Fact:
    if not (rail.hole_count and rail.hole_pitch_mm):
        return Fact(Text("Mounting holes"), Quantity(None))
    value = Text("{count} per rail, {pitch:mm} apart", count=rail.hole_count, pitch=rail.hole_pitch_mm)
    profile = rail.profile
    if profile.hole_thread and profile.hole_diameter_mm:
        text = Text(
            "{thread}, through hole Ø {bore:mm}", thread=profile.hole_thread, bore=profile.hole_diameter_mm
        )
        if profile.counterbore_mm and profile.counterbore_depth_mm:
            text = rules.with_counterbore(text, profile.counterbore_mm, profile.counterbore_depth_mm)
        return Fact(Text("Mounting holes"), value, [rail], text)
    return Fact(Text("Mounting holes"), value, [rail])


def _tolerance_facts(guide: CageSet) -> Iterable[Fact]:
    section, length, per_mille = (
        guide.catalogue.limits[name]
        for name in ("rail_tolerance_mm", "length_tolerance_mm", "length_tolerance_per_mille")
    )
    length_mm = max(length.value, per_mille.value * guide.rail.length_mm / 1000)
    yield Fact(Text("Tolerance of the rails' section"), Text("±{value:mm}", value=section.value), [section])
    yield Fact(Text("Length tolerance"), Text("±{value:mm}", value=length_mm), [length, per_mille])
    yield Fact(Text("Tolerance of the hole pitch"), Text("±{value:mm}", value=length.value), [length])
    for option in offer(guide.catalogue).in_code_order(guide.options & {"SF", "MP"}):
        yield Fact(option.name, option.code, [option], option.description)


def _drawing(guide: CageSet, application: Application) -> list[View]:
    return cage_guide.views(
        fixed=cage_guide.Rail(guide.rail.length_mm, solids.holes(guide.rail)),
        moving=cage_guide.Rail(guide.moving_rail.length_mm, solids.holes(guide.moving_rail)),
        cage=cage_guide.Cage(
            guide.cut_length_mm, guide.element_count, guide.pitch_mm, guide.cage.diameter_mm
        ),
        stroke_mm=min(guide.stroke_for(application), guide.max_stroke_mm),
        width_mm=guide.width_mm,
        height_mm=guide.height_mm,
        hole_offset_mm=guide.profile.hole_offset_mm,
    )
