import re
from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import replace

from django import forms

from catalog.models import NORMAL, Block, Clearance, Meaning, ProfileRail, Seal, Series
from catalog.models import Family as Key
from catalog.snapshot import Catalogue, grouped
from configurator.families import carriers
from configurator.families.base import Row, Table, strokes_to_build_for_mm
from configurator.families.patterns.family import PatternFamily
from configurator.families.patterns.grammar import BLOCK, SET, grammar_of
from configurator.families.profile_rails import reading
from configurator.families.profile_rails.guides import ProfileRailGuide, as_asked
from configurator.families.profile_rails.sets import MOST_BLOCKS
from configurator.families.profile_rails.stock import stock
from configurator.model.application import Application
from configurator.model.product import Product
from configurator.model.series_options import offer
from configurator.model.single_part import Part
from configurator.notation.codes import Scanner
from configurator.notation.fields import CountField, FlagField, WordField
from configurator.notation.text import Text

_SAMPLE = Application(stroke_mm=300, stroke_reserve_mm=0)


class ProfileRailFamily(PatternFamily):
    key = Key.PROFILE_RAIL
    reader_classes = (reading.BlockReader, reading.RailReader, reading.GuideReader)

    def parameters(self, catalogue: Catalogue) -> dict[str, forms.Field]:
        seals = (*(seal.symbol for seal in catalogue.rows(Seal)), "none")
        clearances = (NORMAL, *(row.symbol for row in catalogue.rows(Clearance)))
        return {
            **carriers.parameters(catalogue),
            "block": WordField(Text("Block"), [(b.style, b.style) for b in catalogue.rows(Block)]),
            "rails": CountField(Text("Rails"), 2),
            "blocks": CountField(Text("Blocks per rail"), MOST_BLOCKS),
            "seal": WordField(Text("Seals"), [(word, word) for word in seals]),
            "clearance": WordField(Text("Clearance"), [(word, word) for word in clearances]),
            "cover_strip": FlagField(Text("Cover strip")),
            "bellows": FlagField(Text("Bellows")),
            "caps": FlagField(Text("Hole caps")),
        }

    def priced_options(self, catalogue: Catalogue, series: Series) -> Iterator[str]:
        parts = stock(catalogue)
        yield from carriers.class_symbols(catalogue, series)
        yield from list(parts.seals(series))[1:]  # the usual one is in the block's price
        for rail in parts.all_rails.get(series.pk, []):
            yield from (symbol for symbol in parts.clearances(rail) if symbol != parts.usual_clearance(rail))
            yield from (row.symbol for row in parts.fastenings.get(rail.pk, ()) if not row.usual)
        free = {Meaning.STANDARD_HOLES, Meaning.ONE_RAIL, Meaning.TWO_RAILS, Meaning.MORE_RAILS}
        if "SS" not in offer(catalogue).options_of(series):
            free |= {Meaning.STAINLESS_BLOCKS, Meaning.STAINLESS_RAIL}
        yield from (s.symbol for s in grammar_of(catalogue, series).symbols_of_set() if s.meaning not in free)

    def unwritable(self, catalogue: Catalogue, series: Series) -> Iterator[str]:
        parts, grammar = stock(catalogue), grammar_of(catalogue, series)
        rails = parts.all_rails.get(series.pk, [])
        yield from (code for code in offer(catalogue).options_of(series) if not grammar.can_write(code))
        unwritten = parts.unwritten_seal(series)
        for slot, symbols in (
            ("seal", [symbol for symbol in parts.seals(series) if symbol != unwritten]),
            ("preload", [symbol for rail in rails for symbol in parts.clearances(rail) if symbol != NORMAL]),
            (
                "grade",
                [symbol for symbol in carriers.accuracy_classes(catalogue, series) if symbol != NORMAL],
            ),
            ("fastening", [row.symbol for rail in rails for row in parts.fastenings.get(rail.pk, ())]),
        ):
            yield from symbols[:1] if slot not in grammar.slots_of_set else ()
        for meaning, is_needed in (
            (Meaning.COVER_STRIP, any(rail.cover_strip for rail in rails)),
            (Meaning.STANDARD_HOLES, any(rail.y_suffix for rail in rails)),
            (Meaning.TWO_RAILS, series.code_covers_set),
        ):
            if is_needed and not grammar.can_say(meaning):
                yield str(meaning.label)

    def ladders(
        self, catalogue: Catalogue, series: Series, application: Application
    ) -> Iterator[Iterable[ProfileRailGuide]]:
        parts, chosen = stock(catalogue), application.choices
        blocks = parts.blocks_of_series.get(series.pk, [])
        # No code of this maker could say another maker's seal or clearance.
        if (
            SET not in grammar_of(catalogue, series).patterns
            or chosen.get("seal", "none") not in ("none", *parts.seal_symbols.get(series.maker_id, ()))
            or chosen.get("clearance", NORMAL)
            not in (NORMAL, *parts.clearance_symbols.get(series.maker_id, ()))
        ):
            return
        strokes_mm = strokes_to_build_for_mm(catalogue, series, application)[::-1]  # the shorter rail first
        for block in [block for block in blocks if block.style == chosen.get("block")] or blocks:
            guide = as_asked(catalogue, block, application)
            cut = (copy(guide).for_stroke(stroke_mm) for stroke_mm in strokes_mm)
            yield list({other.length_mm: other for other in cut}.values())

    def counterparts(self, series: Series, product: Product, wanted: Application) -> Iterator[Product]:
        original = product.on_a_rail if isinstance(product, Part) else product
        catalogue = product.catalogue
        grammar = grammar_of(catalogue, series)
        if (
            not isinstance(original, ProfileRailGuide)
            or (SET if original is product else BLOCK) not in grammar.patterns
        ):
            return
        for block in stock(catalogue).blocks_of_series.get(series.pk, []):
            if (block.height_mm, block.width_mm) != (original.block.height_mm, original.block.width_mm):
                continue
            guide = _made_like(as_asked(catalogue, block, wanted), original)
            if original is not product:
                keeps_seal = guide.seal_symbol == original.seal_symbol
                alone = (
                    guide if keeps_seal else replace(guide, seal_symbol=guide.stock.unwritten_seal(series))
                )
                yield reading.single_block(alone, grammar.spell(BLOCK, alone.slots()))
            elif guide.per_row * guide.carrier_length_mm <= guide.length_mm:
                yield guide

    def read_accessory(self, scanner: Scanner, catalogue: Catalogue) -> Product | None:
        return reading.read_accessory(scanner, catalogue)

    def part_names(self, catalogue: Catalogue) -> Iterator[str]:
        return (rail.cap for rail in catalogue.rows(ProfileRail) if rail.cap)

    def lookalikes(self, catalogue: Catalogue) -> Iterator[str]:
        yield r"\+ ?\d{2,5}L"  # the length of a rail
        for name in (*map(str, catalogue.rows(Block)), *map(str, catalogue.rows(ProfileRail))):
            if head := re.match("[A-Z]{3,}(?=[0-9])", name):
                yield rf"(?<![A-Z0-9]){head[0]}[- ]?\d"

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


