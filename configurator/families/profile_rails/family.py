import re
from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import replace

from django import forms

from catalog.models import NORMAL, Bellows, Block, ProfileRail, Series
from catalog.snapshot import Catalogue, grouped
from configurator.families import carriers, rules
from configurator.families.base import Family, Row, Table, strokes_to_build_for_mm
from configurator.families.carriers import CarrierGuide
from configurator.families.profile_rails import documents
from configurator.families.profile_rails.checks import ProfileRailChecks
from configurator.families.profile_rails.documents import ProfileRailDocuments
from configurator.families.profile_rails.sets import MOST_BLOCKS
from configurator.families.profile_rails.stock import stock
from configurator.model.application import Application
from configurator.model.product import (
    CodePart,
    Component,
    Fact,
    Product,
)
from configurator.model.series_options import offer
from configurator.model.single_part import Part
from configurator.model.verdicts import APPROVAL, Finding
from configurator.notation.codes import Scanner, by_code, closest, squeeze
from configurator.notation.fields import CountField, FlagField, WordField
from configurator.notation.text import Quantity, Text, Words

CLEARANCES = ("C1", "C0")


LONGEST_RAIL_MM = 250_000


_SAMPLE = Application(stroke_mm=300, stroke_reserve_mm=0)


class ProfileRailGuide(ProfileRailChecks, ProfileRailDocuments, CarrierGuide):
    pass


