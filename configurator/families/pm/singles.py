"""PM's single parts: rails, cages, end pieces and screws."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from catalog.models import Cage, Element, EndPiece, GdScrew, Rail, RailProfile, Series
from catalog.snapshot import Catalogue, indexed
from configurator.families import rules
from configurator.families.pm import checks, suffixes
from configurator.families.pm.bill_of_materials import rail_line
from configurator.families.pm.cages import cage_number, needle_count, require_whole_segments
from configurator.families.pm.documents import hole_fact
from configurator.families.pm.stock import stock
from configurator.mechanics import geometry
from configurator.model.product import CodePart, Component, Fact
from configurator.model.single_part import Part
from configurator.model.verdicts import APPROVAL, NOTE, Finding, derived_from
from configurator.notation.codes import Scanner, by_code
from configurator.notation.text import Joined, Quantity, Text

LONGEST_CAGE_MM = 10_000


class _Index(NamedTuple):
    rails: dict[str, tuple[Rail, str]]
    cages: dict[str, Cage]
    accessories: dict[str, EndPiece | GdScrew]


@indexed
def _index(catalogue: Catalogue) -> _Index:
    rails = [
        (name, (rail, name))
        for rail in catalogue.rows(Rail)
        for name in {rail.designation, rail.mate_designation, rail.pair_designation} - {""}
    ]
    cages = catalogue.rows(Cage)
    accessories: list[EndPiece | GdScrew] = [piece for piece in catalogue.rows(EndPiece) if piece.numbered]
    return _Index(
        by_code(rails),
        by_code(
            [
                *((f"{c.cage_type.code}-{c.diameter_mm:g}", c) for c in cages),
                *((c.designation, c) for c in cages),
            ]
        ),
        by_code((row.designation, row) for row in (*accessories, *catalogue.rows(GdScrew))),
    )


def read(scanner: Scanner, catalogue: Catalogue) -> Part | None:
    for reader in (_rail, _cage_by_count, _cage_by_length, _accessory):
        scanner.at = 0
        if part := reader(scanner, catalogue):
            return part
    return None


def sample_codes(catalogue: Catalogue, series: Series) -> Iterable[str]:
    parts = stock(catalogue)
    for profile in parts.profiles(series.pk):
        yield from (rail.designation for rail in parts.rails(profile) if rail.active)
        yield from (
            rail.mate_designation for rail in parts.rails(profile) if rail.active and rail.mate_designation
        )
        yield from (
            piece.designation for piece in parts.end_pieces(profile) if piece.numbered and piece.active
        )
        if profile.gd_screw and profile.gd_screw.active:
            yield profile.gd_screw.designation


def _series_using(scanner: Scanner, catalogue: Catalogue, uses: Callable[[RailProfile], bool]) -> Series:
    for profile in catalogue.rows(RailProfile):
        if profile.series.offered and uses(profile):
            return profile.series
    raise scanner.fault(Text("No series offered here takes this part."), 0)


def _rail(scanner: Scanner, catalogue: Catalogue) -> Part | None:
    if (entry := scanner.take_from(_index(catalogue).rails)) is None:
        return None
    rail, name = entry
    series = rail.profile.series
    found = suffixes.read(scanner, catalogue, series)
    if not scanner.done and name == rail.pair_designation:
        return None  # a set's code goes on from here
    scanner.expect_end(suffixes.known(catalogue))
    rules.require_offered(scanner, series)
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
    suffix_parts = suffixes.parts(catalogue, found)
    numbers = list(masses) if pair else [name]
    pieces = [rail_line(catalogue, number, found, Text("Rail, {length:mm}", **size), 1) for number in numbers]
    return Part(
        catalogue=catalogue,
        series=series,
        accuracy=found.accuracy,
        options=found.options,
        parts=[CodePart("", name, title), *suffix_parts],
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


def _cage_by_count(scanner: Scanner, catalogue: Catalogue) -> Part | None:
    """R3x22AA, K3x20JJ"""
    if not (head := scanner.peek(r"[RK][0-9]+(\.[0-9]+)?X(?=[0-9])")):
        return None
    scanner.at += len(head)
    start = scanner.at
    count = scanner.take_number() or 0
    end = scanner.at
    sized = [
        cage
        for cage in catalogue.rows(Cage)
        if cage.cage_type.element != Element.NEEDLE and cage_number(cage, 0).upper().startswith(head)
    ]
    if not sized:
        raise scanner.fault(Text("No cage is rated in this size."), 1)
    if (cage := scanner.take_from(by_code((cage.cage_type.code, cage) for cage in sized))) is None:
        names = [cage.cage_type.code for cage in sized]
        reason = Text("This size is rated with the cages {cages}.", cages=Joined(names, ", "))
        raise scanner.fault(reason, end=len(scanner.text), instead=names)
    anti_creep = scanner.take("ACCI", "ACC")
    scanner.expect_end()
    length_mm = geometry.cut_length_mm(count, cage.pitch_mm, cage.end_distance_mm)
    _require_length(scanner, catalogue, cage, count, length_mm, start, end)
    carrying = count * (2 if cage.cage_type.element == Element.BALL else 1)
    ratings_n = carrying * cage.c_dyn_n, carrying * cage.c0_n
    part = _cage(scanner, catalogue, cage, cage_number(cage, count), (count, length_mm), ratings_n)
    if anti_creep:
        part.parts = [*part.parts, CodePart("-", anti_creep, Text("With a pinion for anti-cage creep"))]
        part.components = (part.components[0]._replace(options=(anti_creep,)),)
        part.cage_mm, part.figures = None, part.figures[1:]
        text = Text(
            "{maker} must match a cage with anti-cage creep to its rails.", maker=part.series.maker.code
        )
        part.doubt = rules.with_finding(
            part.doubt,
            Finding(APPROVAL, text, headline=Text("This cage must be matched to its rails")),
            part.series,
        )
    return part


def _cage_by_length(scanner: Scanner, catalogue: Catalogue) -> Part | None:
    """HW-15x425, or the bare name of any cage"""
    if (cage := scanner.take_from(_index(catalogue).cages)) is None:
        return None
    if cage.cage_type.element != Element.NEEDLE or not scanner.take("X"):
        scanner.expect_end()
        return _cage(scanner, catalogue, cage, cage.designation, None, None)
    start = scanner.at
    if (length_mm := scanner.take_number()) is None:
        raise scanner.fault(Text("The cage's length in mm must follow."))
    count = needle_count(cage, length_mm)
    require_whole_segments(scanner, cage, length_mm, start, scanner.at)
    _require_length(scanner, catalogue, cage, count, length_mm, start, scanner.at)
    scanner.take("MM")
    scanner.expect_end()
    loaded_mm = length_mm if cage.segment_length_mm else count * cage.pitch_mm
    ratings_n = geometry.needle_ratings_n(cage.c_dyn_n, cage.c0_n, loaded_mm)
    return _cage(scanner, catalogue, cage, f"{cage.designation}x{length_mm}", (count, length_mm), ratings_n)


def _require_length(
    scanner: Scanner, catalogue: Catalogue, cage: Cage, count: int, length_mm: float, start: int, end: int
) -> None:
    if count < (fewest := catalogue.limit("elements_min")):
        raise scanner.fault(Text("A cage needs at least {count} rolling elements.", count=fewest), start, end)
    if length_mm > (longest_mm := cage.length_max_mm or LONGEST_CAGE_MM):
        raise scanner.fault(Text("This cage is made up to {longest:mm}.", longest=longest_mm), start, end)


def _cage(
    scanner: Scanner,
    catalogue: Catalogue,
    cage: Cage,
    number: str,
    cut: tuple[int, float] | None,
    ratings_n: tuple[float, float] | None,
) -> Part:
    series = _series_using(scanner, catalogue, lambda profile: cage in stock(catalogue).cages(profile))
    elements = Element(cage.cage_type.element).label
    title = Text(
        "Cage of {material} with {elements} Ø {diameter:mm}",
        material=cage.cage_type.material,
        elements=elements,
        diameter=cage.diameter_mm,
    )
    doubt = rules.retirement([cage, cage.cage_type])
    figures = [Fact(Text("Pitch t"), Quantity(cage.pitch_mm, "mm"), [cage])]
    if cut and ratings_n:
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


def _accessory(scanner: Scanner, catalogue: Catalogue) -> Part | None:
    if (row := scanner.take_from(_index(catalogue).accessories)) is None:
        return None
    scanner.expect_end()
    if isinstance(row, GdScrew):
        series = _series_using(scanner, catalogue, lambda profile: profile.gd_screw == row)
        title = Text("Attachment screw {thread} × {length:mm}", thread=row.thread, length=row.length_mm)
        figures = [Fact(Text("GD screw torque, at most"), Quantity(row.torque_max_nm, "Nm"), [row])]
    else:
        series = _series_using(scanner, catalogue, lambda profile: profile == row.profile)
        title = Text("{description}, size {size}", description=row.description, size=row.profile.size)
        figures = []
    return rules.plain_part(catalogue, series, row, row.designation, title, figures)
