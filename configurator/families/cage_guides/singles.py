"""The single parts of cage guides: rails, cages, end pieces and screws."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from catalog.models import Cage, Element, EndPiece, Family, GdScrew, Rail, RailProfile, Series
from catalog.snapshot import Catalogue, indexed
from configurator.families import rules
from configurator.families.cage_guides import checks, laws, spelling, suffixes
from configurator.families.cage_guides.bill_of_materials import rail_line
from configurator.families.cage_guides.cages import needle_count, require_whole_segments
from configurator.families.cage_guides.documents import hole_fact
from configurator.families.cage_guides.reading import RailReader
from configurator.families.cage_guides.stock import stock
from configurator.families.cage_guides.suffixes import Suffixes
from configurator.families.patterns.grammar import BALL_CAGE, CAGE, RAIL, grammar_of, joined
from configurator.families.patterns.reading import Reader
from configurator.mechanics import geometry
from configurator.model.application import Application
from configurator.model.product import CodePart, Component, Fact
from configurator.model.single_part import Part
from configurator.model.verdicts import APPROVAL, NOTE, Finding, derived_from
from configurator.notation.codes import CodeError, Scanner, by_code
from configurator.notation.matching import Miss, Number, OneOf, Reading, Slot
from configurator.notation.text import Joined, Quantity, Text

LONGEST_CAGE_MM = 10_000


@indexed
def _series_of_cages(catalogue: Catalogue) -> dict[Cage, list[Series]]:
    """For each cage, the series that sell it alone; the offered ones first."""
    found: dict[Cage, list[Series]] = {}
    for profile in sorted(catalogue.rows(RailProfile), key=lambda profile: not profile.series.offered):
        for cage in stock(catalogue).cages(profile):
            if spelling.cage_pattern_for(catalogue, profile.series, cage):
                found.setdefault(cage, []).append(profile.series)
    return found


@indexed
def _by_designation(catalogue: Catalogue) -> dict[str, Cage | EndPiece | GdScrew]:
    cages = _series_of_cages(catalogue)
    rows: list[Cage | EndPiece | GdScrew] = [piece for piece in catalogue.rows(EndPiece) if piece.numbered]
    rows += [*catalogue.rows(GdScrew), *cages]
    by_type = by_code((f"{cage.cage_type.code}-{cage.diameter_mm:g}", cage) for cage in cages)
    return {**by_type, **by_code((row.designation, row) for row in rows)}


def telling_heads(catalogue: Catalogue) -> set[str]:
    """The letters before the dash of a part's name. Two letters of an end piece could be anybody's."""
    rows = _by_designation(catalogue).values()
    heads = ((re.match("[A-Z]{2,}(?=-[0-9])", row.designation), row) for row in rows)
    return {head[0] for head, row in heads if head and (len(head[0]) > 2 or not isinstance(row, EndPiece))}


def part_names(catalogue: Catalogue) -> Iterator[str]:
    yield from _by_designation(catalogue)
    yield from (rail.pair_designation.replace("/", "") for rail in catalogue.rows(Rail))
    for cage, (series, *_others) in _series_of_cages(catalogue).items():
        yield spelling.cage_number(catalogue, series, cage, (20, 100))


def sample_codes(catalogue: Catalogue, series: Series) -> Iterable[str]:
    parts = stock(catalogue)
    for profile in parts.profiles(series.pk) if RAIL in grammar_of(catalogue, series).patterns else ():
        rails = [rail for rail in parts.rails(profile) if rail.active]
        named = [*((r, r.designation) for r in rails), *((r, r.mate_designation) for r in rails)]
        yield from (joined(spelling.rail_parts(catalogue, *pair, Suffixes())) for pair in named if pair[1])
        yield from (
            piece.designation for piece in parts.end_pieces(profile) if piece.numbered and piece.active
        )
        if profile.gd_screw and profile.gd_screw.active:
            yield profile.gd_screw.designation


def _first_known(scanner: Scanner, series: Iterable[Series]) -> Series:
    if known := sorted((row for row in series if row.known), key=lambda row: not row.offered):
        return known[0]
    raise scanner.fault(Text("No series offered here takes this part."), 0)


class SingleRailReader(RailReader):
    kind = RAIL

    def names_of(self, rail: Rail) -> Iterable[str]:
        return dict.fromkeys(filter(None, (rail.designation, rail.mate_designation, rail.pair_designation)))

    def missing_slots(self) -> list[str]:
        has_mates = any(rail.mate_designation for rail in self.rails)
        return ["{rail}"] if has_mates and "rail" not in self.pattern.names else super().missing_slots()

    def build(self, scanner: Scanner, reading: Reading, application: Application) -> Part:
        rail = self.require_rail(scanner, reading)
        rules.require_offered(scanner, self.series)
        _rail, name = reading.get("rail", (rail, rail.designation))
        return _single_rail(self.catalogue, rail, name, suffixes.read(scanner, reading))


def _single_rail(catalogue: Catalogue, rail: Rail, name: str, found: Suffixes) -> Part:
    series = rail.profile.series
    pair = bool(rail.mate_designation) and name == rail.pair_designation
    masses = {rail.designation: rail.mass_g, rail.mate_designation: rail.mate_mass_g}
    mass_g = (rail.mass_g and rail.mate_mass_g and rail.mass_g + rail.mate_mass_g) if pair else masses[name]
    size = {"size": rail.profile.size, "length": rail.length_mm}
    title = (
        Text("Rail pair, size {size}, {length:mm}", **size)
        if pair
        else Text("Rail, size {size}, {length:mm}", **size)
    )
    doubt = checks.availability(series, list(filter(None, [rail, rail.profile, found.holes])))
    if rail.mate_designation:
        text = Text(
            "These rails are ground as a matched set of four. Mixing rails of different sets costs accuracy."
        )
        doubt = rules.with_finding(
            doubt,
            Finding(NOTE, text, headline=Text("These rails are ground as a matched set of four")),
            series,
        )
    parts = spelling.rail_parts(catalogue, rail, name, found)
    for finding in checks.findings_of_symbols(catalogue, rail, found, parts):
        doubt = rules.with_finding(doubt, finding, series)
    numbers = list(masses) if pair else [name]
    pieces = [
        rail_line(catalogue, rail, number, found, Text("Rail, {length:mm}", **size), 1) for number in numbers
    ]
    return Part(
        catalogue=catalogue,
        series=series,
        accuracy=found.accuracy,
        options=found.options,
        parts=parts,
        name=title,
        figures=[
            Fact(Text("Rail length A"), Quantity(rail.length_mm, "mm"), [rail]),
            hole_fact(rail),
            Fact(Text("Mass"), Quantity(mass_g, "g"), [rail] if mass_g else []),
        ],
        doubt=doubt,
        pieces=pieces,
        graded=True,
        rail_mm=rail.length_mm,
        weighs_g=mass_g,
    )


class CageReader(Reader):
    """R3x22AA, HW-15x425. It knows all the cages of its maker, so that it can say which are made."""

    kind = CAGE

    @cached_property
    def cages(self) -> list[Cage]:
        return [
            cage
            for cage, using in _series_of_cages(self.catalogue).items()
            if any(
                (series.maker, series.family) == (self.series.maker, self.series.family)
                and spelling.cage_pattern_for(self.catalogue, series, cage) == self.kind
                for series in using
            )
        ]

    def list_slots(self) -> Mapping[str, Slot]:
        cages = self.cages
        by_type = ((f"{cage.cage_type.code}-{cage.diameter_mm:g}", cage) for cage in cages)
        return {
            "cage": OneOf([*((cage.designation, cage) for cage in cages), *by_type], whole=True),
            "diameter": OneOf(((f"{cage.diameter_mm:g}", cage.diameter_mm) for cage in cages), whole=True),
            "cage_type": OneOf((name, name) for name in map(_type_name, cages)),
            self._cut_by: Number(),
            "anti_creep": OneOf((option, option) for option in sorted(spelling.ANTI_CREEP)),
        }

    @property
    def _cut_by(self) -> str:
        return "cage_length" if self.series.family == Family.NEEDLE_CAGE else "count"

    def missing_slots(self) -> list[str]:
        required = self.pattern.required_names
        missing = [] if required & {"cage", "diameter"} else ["{cage} / {diameter}"]
        return missing if self._cut_by in required else [*missing, f"{{{self._cut_by}}}"]

    def _rated_with(self, scanner: Scanner, diameter_mm: float, start: int, end: int) -> CodeError:
        names = [_type_name(cage) for cage in self.cages if cage.diameter_mm == diameter_mm]
        reason = Text("This size is rated with the cages {cages}.", cages=Joined(names, ", "))
        return scanner.fault(reason, start, end, names)

    def explain(self, scanner: Scanner, miss: Miss) -> CodeError | None:
        if "diameter" in miss.possible and miss.at and scanner.peek("[0-9.]+X[0-9]"):
            return scanner.fault(Text("No cage is rated in this size."))
        if "cage_type" in miss.possible and miss.reading.find("count"):
            return self._rated_with(scanner, miss.reading.get("diameter"), miss.at, len(scanner.text))
        if self._cut_by in miss.possible and miss.reading.find("cage"):
            return scanner.fault(Text("The cage's length in mm must follow."))
        return super().explain(scanner, miss) if miss.reading.find(self._cut_by) else None

    def build(self, scanner: Scanner, reading: Reading, application: Application) -> Part:
        catalogue, diameter_mm, span = self.catalogue, reading.get("diameter"), reading.span(self._cut_by)
        sized = (c for c in self.cages if c.diameter_mm == diameter_mm)
        named = (c for c in sized if reading.get("cage_type", _type_name(c)) == _type_name(c))
        if (cage := reading.get("cage") or next(named, None)) is None:
            raise self._rated_with(scanner, diameter_mm, *reading.span("cage_type"))
        series = _first_known(scanner, _series_of_cages(catalogue)[cage])
        if (length_mm := reading.get("cage_length")) is None:
            count = reading.get("count", 0)
            length_mm = geometry.cut_length_mm(count, cage.pitch_mm, cage.end_distance_mm)
        else:
            require_whole_segments(scanner, cage, length_mm, *span)
            count = needle_count(cage, length_mm)
        if count < (fewest := catalogue.rule(series, "elements_min").value):
            raise scanner.fault(Text("A cage needs at least {count} rolling elements.", count=fewest), *span)
        if length_mm > (longest_mm := cage.length_max_mm or LONGEST_CAGE_MM):
            raise scanner.fault(Text("This cage is made up to {longest:mm}.", longest=longest_mm), *span)
        part = _single_cage(catalogue, series, cage, (count, length_mm))
        if anti_creep := reading.get("anti_creep"):
            number = spelling.cage_number(catalogue, series, cage, (count, length_mm), [anti_creep])
            _add_pinion(part, number, anti_creep)
        return part


class BallCageReader(CageReader):
    kind = BALL_CAGE


def _type_name(cage: Cage) -> str:
    return cage.cage_type.symbol or cage.cage_type.code


def _add_pinion(part: Part, number: str, option: str) -> None:
    meaning = Text("With a pinion for anti-cage creep")
    if number == f"{part.code}-{option}":
        part.parts = [*part.parts, CodePart("-", option, meaning)]
    else:
        part.parts = [CodePart("", number, Joined([part.name, meaning], ". "))]
    part.components = (part.components[0]._replace(options=(option,)),)
    part.cage_mm, part.figures = None, part.figures[1:]
    text = Text("{maker} must match a cage with anti-cage creep to its rails.", maker=part.series.maker.code)
    finding = Finding(APPROVAL, text, headline=Text("This cage must be matched to its rails"))
    part.doubt = rules.with_finding(part.doubt, finding, part.series)


def _single_cage(catalogue: Catalogue, series: Series, cage: Cage, cut: tuple[int, float] | None) -> Part:
    """`cut` is its count and its length, if the code gives them."""
    number = spelling.cage_number(catalogue, series, cage, cut) if cut else cage.designation
    elements = Element(cage.cage_type.element).label
    title = Text(
        "{cage} with {elements} Ø {diameter:mm}",
        cage=spelling.cage_name(cage.cage_type),
        elements=elements,
        diameter=cage.diameter_mm,
    )
    doubt = rules.retirement([cage, cage.cage_type])
    figures = [Fact(Text("Pitch t"), Quantity(cage.pitch_mm, "mm"), [cage])]
    if cut:
        pitch_mm = cut[1] / cut[0] if cage.segment_length_mm else cage.pitch_mm
        ratings_n = laws.law_of(series).ratings_n(laws.Carrying(cage, cut[0], pitch_mm))
        derived = [derived_from(cage)]
        count = Text("{count} {elements}", count=cut[0], elements=elements)
        figures = [
            Fact(Text("Cage length K"), Quantity(cut[1], "mm"), derived, count),
            *figures,
            Fact(Text("C of a set with two such cages"), Quantity(ratings_n[0], "N"), derived),
            Fact(Text("C0 of a set with two such cages"), Quantity(ratings_n[1], "N"), derived),
        ]
    else:
        doubt = rules.with_finding(
            doubt, Finding(APPROVAL, Text("The code doesn't give the cage's length.")), series
        )
    return Part(
        catalogue=catalogue,
        series=series,
        parts=[CodePart("", number, title)],
        name=title,
        figures=figures,
        doubt=doubt,
        components=(Component(cage.designation, elements=cut[0], length_mm=cut[1]),) if cut else (),
        cage_mm=cut[1] if cut else None,
    )


def read_by_designation(scanner: Scanner, catalogue: Catalogue) -> Part | None:
    """An end piece, a screw, or a cage without its length."""
    if (row := scanner.take_from(_by_designation(catalogue))) is None:
        return None
    scanner.expect_end()
    if isinstance(row, Cage):
        return _single_cage(catalogue, _first_known(scanner, _series_of_cages(catalogue)[row]), row, None)
    if isinstance(row, GdScrew):
        series = _first_known(scanner, (p.series for p in catalogue.rows(RailProfile) if p.gd_screw == row))
        title = Text("Attachment screw {thread} × {length:mm}", thread=row.thread, length=row.length_mm)
        label = Text("{name} screw torque, at most", name=stock(catalogue).screw_names[series.maker_id])
        figures = [Fact(label, Quantity(row.torque_max_nm, "Nm"), [row])]
    else:
        series = _first_known(scanner, [row.profile.series])
        title = Text("{description}, size {size}", description=row.description, size=row.profile.size)
        figures = []
    return rules.plain_part(catalogue, series, row, row.designation, title, figures)