class ProfileRailFamily(Family):
    def parameters(self, catalogue: Catalogue) -> dict[str, forms.Field]:
        parts = stock(catalogue)
        return {
            **carriers.parameters(catalogue),
            "block": WordField(Text("Block"), [(b.style, b.style) for b in parts.blocks_by_code.values()]),
            "rails": CountField(Text("Rails"), 2),
            "blocks": CountField(Text("Blocks per rail"), MOST_BLOCKS),
            "seal": WordField(Text("Seals"), [(word, word) for word in (*parts.seal_symbols, "none")]),
            "clearance": WordField(Text("Clearance"), [(word, word) for word in (NORMAL, *CLEARANCES)]),
            "cover_strip": FlagField(Text("Cover strip")),
            "bellows": FlagField(Text("Bellows")),
            "caps": FlagField(Text("Hole caps")),
        }

    def priced_options(self, catalogue: Catalogue, series: Series) -> Iterator[str]:
        parts = stock(catalogue)
        yield from carriers.class_symbols(catalogue, series)
        yield from list(parts.seals(series))[1:]  # the usual one is in the block's price
        for block in parts.blocks_of_series.get(series.pk, []):
            yield from (symbol for symbol in parts.clearances(block.rail) if symbol != NORMAL)
        yield from ("T", "Z")  # jointed, and with a cover strip
        if "SS" in offer(catalogue).options_of(series):
            yield "M"

    def ladders(
        self, catalogue: Catalogue, series: Series, application: Application
    ) -> Iterator[Iterable[ProfileRailGuide]]:
        parts, chosen = stock(catalogue), application.choices
        blocks = parts.blocks_of_series.get(series.pk, [])
        stainless = "SS" in offer(catalogue).options_for(series, application.options)
        seal = chosen.get("seal") or next(iter(parts.seals(series)), "none")
        accuracy_class = carriers.class_for(catalogue, series, application)
        strokes_mm = strokes_to_build_for_mm(catalogue, series, application)[::-1]  # the shorter rail first
        for block in [block for block in blocks if block.style == chosen.get("block")] or blocks:
            guide = ProfileRailGuide(
                catalogue=catalogue,
                series=series,
                block=block,
                rows=chosen.get("rails", 2),
                per_row=chosen.get("blocks", 2),
                given_distance_mm=chosen.get("block_distance"),
                accuracy_class=accuracy_class,
                length_mm=0,
                seal_symbol=None if seal == "none" else seal,
                clearance_symbol=chosen.get("clearance", NORMAL),
                stainless_blocks=stainless,
                stainless_rail=stainless,
                y_rail=block.rail.y_suffix,
                cover_strip=bool(chosen.get("cover_strip")),
                with_bellows=bool(chosen.get("bellows")),
                with_caps=bool(chosen.get("caps")),
            )
            cut = (copy(guide).for_stroke(stroke_mm) for stroke_mm in strokes_mm)
            yield list({other.length_mm: other for other in cut}.values())

    def read(self, scanner: Scanner, catalogue: Catalogue, application: Application) -> Product | None:
        index = stock(catalogue).blocks_by_code
        if block := scanner.take_from(index):
            rules.require_offered(scanner, block.rail.series)
            return _CodeReader(scanner, catalogue, block).read(application)
        if part := _read_rail(scanner, catalogue):
            return part
        scanner.at = 0
        for series in catalogue.series.values():
            blocks = stock(catalogue).blocks_of_series.get(series.pk)
            if blocks and (typed := scanner.peek(f"{squeeze(series.code)}[0-9]*[A-Z]*")):
                reason = Text("There is no block {block}.", block=scanner.as_typed(0, len(typed)))
                raise scanner.fault(
                    reason, 0, len(typed), closest(typed, [squeeze(b.designation) for b in blocks])
                )
        return _read_accessory(scanner, catalogue)

    def sample_codes(self, catalogue: Catalogue, series: Series) -> Iterator[str]:
        return (guide.code for ladder in self.ladders(catalogue, series, _SAMPLE) for guide in ladder)

    def tables(self, catalogue: Catalogue, series: Series) -> list[Table]:
        guides = [guide for ladder in self.ladders(catalogue, series, _SAMPLE) for guide in ladder]
        blocks = [
            Row.from_values(
                g.code,
                (b := g.block).designation,
                b.description,
                b.height_mm,
                b.width_mm,
                b.length_mm,
                b.c_dyn_n,
                b.c0_n,
                b.pitch_moment_nm,
                b.yaw_moment_nm,
                b.roll_moment_nm,
                b.mass_g,
            )
            for g in guides
        ]
        rails = [
            Row.from_values(
                same[0].code,
                r.designation,
                r.width_mm,
                r.height_mm,
                r.hole_pitch_mm,
                r.hole_end_distance_mm,
                r.length_max_mm,
                r.mass_kg_per_m,
            )
            for r, same in grouped(guides, lambda guide: guide.rail).items()
        ]
        sizes = [Text("Height, mm"), Text("Width, mm"), Text("Length, mm")]
        ratings = ["C, N", "C0, N", "MA, Nm", "MB, Nm", "MC, Nm"]
        note = Text("Ratings are per block, on the {basis:km} basis.", basis=series.life_basis_km)
        rail_columns = [
            Text("Hole pitch, mm"),
            Text("End distance, mm"),
            Text("Longest piece, mm"),
            Text("Mass, kg/m"),
        ]
        return [
            Table(
                Text("Blocks"),
                [Text("Block"), Text("Style"), *sizes, *ratings, Text("Mass, g")],
                blocks,
                note,
            ),
            Table(Text("Rails"), [Text("Rail"), sizes[1], sizes[0], *rail_columns], rails),
        ]


