"""A rail with its blocks: rows, lengths, code, and the load that a block feels."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from django.utils.functional import cached_property

from catalog.models import NORMAL, Bellows, Block, Clearance, ProfileRail, Seal
from configurator.families.carriers import CarrierSet
from configurator.families.profile_rails.stock import Stock, stock
from configurator.mechanics import geometry, life
from configurator.mechanics.blocks import BlockLoad, Direction, radial_equivalent_n
from configurator.mechanics.loads import Duty
from configurator.model.product import CodePart
from configurator.model.shapes import Holes
from configurator.notation.text import Text, Words

MOST_BLOCKS = 4


@dataclass(kw_only=True, eq=False)
class ProfileRailSet(CarrierSet):
    """Its code names one rail with its blocks; `rows` is the number of rails."""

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

    def __post_init__(self) -> None:
        super().__post_init__()
        self.options = frozenset({"SS"} if self.stainless_blocks and self.stainless_rail else ())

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
    def rail(self) -> ProfileRail:
        return self.block.rail

    @property
    def seal(self) -> Seal | None:
        return self.stock.seals(self.series).get(self.seal_symbol or "")

    @property
    def clearance(self) -> Clearance | None:
        return self.stock.clearances(self.rail).get(self.clearance_symbol)

    @property
    def bellows(self) -> Bellows | None:
        return self.stock.bellows.get(self.rail.pk) if self.with_bellows else None

    @property
    def piece_max_mm(self) -> int:
        return (self.stainless_rail and self.rail.stainless_length_max_mm) or self.rail.length_max_mm

    @property
    def length_is_listed(self) -> bool:
        return self.seal is None or (self.block.pk, self.seal.symbol) in self.stock.block_lengths

    @cached_property
    def carrier_length_mm(self) -> float:
        """With its seals. Where that length isn't listed, the block's longest."""
        lengths = self.stock.block_lengths
        if listed := lengths.get((self.block.pk, self.seal_symbol or "")):
            return listed.length_mm
        others = (
            lengths.get((self.block.pk, symbol)) for symbol in self.stock.seals(self.series) if self.seal
        )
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
        return self.rows

    @property
    def rail_length_mm(self) -> float:
        return self.length_mm

    @property
    def max_stroke_mm(self) -> float:
        free_mm = max(0, round(self.length_mm - self.distance_mm - self.carrier_length_mm, 6))
        bellows = self.bellows
        return geometry.stroke_between_bellows_mm(free_mm, bellows.expansion_ratio) if bellows else free_mm

    @property
    def mass_g(self) -> float:
        return self.rows * (self.per_row * self.block.mass_g + self.rail.mass_kg_per_m * self.length_mm)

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
        if self.length_mm - pitches * rail.hole_pitch_mm < rail.counterbore_mm:
            pitches -= 1
        pitches = max(0, pitches)
        return Holes(
            (self.length_mm - pitches * rail.hole_pitch_mm) / 2,
            rail.hole_pitch_mm,
            pitches + 1,
            rail.hole_diameter_mm,
        )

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
        lift, lateral = self.stock.directions(self.series)
        return lift or Direction(), lateral or Direction()

    @property
    def seal_drag_n(self) -> float:
        if (seal := self.seal) is None:
            return 0
        return self.carrier_count * (
            self.rail.seal_drag_n + (self.rail.scraper_drag_n if seal.contact_scraper else 0)
        )

    def code_parts(self) -> list[CodePart]:
        def flag(present: bool, symbol: str, meaning: Words, separator: str = "") -> list[CodePart]:
            return [CodePart(separator, symbol, meaning)] if present else []

        seal, clearance = self.seal, self.clearance
        return [
            CodePart(
                "",
                self.rail.designation,
                Text("{name}, size {size}", name=self.series.name, size=self.rail.size),
            ),
            CodePart("", self.block.style, self.block.description),
            CodePart("", str(self.per_row), Text("Blocks on the rail")),
            *flag(bool(self.seal_symbol), self.seal_symbol or "", seal.description if seal else Text("Seal")),
            *flag(
                self.clearance_symbol != NORMAL,
                self.clearance_symbol,
                clearance.get_symbol_display() if clearance else Text("Clearance"),
            ),
            *flag(self.stainless_blocks, "M", Text("Stainless blocks")),
            CodePart("+", f"{self.length_mm}L", Text("Rail length in mm")),
            *flag(self.y_rail, "Y", Text("Standard rail holes")),
            *self.class_parts(""),
            *flag(self.cover_strip, "Z", Text("Cover strip")),
            *flag(self.jointed, "T", Text("Jointed rail")),
            *flag(self.stainless_rail, "M", Text("Stainless rail")),
            *flag(self.rows == 2, "II", Text("One of two parallel rails; order two"), "-"),
        ]

    def equivalent_n(self, load: BlockLoad, duty: Duty) -> tuple[float, float]:
        dynamic_n, static_n = radial_equivalent_n(load.fy, load.fz, *self.directions)
        own_n = self.own_moments_n(load)
        if pair := self.pair_loads_n(load, duty):
            return max(dynamic_n, pair[0]) + own_n, max(static_n, pair[1]) + own_n
        return dynamic_n + own_n, static_n + own_n

    def own_moments_n(self, load: BlockLoad) -> float:
        if not (load.mx or load.my or load.mz):
            return 0
        block = self.block
        used = (
            abs(load.mx) / block.roll_moment_nm
            + abs(load.my) / block.pitch_moment_nm
            + abs(load.mz) / block.yaw_moment_nm
        )
        return block.c0_n * used / 1000

    def pair_moments_n(self, duty: Duty) -> float:
        block = self.block
        used = (
            abs(duty.wrench.my) / block.pair_pitch_moment_nm + abs(duty.wrench.mz) / block.pair_yaw_moment_nm
        )
        return block.c0_n * self.contact_factor * used / 1000 / self.rows

    def pair_loads_n(self, load: BlockLoad, duty: Duty) -> tuple[float, float] | None:
        """Two touching blocks have printed moments of their own, lower than their spacing would suggest."""
        w = duty.wrench
        if self.per_row != 2 or not (w.my or w.mz) or not self.touching:
            return None
        moments_n = self.pair_moments_n(duty)
        # Without the pitch and yaw that the spacing was given to take.
        spread = self.carrier_count * load.x**2
        fy, fz = load.fy - w.mz * load.x / spread, load.fz + w.my * load.x / spread
        dynamic_n, static_n = radial_equivalent_n(fy, fz, *self.directions)
        return dynamic_n + moments_n, static_n + moments_n
