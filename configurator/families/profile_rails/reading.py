"""From a code to a guide, a single block, a single rail or an accessory."""

from collections.abc import Mapping
from dataclasses import replace

from catalog.models import NORMAL, Bellows, Block, Meaning, ProfileRail
from catalog.snapshot import Catalogue
from configurator.families import carriers, rules
from configurator.families.patterns.grammar import BLOCK, RAIL, is_only_named, options_among, symbols_in
from configurator.families.patterns.reading import Reader, unknown_name
from configurator.families.profile_rails import checks, documents, facts
from configurator.families.profile_rails.guides import ProfileRailGuide
from configurator.families.profile_rails.sets import LONGEST_RAIL_MM, MOST_BLOCKS
from configurator.families.profile_rails.stock import stock
from configurator.model.application import Application
from configurator.model.product import CodePart, Component, Fact, Product
from configurator.model.single_part import Part
from configurator.model.verdicts import APPROVAL, FAIL, Check, Finding
from configurator.notation.codes import CodeError, Scanner, by_code, closest
from configurator.notation.matching import Miss, Number, OneOf, Reading, Slot
from configurator.notation.text import Quantity, Text, Words


class _Reader(Reader):
    needed_slots: tuple[str, ...]

    @property
    def blocks(self) -> list[Block]:
        return stock(self.catalogue).all_blocks.get(self.series.pk, [])

    def list_slots(self) -> Mapping[str, Slot]:
        parts, maker = stock(self.catalogue), self.series.maker_id
        rails = parts.all_rails.get(self.series.pk, [])
        classes = carriers.classes_in_codes(self.catalogue, self.series)
        fastenings = (row.symbol for rail in rails for row in parts.fastenings.get(rail.pk, ()))
        return {
            "block": OneOf(((block.designation, block) for block in self.blocks), whole=True),
            "rail": OneOf(((rail.designation, rail) for rail in rails), whole=True),
            "blocks": Number(),
            "length": Number(),
            "seal": OneOf((symbol, symbol) for symbol in parts.seal_symbols.get(maker, ())),
            "preload": OneOf((s, s) for s in parts.clearance_symbols.get(maker, ()) if s != NORMAL),
            "grade": OneOf((symbol, row) for symbol, row in classes.items() if symbol != NORMAL),
            "fastening": OneOf((symbol, symbol) for symbol in fastenings),
        }

    def missing_slots(self) -> list[str]:
        return [f"{{{name}}}" for name in self.needed_slots if name not in self.pattern.required_names]

    def always_filled(self) -> set[str]:
        parts = stock(self.catalogue)
        has_usual = all(parts.fastening(block.rail, None) for block in self.blocks)
        return super().always_filled() | {"blocks", *(["fastening"] if has_usual else [])}

    def guide(self, scanner: Scanner, reading: Reading, block: Block) -> ProfileRailGuide:
        """What the code leaves out is the usual."""
        catalogue, series, parts = self.catalogue, self.series, stock(self.catalogue)
        rules.require_offered(scanner, series)
        symbols = symbols_in(reading)
        meanings, options = {symbol.meaning for symbol in symbols}, options_among(symbols)
        fastening = parts.fastening(block.rail, reading.get("fastening"))
        if (named := reading.find("fastening")) and fastening is None:
            made = [row.symbol for row in parts.fastenings.get(block.rail.pk, ())]
            reason = Text("{rail} is not made as {symbol}.", rail=block.rail, symbol=named.value)
            raise scanner.fault(reason, named.start, named.end, made or [""])
        usual = carriers.classes_in_codes(catalogue, series).get(carriers.usual_class(catalogue, series))
        return ProfileRailGuide(
            catalogue=catalogue,
            series=series,
            options=options,
            block=block,
            rows=2 if Meaning.TWO_RAILS in meanings else 1,
            per_row=reading.get("blocks", 1),
            accuracy_class=reading.get("grade", usual),
            length_mm=reading.get("length", 0),
            seal_symbol=reading.get("seal") or parts.unwritten_seal(series),
            clearance_symbol=reading.get("preload") or parts.usual_clearance(block.rail),
            stainless_blocks="SS" in options or Meaning.STAINLESS_BLOCKS in meanings,
            stainless_rail="SS" in options or Meaning.STAINLESS_RAIL in meanings,
            y_rail=Meaning.STANDARD_HOLES in meanings,
            jointed=Meaning.JOINTED in meanings,
            cover_strip=Meaning.COVER_STRIP in meanings,
            fastening=fastening,
            extras=frozenset(filter(is_only_named, symbols)),
        )

    def as_typed(self, guide: ProfileRailGuide, reading: Reading) -> list[CodePart]:
        """A single part is often named by less than its whole code, and that is not made up for."""
        typed = {found.slot for found in reading} | self.always_filled()
        return self.grammar.spell(self.kind, {name: p for name, p in guide.slots().items() if name in typed})