class _CodeReader:
    """SSR25XV 2 UU C1 M +1240L Y P T M -II, after the block."""

    def __init__(self, scanner: Scanner, catalogue: Catalogue, block: Block) -> None:
        self.scanner, self.catalogue, self.block = scanner, catalogue, block
        self.series = block.rail.series

    def read(self, application: Application) -> Product:
        scanner = self.scanner
        count = self._count()
        before = self._symbols(
            {"seal": stock(self.catalogue).seal_symbols, "clearance": CLEARANCES, "M": ["M"]}
        )
        if scanner.done and count in (None, 1):
            return self._single_block(before)
        start = scanner.at
        length_mm = self._length()
        end = scanner.at
        classes = carriers.classes_in_codes(self.catalogue, self.series)
        flags = {letter: [letter] for letter in "YTMZ"}
        after = self._symbols({"class": [symbol for symbol in classes if symbol != NORMAL], **flags})
        rails = self._rails()
        scanner.expect_end([*classes, *flags, "II"])
        guide = ProfileRailGuide(
            catalogue=self.catalogue,
            series=self.series,
            block=self.block,
            rows=rails,
            per_row=count or 1,
            given_distance_mm=application.choices.get("block_distance"),
            accuracy_class=classes.get(after.get("class", NORMAL)),
            length_mm=length_mm,
            seal_symbol=before.get("seal"),
            clearance_symbol=before.get("clearance", NORMAL),
            stainless_blocks="M" in before,
            stainless_rail="M" in after,
            y_rail="Y" in after,
            jointed="T" in after,
            cover_strip="Z" in after,
            with_bellows=bool(application.choices.get("bellows")),
            with_caps=bool(application.choices.get("caps")),
        )
        if not (least_mm := guide.per_row * guide.carrier_length_mm) <= length_mm <= LONGEST_RAIL_MM:
            reason = Text(
                "With these blocks a rail is {least:mm} to {longest:mm} long.",
                least=least_mm,
                longest=LONGEST_RAIL_MM,
            )
            raise scanner.fault(reason, start, end, [f"{guide.for_stroke(100).length_mm}L"])
        if not guide.given_distance_mm and not guide.max_stroke_mm:
            # The rail is too short for the usual spacing. Touching blocks have the lowest ratings.
            return replace(guide, given_distance_mm=round(least_mm - guide.carrier_length_mm, 6) or None)
        return guide

    def _count(self) -> int | None:
        scanner, start = self.scanner, self.scanner.at
        count = scanner.take_number()
        if count is not None and scanner.peek("L"):  # no count, but the rail's length
            scanner.at = start
            return None
        if count is not None and not 1 <= count <= MOST_BLOCKS:
            reason = Text("A rail is sized with 1 to {most} blocks.", most=MOST_BLOCKS)
            raise scanner.fault(reason, start, instead=["2", str(MOST_BLOCKS)])
        return count

    def _symbols(self, kinds: dict[str, Iterable[str]]) -> dict[str, str]:
        """At most one symbol of each kind, in any order."""
        found: dict[str, str] = {}
        while True:
            open_symbols = {
                symbol: kind for kind, symbols in kinds.items() if kind not in found for symbol in symbols
            }
            if (symbol := self.scanner.take(*open_symbols)) is None:
                return found
            found[open_symbols[symbol]] = symbol

    def _length(self) -> int:
        scanner = self.scanner
        if stray := scanner.peek("[^0-9]+"):
            reason = Text(
                "“{rest}” is no seal or clearance.",
                rest=scanner.as_typed(scanner.at, scanner.at + len(stray)),
            )
            raise scanner.fault(
                reason,
                end=scanner.at + len(stray),
                instead=[*closest(stray, stock(self.catalogue).seal_symbols, 2), ""],
            )
        if (length_mm := scanner.take_number()) is None:
            raise scanner.fault(Text("The rail's length must follow, as in +1000L."), instead=["+1000L"])
        scanner.take("L")
        return length_mm

    def _rails(self) -> int:
        scanner, start = self.scanner, self.scanner.at
        numeral = scanner.take("I", "II", "Ⅱ", "III", "IV")
        # Shops write -2. After a blank it could as well be a quantity.
        if not numeral and scanner.peek("2$") and re.search(r"[-–]2\s*\Z", scanner.typed):
            numeral = scanner.take("2") and "II"
        if numeral in ("III", "IV"):
            raise scanner.fault(Text("Sets of one or two rails are sized here."), start, instead=["II"])
        return 2 if numeral in ("II", "Ⅱ") else 1

    def _single_block(self, symbols: dict[str, str]) -> Part:
        block = self.block
        guide = ProfileRailGuide(
            catalogue=self.catalogue,
            series=self.series,
            block=block,
            rows=1,
            per_row=1,
            accuracy_class=None,
            length_mm=0,
            seal_symbol=symbols.get("seal"),
            clearance_symbol=symbols.get("clearance", NORMAL),
            stainless_blocks="M" in symbols,
        )
        rail, style, _count, *rest, _length = guide.code_parts()

        doubt = rules.with_finding(guide.availability(), _matched(self.series), self.series)
        for finding in guide.exclusions():
            doubt = rules.with_finding(doubt, finding, self.series)
        return Part(
            catalogue=self.catalogue,
            series=self.series,
            parts=[rail, style, *rest],
            name=block.description,
            figures=documents.block_facts(block),
            doubt=doubt,
            weighs_g=block.mass_g,
            rated_n=guide.ratings_n,
        )