def _made_like(guide: ProfileRailGuide, original: ProfileRailGuide) -> ProfileRailGuide:
    """With the original's rails, blocks and length, and as many steps more preload than usual."""

    def from_the_usual(each: ProfileRailGuide) -> list[str]:
        made, usual = list(each.stock.clearances(each.rail)), each.stock.usual_clearance(each.rail)
        return made[made.index(usual) :] if made else [usual]

    theirs, ours = from_the_usual(original), from_the_usual(guide)
    steps = theirs.index(original.clearance_symbol) if original.clearance_symbol in theirs else 0
    wanted = original.rail_holes
    alike = (
        row
        for row in guide.stock.fastenings.get(guide.rail.pk, ())
        if not row.usual and (row.hole_diameter_mm, row.thread) == (wanted.bore_mm, wanted.thread)
    )
    stainless = guide.stainless_blocks and guide.block.stainless
    has_its_seal = guide.series.maker == original.series.maker and original.seal_symbol in guide.stock.seals(
        guide.series
    )
    guide = replace(
        guide,
        rows=original.rows,
        per_row=original.per_row,
        length_mm=original.length_mm,
        given_distance_mm=original.given_distance_mm,
        seal_symbol=original.seal_symbol if has_its_seal else guide.seal_symbol,
        clearance_symbol=ours[min(steps, len(ours) - 1)],
        stainless_blocks=stainless,
        stainless_rail=stainless,
        fastening=next(alike, guide.fastening),
    )
    guide.jointed = guide.length_mm > guide.piece_max_mm
    return guide
