"""PM's series as tables to browse."""

from collections.abc import Iterable

from catalog.models import Element, Kit, Series
from catalog.snapshot import Catalogue
from configurator.families.base import Row, Table
from configurator.families.pm.cages import cage_number
from configurator.families.pm.guides import CageGuide
from configurator.families.pm.stock import stock
from configurator.notation.text import Quantity, Text, Words


def kits(catalogue: Catalogue, series: Series) -> list[Table]:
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
            kit.rollers_per_cage * kit.cage.c0_n,
            kit.mass_g,
        )
        for kit in catalogue.active(Kit)
        if kit.series == series and kit.rail.offered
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
    return [Table(Text("Kits"), columns, rows, Text("C0 is derived from the rollers' rating."))]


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


def cages(catalogue: Catalogue, series: Series) -> Table:
    parts = stock(catalogue)
    offered = dict.fromkeys(
        c for profile in parts.profiles(series.pk) for c in parts.cages(profile) if c.offered
    )
    needles = any(cage.cage_type.element == Element.NEEDLE for cage in offered)
    rows = []
    for cage in offered:
        length_mm = 3 * cage.segment_length_mm if cage.segment_length_mm else 100
        code = f"{cage.designation}x{length_mm}" if needles else cage_number(cage, 20)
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
    note = Text("Ratings are per 100 mm of cage.") if needles else Text("Ratings are per roller or ball.")
    return Table(Text("Cages"), columns, rows, note)
