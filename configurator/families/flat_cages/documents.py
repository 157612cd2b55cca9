from collections.abc import Iterator, Sequence
from dataclasses import replace

from configurator.families import rules
from configurator.families.drawings import cage_guide
from configurator.families.flat_cages import assembly, solids
from configurator.families.flat_cages.sets import MiniatureSet
from configurator.families.flat_cages.stock import outer_length_mm, stock
from configurator.families.rolling_cage import RollingCageDocuments
from configurator.model.application import Application
from configurator.model.product import BomLine, Choice, Component, Fact, Instruction, Step, Variant
from configurator.model.shapes import View
from configurator.model.solids import Model
from configurator.model.verdicts import derived_from
from configurator.notation.text import Joined, Quantity, Text, Words, n


class FlatCageDocuments(RollingCageDocuments):
    guide: MiniatureSet

    def bom(self, application: Application) -> list[BomLine]:
        guide = self.guide
        description: list[Words] = [Text("Set of 2 inner and 2 outer rails with cages and end pieces")]
        if "SS" in guide.options:
            description.append(Text("stainless"))
        options = tuple(guide.options)
        rails = Component(f"{guide.profile} {guide.row.length_mm}/{guide.outer_mm}", options=options)
        code = replace(guide, insert_nuts=False).code
        lines = [BomLine(code, Joined(description, ", "), 1, (rails,), options, specified=bool(options))]
        if guide.insert_nuts:
            nut = guide.profile.insert_nut
            text = Text("{nut} for {profile}: insert nut, one per hole", nut=nut, profile=guide.profile)
            lines.append(BomLine(nut, text, self._hole_count, specified=True))
        return lines

    @property
    def _hole_count(self) -> int:
        guide = self.guide
        return 2 * (guide.holes(guide.row.length_mm).number + guide.holes(guide.outer_mm).number)

    def customer_supplies(self, application: Application) -> list[BomLine]:
        return [
            BomLine(self.guide.profile.screw, Text("Screws for the rails"), self._hole_count),
            BomLine("", Text("A means to push the loose rail in, such as set screws"), 1),
        ]

    def model(self, application: Application) -> Model:
        return solids.build_model(self.guide, application)

    def _tolerance_facts(self) -> Iterator[Fact]:
        profile = self.guide.profile
        if value := profile.height_tolerance_um:
            yield Fact(Text("Height tolerance"), Text("±{value:µm}", value=value), [profile])
        if value := profile.width_tolerance_um:
            yield Fact(Text("Width tolerance"), Text("{low} to {high:µm}", low=-value, high=0), [profile])
        if value := profile.length_tolerance_mm:
            yield Fact(Text("Length tolerance"), Text("±{value:mm}", value=value), [profile])

    def facts(self, application: Application) -> list[Fact]:
        guide = self.guide
        row, distance_mm = guide.row, application.rail_distance_mm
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
                Quantity(distance_mm and guide.roll_moment_nm(distance_mm), "Nm"),
                [row],
                roll,
            ),
            Fact(Text("Static pitch moment"), Quantity(row.pitch_moment_nm, "Nm"), [row]),
            Fact(Text("Static yaw moment"), Quantity(row.yaw_moment_nm, "Nm"), [row]),
            Fact(Text("Longest stroke"), Quantity(guide.max_stroke_mm, "mm"), [row]),
            Fact(Text("Length in motion"), guide.length_in_motion(application), [derived_from(row)]),
            Fact.section(guide, guide.profile),
            Fact(
                Text("Mass of the set"),
                Quantity(guide.mass_g, "g"),
                [derived_from(row)],
                Text("two rail pairs"),
            ),
            *rules.material_facts(guide),
            *self._tolerance_facts(),
        ]

    def lever_steps(self, application: Application) -> Iterator[Step]:
        guide = self.guide
        row, distance_mm = guide.row, application.rail_distance_mm or 0
        roll_nm = guide.roll_moment_nm(distance_mm)
        numbers = f"{n(row.roll_constant_nm)} + {n(distance_mm)} · {n(row.roll_nm_per_mm)}"
        yield Step(Text("Static roll moment"), "M0x = kM + X · W", numbers, roll_nm, "Nm")
        moments_nm = roll_nm, row.pitch_moment_nm, row.yaw_moment_nm
        for axis, moment_nm, lever in zip("xyz", moments_nm, guide.levers(application), strict=True):
            numbers = f"{n(row.c0_n)} / {n(1000 * moment_nm)}"
            yield Step(
                Text("Lever about {axis}", axis=axis), f"k{axis} = C0 / M0{axis}", numbers, lever, "/mm"
            )

    def rating_steps(self, application: Application) -> Iterator[Step]:
        guide = self.guide
        row, factor = guide.row, guide.short_stroke_factor(application)
        if guide.series.pk in stock(guide.catalogue).curves:
            yield Step(Text("Short-stroke factor"), Text("k, from the maker's curve"), n(factor), factor)
        else:
            numbers = (
                f"min(1; {n(guide.used_stroke_mm(application))} / ({row.length_mm} − {row.stroke_mm} / 2))"
            )
            yield Step(Text("Short-stroke factor"), "k = min(1; H / (A − Hlisted / 2)) †", numbers, factor)
        yield from super().rating_steps(application)

    def mounting(self, application: Application) -> list[Fact]:
        guide = self.guide
        profile, series, c_dyn_n = guide.profile, guide.series, guide.row.c_dyn_n
        facts = [
            Fact(
                Text("Screw torque, at most"),
                Quantity(profile.screw_torque_nm, "Nm"),
                [profile],
                profile.screw,
            )
        ]
        # With a load, the one preload that was rated. Without one, the maker's range.
        chosen_pct = application.preload_pct or self.lowered_preload_pct(application)
        shares = [chosen_pct or series.preload_max_pct]
        if not (chosen_pct or application.has_load):
            shares.insert(0, series.preload_min_pct)
        if given := [share for share in shares if share]:
            forces = Joined([Quantity(c_dyn_n * share / 100, "N") for share in given], " … ")
            remark = Text(
                "{shares} of C; no set-screw torque is printed",
                shares=Joined([Quantity(s, "%") for s in given], " … "),
            )
            facts.append(Fact(Text("Preload"), forces, [derived_from(series)], remark, sets_preload=True))
        return [
            *facts,
            *rules.seat_facts(guide, application),
            Fact(
                Text("Parallelism of the rails, at most"), Quantity(profile.parallelism_um, "µm"), [profile]
            ),
            Fact(Text("Shoulder height"), Quantity(profile.shoulder_mm, "mm"), [profile]),
            Fact(Text("Corner radius, at most"), Quantity(profile.corner_radius_mm, "mm"), [profile]),
        ]

    def assembly(self, application: Application) -> Sequence[Instruction]:
        return assembly.instructions(self.guide.profile, self.guide.insert_nuts)

    def choices(self, application: Application) -> list[Choice]:
        guide = self.guide
        longer_mm = (
            guide.outer_mm if guide.unequal else outer_length_mm(guide.catalogue, guide.row, guide.stroke_mm)
        )
        lengths = [
            Variant(Text("Equal"), not guide.unequal, replace(guide, outer_mm=guide.row.length_mm).code)
        ]
        if longer_mm:
            lengths.append(
                Variant(Text("Longer outer rails"), guide.unequal, replace(guide, outer_mm=longer_mm).code)
            )
        nuts = [
            Variant(label, guide.insert_nuts == value, replace(guide, insert_nuts=value).code)
            for label, value in ((Text("No"), False), (Text("Yes"), True))
        ]
        return [
            Choice(
                "unequal", Text("Rail lengths"), Text("Longer outer rails keep the cages covered."), lengths
            ),
            Choice("esm", Text("Insert nuts"), Text("Glued in, they turn the holes into threads."), nuts),
        ]

    def drawing(self, application: Application) -> Sequence[View]:
        guide = self.guide
        return cage_guide.views(
            fixed=cage_guide.Rail(guide.outer_mm, guide.holes(guide.outer_mm)),
            moving=cage_guide.Rail(guide.row.length_mm, guide.holes(guide.row.length_mm)),
            cage=None,
            stroke_mm=min(guide.stroke_for(application), guide.max_stroke_mm),
            width_mm=guide.width_mm,
            height_mm=guide.height_mm,
            hole_offset_mm=guide.profile.hole_offset_mm,
        )
