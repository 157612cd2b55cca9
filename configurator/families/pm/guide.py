"""What PM's roller, ball and needle guides share: four rails, two cages, one sizing method."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from catalog.models import Cage, Element, EndPiece, HoleOption, Rail, RailProfile, Record
from configurator.families import rules
from configurator.families.pm import cages, checks, documents, mounting, overrunning, steps
from configurator.families.pm.stock import Stock, stock
from configurator.families.pm.suffixes import Suffixes
from configurator.families.rolling_cage import RollingCageGuide
from configurator.mechanics import geometry, life, loads
from configurator.mechanics.loads import Levers
from configurator.model.application import Application
from configurator.model.product import BomLine, Choice, CodePart, Fact, Instruction, Outlook, Step
from configurator.model.rating import Capacity, Factor, Rating, reliability_factor
from configurator.model.shapes import View
from configurator.model.verdicts import OWN_RULE, Check, Finding, Sourced, derived_from
from configurator.notation.text import Quantity, Text, Words

ANTI_CREEP = frozenset({"ACC", "ACCI"})


@dataclass(kw_only=True, eq=False)
class CageGuide(RollingCageGuide):
    overhang_formula = "P = F + 6 · F · e / Kt; e ≤ H / 4; Kt = (Z − 1) · t"

    rail: Rail
    cage: Cage
    element_count: int  # per cage
    cut_length_mm: float
    end_style: str | None = None  # None for the profile's default
    short_rail: Rail | None = None  # the slide's, if the cage overruns it
    holes: HoleOption | None = None

    @abstractmethod
    def with_cage(self, cage: Cage, room_mm: float) -> Self:
        """This guide with the longest such cage that fits `room_mm`, or else with the shortest one made."""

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

    def recut(self, cage: Cage, application: Application) -> Self:
        """This guide with another cage, for the stroke asked for or else for the stroke it has."""
        alike = (cage.pitch_mm, cage.segment_length_mm) == (self.cage.pitch_mm, self.cage.segment_length_mm)
        if alike or application.stroke_mm is None:
            return self.with_cage(cage, self.cut_length_mm)
        return self.with_cage(cage, geometry.cage_length_mm(self.rail.length_mm, application.stroke_mm))

    @property
    def stock(self) -> Stock:
        return stock(self.catalogue)

    @property
    def profile(self) -> RailProfile:
        return self.rail.profile

    @property
    def size(self) -> str:
        return self.profile.size

    @property
    def title(self) -> Words:
        return Text("{name}, size {size}", name=self.series.name, size=self.size)

    @property
    def rail_length_mm(self) -> float:
        return self.rail.length_mm

    @property
    def cage_length_mm(self) -> float:
        return self.cut_length_mm

    @property
    def width_mm(self) -> float | None:
        return self.profile.width_mm

    @property
    def height_mm(self) -> float | None:
        return self.profile.height_mm

    @property
    def element_diameter_mm(self) -> float:
        return self.cage.diameter_mm

    @property
    def pitch_mm(self) -> float:
        return self.cage.pitch_mm

    @property
    def suffixes(self) -> Suffixes:
        return Suffixes(self.accuracy, self.options, self.holes)

    @property
    def moving_rail(self) -> Rail:
        return self.short_rail or self.rail

    def moving_length_mm(self, application: Application) -> float:
        return self.moving_rail.length_mm

    def short_rail_parts(self) -> list[CodePart]:
        if self.short_rail is None:
            return []
        return [CodePart("/", str(self.short_rail.length_mm), Text("Short rails in mm, with rounded inlets"))]

    @property
    def carrying_count(self) -> int:
        """Of an overrunning cage, only the elements under the short rail carry."""
        if self.short_rail is None:
            return self.element_count
        return min(
            self.element_count, max(2, geometry.element_count(self.short_rail.length_mm, self.pitch_mm))
        )

    @property
    def contact_length_mm(self) -> float:
        """Kt, from the first carrying element to the last."""
        return (self.carrying_count - 1) * self.pitch_mm

    @property
    def mass_g(self) -> float | None:
        fixed_g, moving = self.rail.mass_g, self.moving_rail
        moving_g = moving.mate_mass_g if moving.mate_designation else moving.mass_g
        return 2 * (fixed_g + moving_g) if fixed_g and moving_g else None

    @property
    def stroke_room_mm(self) -> float:
        room_mm = round(geometry.stroke_room_mm(self.rail.length_mm, self.cut_length_mm), 6)
        return min(room_mm, self.rail.length_mm - self.short_rail.length_mm) if self.short_rail else room_mm

    @property
    def stroke_ratio_max(self) -> float:
        long = self.rail.length_mm > self.catalogue.limit("long_rail_mm")
        return self.catalogue.limit("stroke_ratio_long" if long else "stroke_ratio")

    @property
    def max_stroke_mm(self) -> float:
        return max(0.0, min(self.stroke_room_mm, round(self.stroke_ratio_max * self.rail.length_mm, 6)))

    @property
    def cage_sources(self) -> Sequence[Sourced]:
        """Of the cage's length and the stroke it allows. PM's own count ignores the end distance."""
        return [derived_from(self.series), *([OWN_RULE] if self.cage.end_distance_mm else [])]

    @property
    def anti_creep(self) -> bool:
        return not ANTI_CREEP.isdisjoint(self.options)

    @property
    def provided_options(self) -> frozenset[str]:
        return self.options | ({"ACC"} if self.anti_creep else set())

    def quantity_of(self, piece: EndPiece) -> int:
        return piece.overrunning_quantity if self.short_rail else piece.quantity

    @property
    def end_styles(self) -> dict[str, list[EndPiece]]:
        """The styles that this set can be closed with, the default first."""
        return self.stock.end_styles(self.rail.profile_id, self.short_rail is not None)

    @property
    def offered_end_styles(self) -> list[str]:
        return [style for style, pieces in self.end_styles.items() if all(piece.active for piece in pieces)]

    @property
    def chosen_end_style(self) -> str | None:
        styles = self.end_styles
        return (
            self.end_style
            if self.end_style in styles
            else next(iter(self.offered_end_styles or styles), None)
        )

    @property
    def end_pieces(self) -> list[EndPiece]:
        return self.end_styles.get(self.chosen_end_style or "", [])

    @property
    def records(self) -> list[Record]:
        """The rows that must all be active for the set to be offered."""
        parts = [self.rail, self.moving_rail, self.profile, self.cage, self.cage.cage_type, *self.end_pieces]
        return [*parts, self.holes] if self.holes else parts

    @property
    def own_choices(self) -> Mapping[str, Any]:
        holes = self.holes.code if self.holes else None
        return {"cage": self.cage.cage_type.code, "end_piece": self.chosen_end_style, "holes": holes}

    @property
    def exponent(self) -> float:
        return life.BALL_EXPONENT if self.cage.cage_type.element == Element.BALL else life.ROLLER_EXPONENT

    def capacity(self, application: Application) -> Capacity:
        return Capacity(
            *self.ratings_n,
            exponent=self.exponent,
            basis_km=self.series.life_basis_km,
            reductions=(
                Factor("FT", self.stock.temperature_factor(application.temperature_c)),
                Factor("FH", self.stock.stainless_factor if "SS" in self.options else 1.0),
            ),
            load_factor=application.load_factor or 1.0,
            life_factors=(
                reliability_factor(self.catalogue, application),
                Factor("", self.series.life_factor),
            ),
        )

    def levers(self, application: Application) -> Levers:
        return loads.cage_levers(application.rail_distance_mm, self.contact_length_mm)

    def lever_steps(self, application: Application) -> Iterable[Step]:
        return steps.levers(self, application)

    def shift_mm(self, application: Application) -> float:
        return 0 if self.short_rail else super().shift_mm(application)

    def rating_steps(self, application: Application) -> Iterable[Step]:
        return [*self.cage_steps(), *super().rating_steps(application)]

    def assembly(self, application: Application) -> Sequence[Instruction]:
        return mounting.instructions(self, application)

    def length_in_motion(self, application: Application) -> Words:
        length_mm = self.rail.length_mm + (0 if self.short_rail else self.stroke_for(application))
        lengths = [piece.length_mm for piece in self.end_pieces]
        if None in lengths:
            return Text("{length:mm} plus the end pieces", length=length_mm)
        return Quantity(length_mm + 2 * max(filter(None, lengths), default=0), "mm")

    def outlook(self, application: Application) -> Outlook:
        parts, profile_id = self.stock, self.rail.profile_id
        return Outlook(
            all_need_approval=self.rail.length_mm > parts.longest_confirmed_mm.get(profile_id, 0),
            none_lighter=profile_id in parts.heavier_with_length and not application.slide_length_mm,
        )

    def availability(self) -> Check | None:
        return checks.availability(self.series, self.records)

    def stroke_check(self, stroke_mm: float) -> Check:
        return checks.stroke(self, stroke_mm)

    def temperature_check(self, temperature_c: float) -> Check:
        return checks.temperature(self, temperature_c)

    def option_findings(self, application: Application) -> Iterable[Finding]:
        return cages.option_findings(self.cage, self.stock.cages(self.profile), self.options)

    def orientation_findings(self, application: Application) -> Iterable[Finding]:
        return cages.orientation_findings(self.cage, application)

    def life_findings(self, rating: Rating) -> Iterable[Finding]:
        return checks.life_as_printed(self, rating)

    def own_checks(self, application: Application) -> Iterator[Check]:
        if self.short_rail:
            yield overrunning.check(self, self.short_rail, application)
        if application.rail_distance_mm:
            yield checks.cage_ratio(self, application.rail_distance_mm)
        if application.preload_pct:
            yield rules.preload_check(self.series, application.preload_pct)

    def bom(self, application: Application) -> Sequence[BomLine]:
        return [*self.main_parts(application), *documents.accessories(self, application)]

    def facts(self, application: Application) -> Sequence[Fact]:
        return documents.facts(self, application)

    def choices(self, application: Application) -> Sequence[Choice]:
        return documents.choices(self, application)

    def drawing(self, application: Application) -> Sequence[View]:
        return documents.drawing(self, application)

    def mounting(self, application: Application) -> Sequence[Fact]:
        return mounting.facts(self, application)
