from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from catalog.models import FlatCageProfile, FlatCageSet
from configurator.families import rules
from configurator.families.drawings import cage_guide
from configurator.families.flat_cages import assembly
from configurator.families.flat_cages.stock import listed_lengths, outer_length_mm, stock
from configurator.families.rolling_cage import RollingCageGuide
from configurator.mechanics import geometry, life
from configurator.mechanics.loads import Levers
from configurator.model.application import Application
from configurator.model.product import BomLine, Choice, CodePart, Component, Fact, Instruction, Step, Variant
from configurator.model.rating import Capacity, Factor, Rating, reliability_factor
from configurator.model.series_options import offer
from configurator.model.shapes import Holes, View
from configurator.model.verdicts import NOTE, Check, Finding, derived_from, exceeds
from configurator.notation.text import Joined, Quantity, Text, Words, n


@dataclass(kw_only=True, eq=False)
class FlatCageGuide(RollingCageGuide):
    overhang_formula = "P = F + C0 · F · e / M0; e ≤ H / 4"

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

    def availability(self) -> Check | None:
        return rules.retirement([self.row, self.profile])

    def stroke_check(self, stroke_mm: float) -> Check:
        findings = [rules.stroke_finding(stroke_mm, self.max_stroke_mm, Text("Choose a longer set."))]
        if self.stroke_mm != self.row.stroke_mm:
            text = Text(
                "The ratings are those of the next listed stroke, {listed:mm}.", listed=self.row.stroke_mm
            )
            findings.append(Finding(NOTE, text))
        return Check.of(
            "stroke", findings, Text("H ≤ the set's stroke; unequal rails: L ≥ C1 + H + z"), self.row
        )

    def short_stroke_factor(self, application: Application) -> float:
        ratio = self.stroke_for(application) / geometry.cage_length_mm(self.row.length_mm, self.row.stroke_mm)
        curve = stock(self.catalogue).curves.get(self.series.pk)
        return life.interpolate(curve, ratio) if curve else min(1, ratio)

    def capacity(self, application: Application) -> Capacity:
        factors = [
            reliability_factor(self.catalogue, application),
            Factor("k", self.short_stroke_factor(application)),
        ]
        if self.series.life_factor != 1:
            factors.append(Factor("", self.series.life_factor))
        return Capacity(
            *self.ratings_n,
            exponent=self.exponent,
            basis_km=self.series.life_basis_km,
            load_factor=application.load_factor or 1.0,
            life_factors=tuple(factors),
        )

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

    def lever_steps(self, application: Application) -> Iterator[Step]:
        row, distance_mm = self.row, application.rail_distance_mm or 0
        roll_nm = self.roll_moment_nm(distance_mm)
        numbers = f"{n(row.roll_constant_nm)} + {n(distance_mm)} · {n(row.roll_nm_per_mm)}"
        yield Step(Text("Static roll moment"), "M0x = kM + X · W", numbers, roll_nm, "Nm")
        moments_nm = roll_nm, row.pitch_moment_nm, row.yaw_moment_nm
        for axis, moment_nm, lever in zip("xyz", moments_nm, self.levers(application), strict=True):
            numbers = f"{n(row.c0_n)} / {n(1000 * moment_nm)}"
            yield Step(
                Text("Lever about {axis}", axis=axis), f"k{axis} = C0 / M0{axis}", numbers, lever, "/mm"
            )

    def rating_steps(self, application: Application) -> Iterator[Step]:
        row, factor = self.row, self.short_stroke_factor(application)
        if self.series.pk in stock(self.catalogue).curves:
            yield Step(Text("Short-stroke factor"), Text("k, from the maker's curve"), n(factor), factor)
        else:
            numbers = f"min(1; {n(self.stroke_for(application))} / ({row.length_mm} − {row.stroke_mm} / 2))"
            yield Step(Text("Short-stroke factor"), "k = min(1; H / (A − Hlisted / 2)) †", numbers, factor)
        yield from super().rating_steps(application)

    def assembly(self, application: Application) -> Sequence[Instruction]:
        return assembly.instructions(self.profile, self.insert_nuts)

    def life_findings(self, rating: Rating) -> Iterator[Finding]:
        factor = next(factor.value for factor in rating.capacity.life_factors if factor.symbol == "k")
        if self.series.pk in stock(self.catalogue).curves:
            yield Finding(
                NOTE,
                Text("The short-stroke factor k = {factor} is read from the maker's curve.", factor=factor),
            )
        elif factor < 1:
            text = Text(
                "The short-stroke factor k = {factor} is this project's cautious estimate; "
                "{maker} must confirm the value.",
                factor=factor,
                maker=self.series.maker.code,
            )
            yield Finding(NOTE, text)

    def safety_findings(self, rating: Rating) -> Iterator[Finding]:
        if rating.static_safety and exceeds(advised := self.profile.precision_safety, rating.static_safety):
            text = Text(
                "For precise, smooth running {maker} asks for {advised}.",
                maker=self.series.maker.code,
                advised=advised,
            )
            yield Finding(NOTE, text)

    def option_findings(self, application: Application) -> Iterator[Finding]:
        if "SS" in self.options:
            yield Finding(NOTE, Text("The code doesn't say stainless, and no ratings are printed for it."))

    def own_checks(self, application: Application) -> Iterator[Check]:
        if application.preload_pct:
            yield rules.preload_check(self.series, application.preload_pct)

    def holes(self, length_mm: float) -> Holes:
        pitch_mm = self.profile.hole_pitch_mm
        count = max(1, geometry.element_count(length_mm, pitch_mm, self.profile.hole_end_distance_mm))
        return Holes((length_mm - (count - 1) * pitch_mm) / 2, pitch_mm, count)

    def bom(self, application: Application) -> list[BomLine]:
        description: list[Words] = [Text("Set of 2 inner and 2 outer rails with cages and end pieces")]
        if "SS" in self.options:
            description.append(Text("stainless"))
        options = tuple(self.options)
        rails = Component(f"{self.profile} {self.row.length_mm}/{self.outer_mm}", options=options)
        code = replace(self, insert_nuts=False).code
        lines = [BomLine(code, Joined(description, ", "), 1, (rails,), options, specified=bool(options))]
        if self.insert_nuts:
            count = 2 * (self.holes(self.row.length_mm).number + self.holes(self.outer_mm).number)
            lines.append(BomLine(self.profile.insert_nut, Text("Insert nut, one per hole"), count))
        return lines

    def facts(self, application: Application) -> list[Fact]:
        row, distance_mm = self.row, application.rail_distance_mm
        roll = Text(
            "{constant:Nm} + {factor:Nm/mm} × rail distance",
            constant=row.roll_constant_nm,
            factor=row.roll_nm_per_mm,
        )
        return [
            Fact(Text("Dynamic rating C"), Quantity(row.c_dyn_n, "N"), [row]),
            Fact(Text("Static rating C0"), Quantity(row.c0_n, "N"), [row]),
            Fact(
                Text("Static roll moment"),
                Quantity(distance_mm and self.roll_moment_nm(distance_mm), "Nm"),
                [row],
                roll,
            ),
            Fact(Text("Static pitch moment"), Quantity(row.pitch_moment_nm, "Nm"), [row]),
            Fact(Text("Static yaw moment"), Quantity(row.yaw_moment_nm, "Nm"), [row]),
            Fact(Text("Longest stroke"), Quantity(self.max_stroke_mm, "mm"), [row]),
            Fact(Text("Length in motion"), self.length_in_motion(application), [derived_from(row)]),
            Fact.section(self, self.profile),
            Fact(
                Text("Mass of the set"),
                Quantity(self.mass_g, "g"),
                [derived_from(row)],
                Text("two rail pairs"),
            ),
        ]

    def mounting(self, application: Application) -> list[Fact]:
        profile, series, c_dyn_n = self.profile, self.series, self.row.c_dyn_n
        facts = [
            Fact(
                Text("Screw torque, at most"),
                Quantity(profile.screw_torque_nm, "Nm"),
                [profile],
                profile.screw,
            )
        ]
        shares = (
            [application.preload_pct]
            if application.preload_pct
            else [series.preload_min_pct, series.preload_max_pct]
        )
        if given := [share for share in shares if share]:
            forces = Joined([Quantity(c_dyn_n * share / 100, "N") for share in given], " … ")
            remark = Text(
                "{shares} of C; no set-screw torque is printed",
                shares=Joined([Quantity(s, "%") for s in given], " … "),
            )
            facts.append(Fact(Text("Preload"), forces, [derived_from(series)], remark))
        return [
            *facts,
            *rules.seat_facts(self, application),
            Fact(
                Text("Parallelism of the rails, at most"), Quantity(profile.parallelism_um, "µm"), [profile]
            ),
            Fact(Text("Shoulder height"), Quantity(profile.shoulder_mm, "mm"), [profile]),
            Fact(Text("Corner radius, at most"), Quantity(profile.corner_radius_mm, "mm"), [profile]),
        ]

    def choices(self, application: Application) -> list[Choice]:
        longer_mm = (
            self.outer_mm if self.unequal else outer_length_mm(self.catalogue, self.row, self.stroke_mm)
        )
        lengths = [Variant(Text("Equal"), not self.unequal, replace(self, outer_mm=self.row.length_mm).code)]
        if longer_mm:
            lengths.append(
                Variant(Text("Longer outer rails"), self.unequal, replace(self, outer_mm=longer_mm).code)
            )
        nuts = [
            Variant(label, self.insert_nuts == value, replace(self, insert_nuts=value).code)
            for label, value in ((Text("No"), False), (Text("Yes"), True))
        ]
        return [
            Choice(
                "unequal", Text("Rail lengths"), Text("Longer outer rails keep the cages covered."), lengths
            ),
            Choice("esm", Text("Insert nuts"), Text("Glued in, they turn the holes into threads."), nuts),
        ]

    def drawing(self, application: Application) -> Sequence[View]:
        return cage_guide.views(
            fixed=cage_guide.Rail(self.outer_mm, self.holes(self.outer_mm)),
            moving=cage_guide.Rail(self.row.length_mm, self.holes(self.row.length_mm)),
            cage=None,
            stroke_mm=min(self.stroke_for(application), self.max_stroke_mm),
            width_mm=self.width_mm,
            height_mm=self.height_mm,
            hole_offset_mm=None,
        )
