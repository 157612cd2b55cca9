"""What roller, ball and needle guides share: four rails and two cages."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from catalog.models import (
    Cage,
    Element,
    EndPiece,
    Holding,
    HoleOption,
    Rail,
    RailProfile,
    Record,
    Symbol,
)
from configurator.families.cage_guides import laws, spelling, suffixes
from configurator.families.cage_guides.spelling import ANTI_CREEP
from configurator.families.cage_guides.stock import Stock, stock
from configurator.families.cage_guides.suffixes import Suffixes
from configurator.families.patterns.grammar import RAIL, SET, Grammar, grammar_of
from configurator.families.rolling_cage import (
    RollingCageSet,
)
from configurator.mechanics import geometry, life, loads
from configurator.mechanics.loads import Levers
from configurator.model.application import Application
from configurator.model.fit import Footprint, Measure
from configurator.model.product import (
    CodePart,
)
from configurator.model.verdicts import (
    OWN_RULE,
    Sourced,
    derived_from,
)
from configurator.notation.text import Quantity, Text, Words


@dataclass(kw_only=True, eq=False)
class CageSet(RollingCageSet):
    rail: Rail
    cage: Cage
    element_count: int  # per cage
    cut_length_mm: float
    end_style: str | None = None  # None for the profile's default
    short_rail: Rail | None = None  # the slide's, if the cage overruns it
    holes: HoleOption | None = None
    extras: frozenset[Symbol] = frozenset()  # symbols that are only named

    @abstractmethod
    def with_cage(self, cage: Cage, room_mm: float) -> Self:
        """This guide with the longest such cage that fits `room_mm`, or else with the shortest one made."""

    def recut(self, cage: Cage, application: Application) -> Self:
        """This guide with another cage, for the stroke asked for or else for the stroke it has."""
        alike = (cage.pitch_mm, cage.segment_length_mm) == (self.cage.pitch_mm, self.cage.segment_length_mm)
        if alike or application.stroke_mm is None:
            return self.with_cage(cage, self.cut_length_mm)
        stroke_mm = max(application.stroke_mm, self.ordered_stroke_mm(application))  # it keeps its reserve
        return self.cut_for(cage, stroke_mm)

    def cut_for(self, cage: Cage, stroke_mm: float) -> Self:
        """The inverse of `stroke_room_mm`."""
        free_mm, share = self._cage_travel(cage)
        return self.with_cage(cage, free_mm - share * stroke_mm)

    def _cage_travel(self, cage: Cage) -> tuple[float, float]:
        """The length that the cage can use, and how much of it each mm of stroke takes."""
        length_mm = self.rail.length_mm
        if self.rail.profile_id in self.stock.with_other_holding:
            for piece in self.end_pieces:
                if piece.holding == Holding.STOPPER:
                    return length_mm - (piece.length_mm or 0), 1
                if piece.holding == Holding.ROLLERS:
                    return length_mm + 2 * (cage.end_distance_mm or cage.pitch_mm / 2) - cage.diameter_mm, 0.5
        return length_mm, 0.5

    @property
    def grammar(self) -> Grammar:
        return grammar_of(self.catalogue, self.series)

    @property
    def has_single_parts(self) -> bool:
        """If not, the maker sells it only as a set, with its end pieces."""
        return RAIL in grammar_of(self.catalogue, self.profile.series).patterns

    @property
    def law(self) -> laws.Law:
        return laws.law_of(self.profile.series)

    @property
    def carrying(self) -> laws.Carrying:
        return laws.Carrying(self.cage, self.carrying_count, self.pitch_mm)

    @property
    def ratings_n(self) -> tuple[float, float]:
        return self.law.ratings_n(self.carrying)

    @property
    def allowable_load_n(self) -> float | None:
        """For very smooth running, where the maker prints one."""
        each_n, each0_n = self.cage.allowable_load_n, self.cage.c0_n
        return self.ratings_n[1] * each_n / each0_n if each_n and each0_n else None

    @property
    def maker_class(self) -> str | None:
        return suffixes.maker_class(self.catalogue, self.series, self.accuracy)

    @property
    def standard_count(self) -> int | None:
        return self.rail.standard_count

    def code_parts(self) -> list[CodePart]:
        filling = {
            **spelling.rail_slots(self.rail, self.rail.pair_designation),
            **spelling.cage_slots(self.cage, self.element_count, self.cut_length_mm),
            **suffixes.filling(self.catalogue, self.series, self.suffixes),
        }
        if (
            self.element_count == self.standard_count
            and "count" not in self.grammar.patterns[SET].required_names
        ):
            del filling["count"]
        if self.short_rail:
            meaning = Text("Short rails in mm, with rounded inlets")
            filling["short_length"] = [CodePart("", str(self.short_rail.length_mm), meaning)]
        if (pieces := self.end_pieces) and pieces[0].in_code:
            filling["end_piece"] = [CodePart("", pieces[0].style, Text("End pieces"))]
        return self.grammar.spell(SET, filling)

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
    def footprint(self) -> Footprint:
        profile, rail = self.profile, self.rail
        elements = Element(self.cage.cage_type.element).label
        return Footprint(
            "cage_guide",
            (
                Measure("width", Text("Width of a pair"), profile.width_mm),
                Measure("height", Text("Height"), profile.height_mm),
            ),
            (
                Measure("rail_length", Text("Rail length"), rail.length_mm),
                Measure("slide_rail_length", Text("Length on the slide"), self.moving_rail.length_mm),
                Measure("hole_pitch", Text("Hole pitch"), rail.hole_pitch_mm),
                Measure("hole_offset", Text("Holes from the rail's back"), profile.hole_offset_mm),
                Measure("thread", Text("Thread"), profile.hole_thread or None),
            ),
            (
                Measure("end_distance", Text("End distance of the holes"), rail.hole_end_distance_mm),
                Measure("stroke", Text("Longest stroke"), self.max_stroke_mm),
                Measure("elements", Text("Rolling elements"), elements),
                Measure("rail_width", Text("Rail width"), profile.rail_width_mm),
                Measure("bore", Text("Through hole"), profile.hole_diameter_mm),
                Measure("counterbore", Text("Counterbore"), profile.counterbore_mm),
                Measure("end_piece", Text("End pieces, past each end"), self._end_piece_mm),
                Measure(
                    "anti_creep", Text("Anti-cage creep"), Text("Yes") if self.anti_creep else Text("No")
                ),
            ),
        )

    @property
    def _end_piece_mm(self) -> float | None:
        lengths = [piece.length_mm for piece in self.end_pieces]
        return None if None in lengths else max(filter(None, lengths), default=0)

    @property
    def element_diameter_mm(self) -> float:
        return self.cage.diameter_mm

    @property
    def pitch_mm(self) -> float:
        return self.cage.pitch_mm

    @property
    def suffixes(self) -> Suffixes:
        return Suffixes(self.accuracy, self.options, self.holes, self.extras)

    @property
    def moving_rail(self) -> Rail:
        return self.short_rail or self.rail

    def moving_length_mm(self, application: Application) -> float:
        return self.moving_rail.length_mm

    @property
    def carrying_count(self) -> int:
        """Of an overrunning cage, only the elements under the short rail carry."""
        if self.short_rail is None:
            return self.element_count
        return min(
            self.element_count, max(2, geometry.element_count(self.short_rail.length_mm, self.pitch_mm))
        )

    @property
    def carrying_cage_mm(self) -> float:
        return min(self.cut_length_mm, self.moving_rail.length_mm)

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
        free_mm, share = self._cage_travel(self.cage)
        room_mm = round((free_mm - self.cut_length_mm) / share, 6)
        return min(room_mm, self.rail.length_mm - self.short_rail.length_mm) if self.short_rail else room_mm

    @property
    def stroke_ratio_max(self) -> float:
        long = self.rail.length_mm > self.limit("long_rail_mm").value
        return self.limit("stroke_ratio_long" if long else "stroke_ratio").value

    @property
    def max_stroke_mm(self) -> float:
        return max(0.0, min(self.stroke_room_mm, round(self.stroke_ratio_max * self.rail.length_mm, 6)))

    @property
    def usable_stroke_mm(self) -> float:
        # A maker that prints a reserve means its share of the rail for the working stroke alone.
        if self.series.stroke_reserve_pct is not None:
            return max(0.0, self.stroke_room_mm)
        return max(0.0, min(self.max_stroke_mm, self.stroke_room_mm))

    @property
    def cage_sources(self) -> Sequence[Sourced]:
        """Of the cage's length and the stroke it allows.

        Counting with the end distance is this project's rule, unless the maker's standard cages show it.
        """
        is_own = self.cage.end_distance_mm and not self.standard_count
        return [derived_from(self.series), *([OWN_RULE] if is_own else [])]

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
        if self.end_style in (styles := self.end_styles):
            return self.end_style
        return next(iter(self.offered_end_styles or styles), None) if self.needs_end_pieces else None

    @property
    def needs_end_pieces(self) -> bool:
        return True

    @property
    def end_pieces(self) -> list[EndPiece]:
        return self.end_styles.get(self.chosen_end_style or "", [])

    def carriers_of(self, wiper: EndPiece) -> list[EndPiece]:
        """The end pieces that a wiper mounts on."""
        return self.end_styles.get(wiper.mounts_on, [])

    @property
    def records(self) -> list[Record]:
        """The rows that must all be active for the set to be offered."""
        parts = [self.rail, self.moving_rail, self.profile, self.cage, self.cage.cage_type, *self.end_pieces]
        parts += [
            carrier for piece in self.end_pieces if piece.mounts_on for carrier in self.carriers_of(piece)
        ]
        return [*parts, self.holes] if self.holes else parts

    @property
    def named_symbols(self) -> list[str]:
        is_usual = self.chosen_end_style in (None, next(iter(self.end_styles), None))
        return [*([] if is_usual else [str(self.chosen_end_style)]), *sorted(s.symbol for s in self.extras)]

    @property
    def own_choices(self) -> Mapping[str, Any]:
        holes = self.holes.code if self.holes else None
        return {"cage": self.cage.cage_type.code, "end_piece": self.chosen_end_style, "holes": holes}

    @property
    def exponent(self) -> float:
        return life.BALL_EXPONENT if self.cage.cage_type.element == Element.BALL else life.ROLLER_EXPONENT

    def levers(self, application: Application) -> Levers:
        return loads.cage_levers(application.rail_distance_mm, self.contact_length_mm)

    def shift_mm(self, application: Application) -> float:
        return 0 if self.short_rail else super().shift_mm(application)

    def length_in_motion(self, application: Application) -> Words:
        length_mm = self.rail.length_mm + (0 if self.short_rail else self.stroke_for(application))
        if (end_mm := self._end_piece_mm) is None:
            return Text("{length:mm} plus the end pieces", length=length_mm)
        return Quantity(length_mm + 2 * end_mm, "mm")