def _read_rail(scanner: Scanner, catalogue: Catalogue) -> Part | None:
    """SHS25-1000L: a rail without blocks."""
    rail = scanner.take_from(by_code((rail.designation, rail) for rail in catalogue.rows(ProfileRail)))
    length_mm = scanner.take_number() if rail else None
    if not (rail and length_mm and scanner.take("L") and length_mm <= LONGEST_RAIL_MM):
        return None
    y_rail = scanner.take("Y") if rail.y_suffix else None
    jointed = scanner.take("T")
    scanner.expect_end()
    if length_mm > rail.length_max_mm and not jointed:
        reason = Text(
            "One piece is at most {longest:mm}; a longer rail must be jointed (T).",
            longest=rail.length_max_mm,
        )
        raise scanner.fault(reason, instead=["T"])
    rules.require_offered(scanner, rail.series)
    title = Text("Rail without blocks, {length:mm}", length=length_mm)
    part = rules.plain_part(
        catalogue, rail.series, rail, f"{rail}-{length_mm}L{y_rail or ''}{jointed or ''}", title
    )
    part.doubt = rules.with_finding(part.doubt, _matched(rail.series), rail.series)
    part.components = (Component(rail.designation, length_mm=length_mm, options=("T",) if jointed else ()),)
    part.rail_mm, part.weighs_g = length_mm, rail.mass_kg_per_m * length_mm
    return part


def _matched(series: Series) -> Finding:
    return Finding(
        APPROVAL,
        Text("Blocks and rails are matched; ask {maker} about a single one.", maker=series.maker.code),
        headline=Text("Blocks and rails are matched to each other"),
    )


def _read_accessory(scanner: Scanner, catalogue: Catalogue) -> Part | None:
    rails = [rail for rail in catalogue.rows(ProfileRail) if rail.cap and rail.series.offered]
    if (rail := scanner.take_from(by_code((rail.cap, rail) for rail in rails))) and scanner.done:
        return rules.plain_part(catalogue, rail.series, rail, rail.cap, Text("Cap for a rail hole"))
    scanner.at = 0
    if (
        bellows := scanner.take_from(by_code((row.designation, row) for row in catalogue.rows(Bellows)))
    ) is None:
        return None
    series, start = bellows.rail.series, scanner.at
    rules.require_offered(scanner, series)
    title: Words = Text("Bellows for {rail}", rail=bellows.rail)
    part = rules.plain_part(catalogue, series, bellows, bellows.designation, title)
    if scanner.done:
        part.doubt = rules.with_finding(
            part.doubt, Finding(APPROVAL, Text("The code doesn't give the lengths.")), bellows
        )
        return part
    compressed = scanner.take_number() or 0
    extended = (scanner.take("/") and scanner.take_number()) or 0
    if not compressed < extended <= min(compressed * bellows.expansion_ratio, LONGEST_RAIL_MM):
        reason = Text(
            "The compressed and the extended length follow, in a ratio of up to {ratio}.",
            ratio=bellows.expansion_ratio,
        )
        usual = min(compressed, 1000) or 60
        raise scanner.fault(reason, start, len(scanner.text), [f"{usual}/{usual * bellows.expansion_ratio}"])
    scanner.expect_end()
    part.parts = [
        *part.parts,
        CodePart("-", str(compressed), Text("Compressed length in mm")),
        CodePart("/", str(extended), Text("Extended length in mm")),
    ]
    part.components = (Component(bellows.designation, length_mm=extended),)
    part.figures = [Fact(Text("Longest stroke"), Quantity(extended - compressed, "mm"), [bellows])]
    return part