class GuideReader(_Reader):
    needed_slots = ("block", "length")

    def missing_slots(self) -> list[str]:
        missing = super().missing_slots()
        return missing if "blocks" in self.pattern.names else [*missing, "{blocks}"]

    def build(self, scanner: Scanner, reading: Reading, application: Application) -> Product:
        if not 1 <= reading.get("blocks", 1) <= MOST_BLOCKS:
            reason = Text("A rail is sized with 1 to {most} blocks.", most=MOST_BLOCKS)
            raise scanner.fault(reason, *reading.span("blocks"), ["2", str(MOST_BLOCKS)])
        for found in reading:
            if getattr(found.value, "meaning", "") == Meaning.MORE_RAILS:
                two = [symbol.symbol for symbol in self.grammar.symbols_for((), [Meaning.TWO_RAILS], ())]
                raise scanner.fault(
                    Text("Sets of one or two rails are sized here."), found.start, found.end, two
                )
        guide, chosen = self.guide(scanner, reading, reading.get("block")), application.choices
        guide.given_distance_mm = chosen.get("block_distance")
        guide.with_bellows, guide.with_caps = bool(chosen.get("bellows")), bool(chosen.get("caps"))
        if not self.grammar.can_say(Meaning.TWO_RAILS):  # the code is then the same for one rail and for two
            guide.rows = chosen.get("rails", 2)
        if not self.grammar.can_say(Meaning.JOINTED):
            guide.jointed = guide.length_mm > guide.piece_max_mm
        if not (least_mm := guide.per_row * guide.carrier_length_mm) <= guide.length_mm <= LONGEST_RAIL_MM:
            reason = Text(
                "With these blocks a rail is {least:mm} to {longest:mm} long.",
                least=least_mm,
                longest=LONGEST_RAIL_MM,
            )
            raise scanner.fault(reason, *reading.span("length"), [str(guide.for_stroke(100).length_mm)])
        if not guide.given_distance_mm and not guide.max_stroke_mm:
            # The rail is too short for the usual spacing. Touching blocks have the lowest ratings.
            return replace(guide, given_distance_mm=round(least_mm - guide.carrier_length_mm, 6) or None)
        return guide

    def explain(self, scanner: Scanner, miss: Miss) -> CodeError | None:
        if not miss.at and "block" in miss.possible:
            made = [block.designation for block in self.blocks if block.active and block.rail.active]
            return unknown_name(scanner, Text("There is no block {name}."), made, "[0-9]*[A-Z]*")
        if not (miss.needed and miss.reading.find("block")) or "length" not in miss.possible:
            return super().explain(scanner, miss)
        if stray := scanner.peek("[^0-9]+"):
            end = miss.at + len(stray)
            rest, words = scanner.as_typed(miss.at, end), self.words_of(miss.possible)
            reason = Text("“{rest}” does not belong here.", rest=rest)
            if "seal" in miss.possible or miss.reading.find("seal"):
                reason = Text("“{rest}” is no seal or clearance.", rest=rest)
            return scanner.fault(reason, end=end, instead=[*closest(stray, words, 2), ""])
        return scanner.fault(Text("The rail's length in mm must follow."), instead=["1000"])


