"""What pages and datasheets show of a cage guide: parts, figures, choices and the drawing."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from catalog.models import Element, Rail
from configurator.families import rules
from configurator.families.cage_guides import choices, mounting, solids, stage, steps
from configurator.families.cage_guides.bill_of_materials import (
    accessories,
    cage_line,
    customer_supplies,
    rail_lines,
    whole_set,
)
from configurator.families.cage_guides.kinds import KitSet
from configurator.families.cage_guides.sets import CageSet
from configurator.families.drawings import cage_guide
from configurator.families.rolling_cage import RollingCageDocuments
from configurator.model.application import Application
from configurator.model.documenting import Stage
from configurator.model.product import BomLine, Choice, Fact, Instruction, Step
from configurator.model.series_options import offer
from configurator.model.shapes import View
from configurator.model.solids import Model
from configurator.model.verdicts import OWN_RULE, derived_from
from configurator.notation.text import Quantity, Text, n


class CageDocuments(RollingCageDocuments):
    guide: CageSet

    def rating_facts(self) -> list[Fact]:
        guide = self.guide
        (c_dyn_n, c0_n), (dynamic, static) = guide.ratings_n, guide.law.in_words(guide.carrying)
        sources = [derived_from(guide.cage), *([OWN_RULE] if guide.law.is_own_rule else [])]
        return [
            Fact(Text("Dynamic rating C"), Quantity(c_dyn_n, "N"), sources, dynamic),
            Fact(Text("Static rating C0"), Quantity(c0_n, "N"), sources, static),
        ]

    def cage_steps(self) -> list[Step]:
        """From the cage to C and C0."""
        return [*steps.carrying(self.guide), *self.guide.law.steps(self.guide.carrying)]

    def main_parts(self, application: Application) -> list[BomLine]:
        """Rails and cages."""
        guide = self.guide
        if guide.has_single_parts:
            return [*rail_lines(guide), cage_line(guide, application)]
        return [whole_set(guide, Text("Set of 4 rails and 2 cages"), guide.rail.designation, application)]

    def bom(self, application: Application) -> Sequence[BomLine]:
        return [*self.main_parts(application), *accessories(self.guide, application)]

    def customer_supplies(self, application: Application) -> Sequence[BomLine]:
        return list(customer_supplies(self.guide, application))

    def model(self, application: Application) -> Model:
        return solids.build_model(self.guide, application)

    def stage(self, application: Application) -> Stage | None:
        return stage.build_stage(self.guide, application)

    def lever_steps(self, application: Application) -> Iterable[Step]:
        return steps.levers(self.guide, application)

    def rating_steps(self, application: Application) -> Iterable[Step]:
        return [*self.cage_steps(), *super().rating_steps(application)]

    def assembly(self, application: Application) -> Sequence[Instruction]:
        return mounting.instructions(self.guide, application, self.lowered_preload_pct(application))

    def choices(self, application: Application) -> Sequence[Choice]:
        return choices.list_choices(self.guide, application)

    def drawing(self, application: Application) -> Sequence[View]:
        return _drawing(self.guide, application)

    def mounting(self, application: Application) -> Sequence[Fact]:
        return mounting.facts(self.guide, application, self.lowered_preload_pct(application))

    def facts(self, application: Application) -> list[Fact]:
        guide = self.guide
        cage, rail = guide.cage, guide.rail
        elements = Text(
            "{count} {elements} Ø {diameter:mm}, pitch {pitch:mm}",
            count=guide.element_count,
            elements=Element(cage.cage_type.element).label,
            diameter=cage.diameter_mm,
            pitch=guide.pitch_mm,
        )
        return [
            *self.rating_facts(),
            *_allowable_load_facts(guide),
            Fact(Text("Rail length A"), Quantity(rail.length_mm, "mm"), [rail]),
            Fact(Text("Cage length K"), Quantity(guide.cut_length_mm, "mm"), guide.cage_sources, elements),
            Fact(Text("Longest stroke"), Quantity(guide.max_stroke_mm, "mm"), guide.cage_sources),
            self._length_in_motion_fact(application),
            Fact.section(guide, guide.profile),
            hole_fact(rail),
            Fact(
                Text("Mass of the four rails"),
                Quantity(guide.mass_g, "g"),
                [derived_from(rail)] if guide.mass_g else [],
            ),
            *rules.material_facts(guide),
            *_tolerance_facts(guide),
        ]

    def _length_in_motion_fact(self, application: Application) -> Fact:
        guide = self.guide
        fact = Fact(Text("Length in motion"), guide.length_in_motion(application), [derived_from(guide.rail)])
        if not (end_mm := max((piece.length_mm or 0 for piece in guide.end_pieces), default=0)):
            return fact
        remark = Text("with end pieces of {length:mm}", length=end_mm)
        return fact._replace(sources=[*fact.sources, OWN_RULE], remark=remark)


class KitDocuments(CageDocuments):
    guide: KitSet

    def rating_facts(self) -> list[Fact]:
        kit, facts = self.guide.kit, super().rating_facts()
        for index, printed_n in enumerate((kit.c_dyn_n, kit.c0_n)):
            if printed_n and self.guide.printed_count:
                facts[index] = facts[index]._replace(sources=[kit], remark=Text("the kit's own figure"))
        return facts

    def cage_steps(self) -> list[Step]:
        kit, (*before, dynamic, static) = self.guide.kit, super().cage_steps()
        if self.guide.printed_count:
            dynamic = Step(dynamic.label, Text("C, as listed for the kit"), n(kit.c_dyn_n), kit.c_dyn_n, "N")
            if kit.c0_n:
                static = Step(static.label, Text("C0, as listed for the kit"), n(kit.c0_n), kit.c0_n, "N")
        return [*before, dynamic, static]

    def main_parts(self, application: Application) -> list[BomLine]:
        guide, text = self.guide, Text("Set of 4 rails and 2 cages")
        if not guide.has_single_parts:
            return [whole_set(guide, text, guide.kit.designation, application)]
        if guide.anti_creep:
            text = Text(
                "Kit of 4 rails and 2 cages with anti-cage creep, for a stroke of {stroke:mm}",
                stroke=guide.ordered_stroke_mm(application),
            )
        plain = replace(guide, accuracy="Q8", options=guide.options & {"ACC"}, extras=frozenset()).code
        return [whole_set(guide, text, plain, application)]


def _allowable_load_facts(guide: CageSet) -> Iterable[Fact]:
    if load_n := guide.allowable_load_n:
        source = guide.kit if isinstance(guide, KitSet) else derived_from(guide.cage)
        yield Fact(Text("Allowable load"), Quantity(load_n, "N"), [source], Text("for very smooth running"))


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
        guide.catalogue.bound(guide.series, name)
        for name in ("rail_tolerance_mm", "length_tolerance_mm", "length_tolerance_per_mille")
    )
    if section:
        yield Fact(
            Text("Tolerance of the rails' section"), Text("±{value:mm}", value=section.value), [section]
        )
    if length:
        length_mm = max(length.value, per_mille.value * guide.rail.length_mm / 1000 if per_mille else 0)
        sources = [length, per_mille] if per_mille else [length]
        yield Fact(Text("Length tolerance"), Text("±{value:mm}", value=length_mm), sources)
        yield Fact(Text("Tolerance of the hole pitch"), Text("±{value:mm}", value=length.value), [length])
    for option in offer(guide.catalogue).in_code_order(guide.options & {"SF", "MP"}):
        if option.source == guide.series.edition:  # its figures are one catalogue's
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
