"""Cage guides as tables to browse."""

from collections.abc import Iterable

from catalog.models import Kit, Series
from catalog.snapshot import Catalogue
from configurator.families.base import Row, Table
from configurator.families.cage_guides import laws
from configurator.families.cage_guides.guides import CageGuide
from configurator.families.cage_guides.spelling import cage_number, cage_pattern_for
from configurator.families.cage_guides.stock import stock
from configurator.notation.text import Quantity, Text, Words


def kits(listed: list[Kit]) -> list[Table]:
    rows = [
        Row.from_values(
            kit.designation,
            kit.designation,
            kit.rail.length_mm,
            kit.stroke_mm,
            kit.rail.profile.width_mm,
            kit.rail.profile.height_mm,
            kit.rollers_per_cage,
            kit.cage_length_mm,
            kit.c_dyn_n,
            kit.c0_n or kit.rollers_per_cage * kit.cage.ratings_n[1],
            kit.mass_g,
        )
        for kit in listed
    ]
    columns: list[Words] = [
        Text("Kit"),
        Text("Length, mm"),
        Text("Stroke, mm"),
        Text("Width, mm"),
        Text("Height, mm"),
        Text("Rollers per cage"),
        Text("Cage, mm"),
        "C, N",
        "C0, N",
        Text("Mass, g"),
    ]
    note = "" if all(kit.c0_n for kit in listed) else Text("C0 is derived from the rollers' rating.")
    return [Table(Text("Kits"), columns, rows, note)]


def rails(guides: Iterable[CageGuide]) -> list[Table]:
    """One table per size. Each row leads to a set with that rail."""
    tables: dict[str, Table] = {}
    columns = [
        Text("Rail"),
        Text("Length, mm"),
        Text("Holes"),
        Text("Hole pitch, mm"),
        Text("Mass of four, g"),
        Text("Data"),
    ]
    for guide in guides:
        rail, profile = guide.rail, guide.profile
        if profile.size not in tables:
            note = Text(
                "Elements Ø {diameter:mm}. Width of a pair: {width}. Height: {height}.",
                diameter=profile.diameter_mm,
                width=Quantity(profile.width_mm, "mm"),
                height=Quantity(profile.height_mm, "mm"),
            )
            tables[profile.size] = Table(Text("Size {size}", size=profile.size), columns, [], note)
        rows = tables[profile.size].rows
        if all(row.label != rail.pair_designation for row in rows):
            state = (
                rail.get_provenance_display()
                if rail.confirmed
                else Text("derived or incomplete; to be confirmed")
            )
            cells = (rail.length_mm, rail.hole_count, rail.hole_pitch_mm, guide.mass_g, state)
            rows.append(Row.from_values(guide.code, rail.pair_designation, *cells))
    return list(tables.values())


def cages(catalogue: Catalogue, series: Series) -> list[Table]:
    """Those that are sold alone."""
    parts, rows = stock(catalogue), []
    for cage in dict.fromkeys(c for profile in parts.profiles(series.pk) for c in parts.cages(profile)):
        if cage.offered and cage_pattern_for(catalogue, series, cage):
            length_mm = 3 * cage.segment_length_mm if cage.segment_length_mm else 100
            code = cage_number(catalogue, series, cage, (20, length_mm))
            cells = (cage.cage_type.material, cage.diameter_mm, cage.pitch_mm, cage.c_dyn_n, cage.c0_n)
            rows.append(Row.from_values(code, cage.designation, *cells))
    columns: list[Words] = [
        Text("Cage"),
        Text("Material"),
        Text("Diameter, mm"),
        Text("Pitch, mm"),
        "C, N",
        "C0, N",
    ]
    by_length = laws.law_of(series) is laws.PER_100_MM
    note = Text("Ratings are per 100 mm of cage.") if by_length else Text("Ratings are per roller or ball.")
    return [Table(Text("Cages"), columns, rows, note)] if rows else []