def _doubts(guide: ProfileRailGuide, availability: Check | None, findings: list[Finding]) -> Check | None:
    series = guide.series
    for row in (guide.clearance, guide.accuracy_class):
        if row and row.matched_only:
            findings.append(
                Finding(FAIL, Text("{symbol} is made only in whole guides.", symbol=row.symbol), 0)
            )
    if not series.interchangeable:
        text = Text("Blocks and rails are matched; ask {maker} about a single one.", maker=series.maker.code)
        findings.insert(
            0, Finding(APPROVAL, text, headline=Text("Blocks and rails are matched to each other"))
        )
    for finding in findings:
        availability = rules.with_finding(availability, finding, series)
    return availability


class BlockReader(_Reader):
    kind = BLOCK
    needed_slots = ("block",)

    def build(self, scanner: Scanner, reading: Reading, application: Application) -> Part:
        guide = self.guide(scanner, reading, reading.get("block"))
        return single_block(guide, self.as_typed(guide, reading))


def single_block(guide: ProfileRailGuide, parts: list[CodePart]) -> Part:
    block = guide.block
    return Part(
        catalogue=guide.catalogue,
        series=guide.series,
        options=frozenset({"SS"} if guide.stainless_blocks else ()),
        parts=parts,
        name=block.description,
        figures=facts.of_block(block),
        doubt=_doubts(guide, guide.checks.availability(), list(checks.exclusions(guide))),
        components=documents.components(guide)[:1],
        weighs_g=block.mass_g,
        rated_n=guide.ratings_n,
        on_a_rail=guide,
    )


class RailReader(_Reader):
    kind = RAIL
    needed_slots = ("rail", "length")

    def explain(self, scanner: Scanner, miss: Miss) -> CodeError | None:
        """Where blocks are named after their rail, letters after its name are those of a block."""
        rail = miss.reading.get("rail")
        if len(miss.reading) == 1 and rail and any(b.designation.startswith(str(rail)) for b in self.blocks):
            return None
        return super().explain(scanner, miss)

    def build(self, scanner: Scanner, reading: Reading, application: Application) -> Part | None:
        rail, length_mm = reading.get("rail"), reading.get("length")
        blocks = sorted((block for block in self.blocks if block.rail == rail), key=lambda b: not b.stainless)
        if not blocks or not 0 < length_mm <= LONGEST_RAIL_MM:
            return None
        guide = self.guide(scanner, reading, blocks[0])
        if length_mm > guide.piece_max_mm and not guide.jointed:
            marks = [symbol.symbol for symbol in self.grammar.symbols_for((), [Meaning.JOINTED], ())]
            reason = Text(
                "One piece is at most {longest:mm}; a longer rail must be jointed.",
                longest=guide.piece_max_mm,
            )
            raise scanner.fault(reason, instead=marks)
        retired = rules.retirement(filter(None, [rail, guide.fastening]))
        return Part(
            catalogue=self.catalogue,
            series=self.series,
            options=frozenset({"SS"} if guide.stainless_rail else ()),
            parts=self.as_typed(guide, reading),
            name=Text("Rail without blocks, {length:mm}", length=length_mm),
            figures=[facts.holes(guide)],
            doubt=_doubts(guide, retired, list(checks.exclusions(guide))),
            components=documents.components(guide)[1:],
            rail_mm=length_mm,
            weighs_g=guide.rail_mass_g,
        )


def read_accessory(scanner: Scanner, catalogue: Catalogue) -> Part | None:
    rails = [rail for rail in catalogue.rows(ProfileRail) if rail.cap and rail.series.known]
    rails.sort(key=lambda rail: rail.series.offered)  # of several with one cap, the last counts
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
