import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from django.utils.functional import cached_property

from catalog.models import NORMAL, Bellows, Block, Clearance, ProfileRail, Seal
from configurator.families import rules
from configurator.families.carriers import CarrierGuide
from configurator.families.profile_rails import assembly, documents, equivalent
from configurator.families.profile_rails.stock import Stock, stock
from configurator.mechanics import geometry, life
from configurator.mechanics.blocks import BlockLoad, Direction
from configurator.mechanics.loads import Duty
from configurator.model.application import Application
from configurator.model.product import BomLine, Choice, CodePart, Fact, Instruction, Step
from configurator.model.shapes import Holes, View
from configurator.model.verdicts import APPROVAL, FAIL, NOTE, OWN_RULE, Check, Finding, exceeds
from configurator.notation.text import Text, Words


@dataclass(kw_only=True, eq=False)
class ProfileRailGuide(CarrierGuide):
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
    def _length_is_listed(self) -> bool:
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

    def equivalent_n(self, load: BlockLoad, duty: Duty) -> tuple[float, float]:
        return equivalent.loads_n(self, load, duty)

    def equivalent_steps(self, load: BlockLoad, duty: Duty) -> Iterator[Step]:
        return equivalent.steps(self, load, duty)

    @property
    def seal_drag_n(self) -> float:
        if (seal := self.seal) is None:
            return 0
        return self.carrier_count * (
            self.rail.seal_drag_n + (self.rail.scraper_drag_n if seal.contact_scraper else 0)
        )

    def assembly(self, application: Application) -> Sequence[Instruction]:
        return assembly.instructions(self)

    def availability(self) -> Check | None:
        return rules.retirement(filter(None, [self.block, self.rail, self.accuracy_class]))

    def stroke_check(self, stroke_mm: float) -> Check:
        findings = [
            rules.stroke_finding(
                stroke_mm, self.max_stroke_mm, Text("Choose a longer rail or set the blocks closer.")
            )
        ]
        if not exceeds(stroke_mm, 2 * self.carrier_length_mm):
            text = Text(
                "Within twice the block's length the life formula may not hold; ask {maker}.",
                maker=self.series.maker.code,
            )
            findings.append(Finding(NOTE, text))
        return Check.of(
            "stroke", findings, Text("Rail ≥ stroke + block distance + block length"), self.series, OWN_RULE
        )

    def temperature_check(self, temperature_c: float) -> Check:
        check, seal = super().temperature_check(temperature_c), self.seal
        if seal and seal.temperature_min_c is not None and temperature_c < seal.temperature_min_c:
            text = Text(
                "The {seal} seals go down to {limit:°C}; choose others.",
                seal=seal.symbol,
                limit=seal.temperature_min_c,
            )
            return Check.of("temperature", [Finding(FAIL, text, 0)], check.formula, seal)
        return check

    def orientation_findings(self, application: Application) -> Iterator[Finding]:
        if application.orientation != "horizontal":
            if self.with_bellows:
                yield Finding(
                    APPROVAL, Text("Bellows for other than horizontal mounting are made on request.")
                )
            if None in self.stock.directions(self.series):
                yield Finding(APPROVAL, Text("This series has no ratings for lift-off and lateral load."))

    def option_findings(self, application: Application) -> Iterator[Finding]:
        yield from self.exclusions()
        maker, seal = self.series.maker.code, self.seal
        if self.jointed:
            text = Text(
                "The rail is jointed from pieces of up to {longest:mm}; {maker} must plan the joints.",
                longest=self.piece_max_mm,
                maker=maker,
            )
            yield Finding(APPROVAL, text)
        elif self.length_mm not in self.stock.standard_lengths(self.rail):
            yield Finding(NOTE, Text("{length:mm} is a special length.", length=self.length_mm))
        if self.rail.y_suffix and not self.y_rail:
            yield Finding(
                APPROVAL,
                Text("The standard rail carries Y in its code; without it, ask {maker}.", maker=maker),
            )
        if not self._length_is_listed:
            yield Finding(
                APPROVAL,
                Text(
                    "No block length is printed with {seal}; the longest is assumed.", seal=self.seal_symbol
                ),
            )
        if seal and seal.lubricator:
            yield Finding(NOTE, Text("With QZ the block has no grease nipple."))
        if seal and seal.contact_scraper:
            yield Finding(NOTE, Text("{maker} gives the speed limit of LaCS on request.", maker=maker))
        if self.stainless_blocks:
            yield Finding(NOTE, Text("No separate ratings are printed for stainless blocks."))

    def exclusions(self) -> Iterator[Finding]:
        """The combinations that the maker doesn't build."""
        return (Finding(FAIL, text, 0) for text in self._exclusions())

    def _exclusions(self) -> Iterator[Words]:
        names = {"rail": self.rail.designation, "block": self.block.designation}
        if self.clearance is None:
            yield Text(
                "{rail} is not made with the clearance {symbol}.", symbol=self.clearance_symbol, **names
            )
        if self.seal_symbol and self.seal is None:
            yield Text("{rail} is not made with the seal {symbol}.", symbol=self.seal_symbol, **names)
        if (self.stainless_blocks or self.stainless_rail) and not self.block.stainless:
            yield Text("{block} is not made in stainless steel.", **names)
        if self.cover_strip and not self.rail.cover_strip:
            yield Text("{rail} takes no cover strip.", **names)
        if self.y_rail and not self.rail.y_suffix:
            yield Text("{rail} has no Y version.", **names)
        if self.with_bellows and not self.bellows:
            yield Text("No bellows are listed for {rail}.", **names)
        if self.with_caps and not self.rail.cap:
            yield Text("No hole caps are listed for {rail}.", **names)
        if self.length_mm > self.piece_max_mm and not self.jointed:
            yield Text(
                "One piece is at most {longest:mm}; a longer rail must be jointed (T).",
                longest=self.piece_max_mm,
            )

    def code_parts(self) -> Sequence[CodePart]:
        return documents.code_parts(self)

    def bom(self, application: Application) -> Sequence[BomLine]:
        return documents.bom(self, application)

    def facts(self, application: Application) -> Sequence[Fact]:
        return documents.facts(self, application)

    def mounting(self, application: Application) -> Sequence[Fact]:
        return list(documents.mounting(self, application))

    def choices(self, application: Application) -> Sequence[Choice]:
        return documents.choices(self, application)

    def drawing(self, application: Application) -> Sequence[View]:
        return documents.drawing(self, application)
