"""A rail with its blocks: rows, lengths, code, and the load that a block feels."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from django.utils.functional import cached_property

from catalog.models import (
    NORMAL,
    Bellows,
    Block,
    Clearance,
    Fastening,
    LoadLaw,
    Meaning,
    ProfileRail,
    Seal,
    Symbol,
)
from configurator.families import rules
from configurator.families.carriers import CarrierSet
from configurator.families.patterns.grammar import SET, Grammar, grammar_of, symbol_filling
from configurator.families.profile_rails.stock import Stock, stock
from configurator.mechanics import geometry, life
from configurator.mechanics.blocks import BlockLoad, Direction, larger_plus_half_n, radial_equivalent_n
from configurator.mechanics.loads import Duty
from configurator.model.fit import Footprint, Measure
from configurator.model.product import CodePart
from configurator.model.shapes import Holes
from configurator.notation.text import Joined, Text, Words

MOST_BLOCKS = 4
LONGEST_RAIL_MM = 250_000


class RailHoles(NamedTuple):
    """From above through a bore, or from below into a thread."""

    bore_mm: float | None
    counterbore_mm: float | None
    counterbore_depth_mm: float | None
    screw: str
    thread: str = ""
    thread_depth_mm: float | None = None


@dataclass(kw_only=True, eq=False)
class ProfileRailSet(CarrierSet):
    """`rows` is the number of rails. Its code names one with its blocks, or all, as the series says."""

    block: Block
    length_mm: int
    seal_symbol: str | None
    clearance_symbol: str = NORMAL
    stainless_blocks: bool = False
    stainless_rail: bool = False
    y_rail: bool = False
    jointed: bool = False
    cover_strip: bool = False
    with_bellows: bool = False
    with_caps: bool = False
    fastening: Fastening | None = None
    extras: frozenset[Symbol] = frozenset()  # symbols that are only named

    def __post_init__(self) -> None:
        super().__post_init__()
        others = self.options - {"SS"}
        self.options = others | {"SS"} if self.stainless_blocks and self.stainless_rail else others

    def for_stroke(self, stroke_mm: float) -> Self:
        """Cuts the rail to the shortest length that gives the stroke."""
        needed_mm = stroke_mm + self.distance_mm + self.carrier_length_mm
        if bellows := self.bellows:
            needed_mm += 2 * geometry.bellows_mm(stroke_mm, bellows.expansion_ratio)[0]
        self.length_mm = self.stock.rail_length_mm(
            self.rail, max(needed_mm, self.per_row * self.carrier_length_mm)
        )
        self.jointed = self.length_mm > self.piece_max_mm
        return self

    @property
    def stock(self) -> Stock:
        return stock(self.catalogue)

    @property
    def grammar(self) -> Grammar:
        return grammar_of(self.catalogue, self.series)

    @property
    def rail(self) -> ProfileRail:
        return self.block.rail

    @property
    def seal(self) -> Seal | None:
        return self.stock.seals(self.series).get(self.seal_symbol or "")

    @property
    def clearance(self) -> Clearance | None:
        return self.stock.clearances(self.rail).get(self.clearance_symbol)

    @property
    def class_preload_n(self) -> float:
        """The upper value of its preload class, where the maker prints one."""
        return (((clearance := self.clearance) and clearance.preload_pct) or 0) * self.block.c_dyn_n / 100

    @property
    def rail_holes(self) -> RailHoles:
        own, row = self.fastening, self.rail
        if own is None or own.usual:
            return RailHoles(row.hole_diameter_mm, row.counterbore_mm, row.counterbore_depth_mm, row.screw)
        return RailHoles(
            own.hole_diameter_mm,
            own.counterbore_mm,
            own.counterbore_depth_mm,
            own.screw,
            own.thread,
            own.thread_depth_mm,
        )

    @property
    def hole_rows(self) -> int:
        return 2 if self.rail.hole_row_spacing_mm else 1

    @property
    def rail_mass_g(self) -> float | None:
        per_m = (self.fastening and self.fastening.mass_kg_per_m) or self.rail.mass_kg_per_m
        return per_m and per_m * self.length_mm

    @property
    def bellows(self) -> Bellows | None:
        return self.stock.bellows.get(self.rail.pk) if self.with_bellows else None

    @property
    def piece_max_mm(self) -> int:
        return (self.stainless_rail and self.rail.stainless_length_max_mm) or self.rail.length_max_mm

    @property
    def length_is_listed(self) -> bool:
        """A block's own length is that with the usual seal."""
        if (seal := self.seal) is None or (self.block.pk, seal.symbol) in self.stock.block_lengths:
            return True
        return seal.symbol == next(iter(self.stock.seals(self.series)))

    @cached_property
    def carrier_length_mm(self) -> float:
        """With its seals. Where that length isn't listed, the block's longest."""
        lengths = self.stock.block_lengths
        if listed := lengths.get((self.block.pk, self.seal_symbol or "")):
            return listed.length_mm
        if self.length_is_listed:
            return self.block.length_mm
        others = (lengths.get((self.block.pk, symbol)) for symbol in self.stock.seals(self.series))
        return max((row.length_mm for row in others if row), default=self.block.length_mm)

    @property
    def size(self) -> str:
        return self.rail.designation

    @property
    def title(self) -> Words:
        return Text(
            "{name}, {rails} × {blocks} blocks", name=self.series.name, rails=self.rows, blocks=self.per_row
        )

    @property
    def quantity_per_set(self) -> int:
        return 1 if self.series.code_covers_set else self.rows

    @property
    def rail_length_mm(self) -> float:
        return self.length_mm

    @property
    def max_stroke_mm(self) -> float:
        free_mm = max(0, round(self.length_mm - self.distance_mm - self.carrier_length_mm, 6))
        bellows = self.bellows
        return geometry.stroke_between_bellows_mm(free_mm, bellows.expansion_ratio) if bellows else free_mm

    @property
    def mass_g(self) -> float | None:
        block_g, rail_g = self.block.mass_g, self.rail_mass_g
        return self.rows * (self.per_row * block_g + rail_g) if block_g and rail_g is not None else None

    @property
    def width_mm(self) -> float:
        return max(self.block.width_mm, bellows.width_mm if (bellows := self.bellows) else 0)

    @property
    def height_mm(self) -> float:
        return max(self.block.height_mm, bellows.height_mm if (bellows := self.bellows) else 0)

    @property
    def ratings_n(self) -> tuple[float, float]:
        return self.block.c_dyn_n, self.block.c0_n

    @property
    def exponent(self) -> float:
        return life.BALL_EXPONENT

    @property
    def holes(self) -> Holes:
        """Symmetric, with ends of at most G as long as the counterbore stays whole."""
        rail = self.rail
        pitches = math.ceil((self.length_mm - 2 * rail.hole_end_distance_mm) / rail.hole_pitch_mm - 1e-9)
        if self.length_mm - pitches * rail.hole_pitch_mm < (rail.counterbore_mm or rail.hole_diameter_mm):
            pitches -= 1
        pitches = max(0, pitches)
        return Holes(
            (self.length_mm - pitches * rail.hole_pitch_mm) / 2,
            rail.hole_pitch_mm,
            pitches + 1,
            self.rail_holes.bore_mm or rules.nominal_diameter_mm(self.rail_holes.thread),
        )

    @property
    def named_symbols(self) -> list[str]:
        is_usual = self.seal_symbol in (None, next(iter(self.stock.seals(self.series)), None))
        return [*([] if is_usual else [str(self.seal_symbol)]), *sorted(s.symbol for s in self.extras)]

    @property
    def own_choices(self) -> Mapping[str, Any]:
        return {
            "block": self.block.style,
            "rails": self.rows,
            "blocks": self.per_row,
            "seal": self.seal_symbol or "none",
            "clearance": self.clearance_symbol,
            "cover_strip": self.cover_strip,
        }

    @cached_property
    def directions(self) -> tuple[Direction, Direction]:
        if self.series.load_law != LoadLaw.BY_DIRECTION:
            return Direction(), Direction()
        lift, lateral = self.stock.directions(self.series)
        return lift or Direction(), lateral or Direction()

    @property
    def weakest_shares(self) -> tuple[float, float]:
        lift, lateral = self.directions
        return min(1, lift.dynamic, lateral.dynamic), min(1, lift.static, lateral.static)

    @property
    def seal_drag_n(self) -> float:
        if (seal := self.seal) is None:
            return 0
        scraper_n = self.rail.scraper_drag_n if seal.contact_scraper else 0
        return self.carrier_count * (
            (self.rail.seal_drag_n or 0) + (scraper_n or 0) + (seal.added_drag_n or 0)
        )

    @property
    def footprint(self) -> Footprint:
        block, rail, holes, is_alone = self.block, self.rail, self.rail_holes, not self.length_mm
        screw = Text("{thread} from below", thread=holes.thread) if holes.thread else holes.bore_mm
        seal, clearance = self.seal, self.clearance
        counted = (
            Measure("rail_length", Text("Rail length"), self.length_mm),
            Measure("rails", Text("Rails"), str(self.rows)),
            Measure("blocks", Text("Blocks per rail"), str(self.per_row)),
        )
        whole = (
            Measure("end_distance", Text("End distance of the holes"), self.holes.end_distance_mm),
            Measure("stroke", Text("Longest stroke"), self.max_stroke_mm),
            Measure("seal", Text("Seals"), seal.description if seal else Text("None")),
            Measure("clearance", Text("Clearance"), clearance.label if clearance else None),
        )
        return Footprint(
            "block" if is_alone else "profile_rail",
            (
                Measure("height", Text("Height"), block.height_mm),
                Measure("width", Text("Block width"), block.width_mm),
            ),
            (
                Measure("holes_across", Text("Block holes, across"), block.hole_spacing_across_mm),
                Measure("holes_along", Text("Block holes, along"), block.hole_spacing_along_mm or 0),
                Measure("hole_count", Text("Holes in the block"), str(block.holes)),
                Measure("thread", Text("Thread or hole in the block"), block.hole),
                Measure("rail_width", Text("Rail width"), rail.width_mm),
                Measure("hole_pitch", Text("Hole pitch"), rail.hole_pitch_mm),
                Measure("hole_rows", Text("Distance of two rows of holes"), rail.hole_row_spacing_mm or 0),
                Measure("rail_screw", Text("Hole for the rail screw"), screw),
                *(() if is_alone else counted),
            ),
            (
                Measure("block_length", Text("Block length"), self.carrier_length_mm),
                Measure("thread_depth", Text("Thread depth"), block.thread_depth_mm),
                Measure("rail_height", Text("Rail height"), rail.height_mm),
                Measure("gap", Text("Gap under the block"), block.gap_mm),
                *(() if is_alone else whole),
            ),
        )

    @property
    def symbols(self) -> list[Symbol]:
        """Those of the series' table that its code shows."""
        meanings = {
            Meaning.STAINLESS_BLOCKS: self.stainless_blocks,
            Meaning.STAINLESS_RAIL: self.stainless_rail,
            Meaning.JOINTED: self.jointed,
            Meaning.COVER_STRIP: self.cover_strip,
            Meaning.STANDARD_HOLES: self.y_rail,
            Meaning.ONE_RAIL: self.rows == 1,
            Meaning.TWO_RAILS: self.rows == 2,
        }
        return self.grammar.symbols_for(
            self.options, [name for name, on in meanings.items() if on], self.extras
        )

    def slots(self) -> dict[str, Sequence[CodePart]]:
        """What each slot of a pattern holds."""
        block, rail, seal, clearance = self.block, self.rail, self.seal, self.clearance
        of_size = Text("{name}, size {size}", name=self.series.name, size=rail.size)
        of_block = [CodePart("", block.designation, Joined([of_size, block.description], ": "))]
        if block.designation.startswith(rail.designation):
            style = block.designation.removeprefix(rail.designation)
            of_block = [CodePart("", rail.designation, of_size), CodePart("", style, block.description)]
        found: dict[str, Sequence[CodePart]] = {
            "block": of_block,
            "rail": [CodePart("", rail.designation, of_size)],
            "blocks": [CodePart("", str(self.per_row), Text("Blocks on the rail"))],
            "length": [CodePart("", str(self.length_mm), Text("Rail length in mm"))],
            "grade": self.class_parts(""),
        }
        if self.seal_symbol and (seal is None or seal.in_code):
            found["seal"] = [CodePart("", self.seal_symbol, seal.description if seal else Text("Seal"))]
        if self.clearance_symbol != NORMAL:
            meaning = clearance.label if clearance else Text("Clearance")
            found["preload"] = [CodePart("", self.clearance_symbol, meaning)]
        if self.fastening:
            found["fastening"] = [CodePart("", self.fastening.symbol, self.fastening.name)]
        return found | symbol_filling(self.symbols)

    def code_parts(self) -> list[CodePart]:
        return self.grammar.spell(SET, self.slots())

    def combined_n(self, fy: float, fz: float) -> tuple[float, float]:
        """The pressing load that these forces count as, against C and against C0."""
        if self.series.load_law == LoadLaw.LARGER_PLUS_HALF:
            return (load_n := larger_plus_half_n(fy, fz)), load_n
        return radial_equivalent_n(fy, fz, *self.directions)

    def equivalent_n(self, load: BlockLoad, duty: Duty) -> tuple[float, float]:
        dynamic_n, static_n = self.combined_n(load.fy, load.fz)
        own_n = self.own_moments_n(load)
        if pair := self.pair_loads_n(load, duty):
            return max(dynamic_n, pair[0]) + own_n, max(static_n, pair[1]) + own_n
        return dynamic_n + own_n, static_n + own_n

    def own_moments_n(self, load: BlockLoad) -> float:
        if not (load.mx or load.my or load.mz):
            return 0
        used = sum(abs(moment) / rated_nm for moment, rated_nm in self.rated_moments(load) if rated_nm)
        return self.block.c0_n * used / 1000

    def rated_moments(self, load: BlockLoad) -> list[tuple[float, float | None]]:
        """Each moment on the block with its rating. The checks object where that is not printed."""
        block = self.block
        return [
            (load.mx, block.roll_moment_nm),
            (load.my, block.pitch_moment_nm),
            (load.mz, block.yaw_moment_nm),
        ]

    @property
    def pair_moments_nm(self) -> tuple[float, float] | None:
        pitch_nm, yaw_nm = self.block.pair_pitch_moment_nm, self.block.pair_yaw_moment_nm
        return (pitch_nm, yaw_nm) if pitch_nm and yaw_nm else None

    def pair_moments_n(self, duty: Duty) -> float:
        pitch_nm, yaw_nm = self.pair_moments_nm or (math.inf, math.inf)
        used = abs(duty.wrench.my) / pitch_nm + abs(duty.wrench.mz) / yaw_nm
        return self.block.c0_n * self.contact_factor * used / 1000 / self.rows

    def pair_loads_n(self, load: BlockLoad, duty: Duty) -> tuple[float, float] | None:
        """Two touching blocks have printed moments of their own, lower than their spacing would suggest."""
        w = duty.wrench
        if self.per_row != 2 or not (w.my or w.mz) or not self.touching or not self.pair_moments_nm:
            return None
        moments_n = self.pair_moments_n(duty)
        # Without the pitch and yaw that the spacing was given to take.
        spread = self.carrier_count * load.x**2
        fy, fz = load.fy - w.mz * load.x / spread, load.fz + w.my * load.x / spread
        dynamic_n, static_n = self.combined_n(fy, fz)
        return dynamic_n + moments_n, static_n + moments_n
