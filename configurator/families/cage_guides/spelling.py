"""Fills the slots of a cage guide's patterns that name its rails and its cage."""

import re
from collections.abc import Collection, Sequence

from catalog.models import Cage, CageType, Element, Rail, Series
from catalog.snapshot import Catalogue
from configurator.families.cage_guides import suffixes
from configurator.families.cage_guides.suffixes import Suffixes
from configurator.families.patterns.grammar import BALL_CAGE, CAGE, RAIL, grammar_of, joined
from configurator.model.product import CodePart
from configurator.notation.text import Text, Words

ANTI_CREEP = frozenset({"ACC", "ACCI"})
_Filling = dict[str, Sequence[CodePart]]


def cage_name(cage_type: CageType) -> Words:
    return Text("Cage of {material}", material=cage_type.material) if cage_type.material else Text("Cage")


def rail_slots(rail: Rail, name: str) -> _Filling:
    """`name` is the rail's designation, its mate's, or that of the pair."""
    size, length = rail.profile.size, str(rail.length_mm)
    by_size, by_length = CodePart("", size, Text("Size")), CodePart("", length, Text("Rail length in mm"))
    both = Text("Size {size}, rails {length:mm}", size=size, length=rail.length_mm)
    parts = [CodePart("", name, both)]
    if split := re.fullmatch(r"([^0-9]*?[^0-9 -])([ -]?)([0-9].*)", name):
        head, dash, tail = split.groups()
        parts = [CodePart("", head, rail.profile.series.name), CodePart(dash, tail, both)]
        if rail.mate_designation and tail == f"{size}x{length}":
            parts[1:] = by_size._replace(separator=dash), by_length._replace(separator="x")
    return {"rail": parts, "size": [by_size], "length": [by_length]}


def cage_slots(cage: Cage, count: int, length_mm: float) -> _Filling:
    cage_type, name = cage.cage_type, cage_name(cage.cage_type)
    counted = Text("Number of {elements} per cage", elements=Element(cage_type.element).label)
    if cage_type.element == Element.NEEDLE and cage_type.material:
        name = Text("Needle cage of {material}", material=cage_type.material)
    return {
        "cage": [CodePart("", cage.designation, name)],
        "cage_type": [CodePart("", cage_type.written, name)],
        "count": [CodePart("", str(count), counted)],
        "cage_length": [CodePart("", f"{length_mm:.0f}", Text("Cage length in mm"))],
        "diameter": [CodePart("", f"{cage.diameter_mm:g}", Text("Element diameter in mm"))],
    }


def rail_parts(catalogue: Catalogue, rail: Rail, name: str, found: Suffixes) -> list[CodePart]:
    series = rail.profile.series
    filling = rail_slots(rail, name) | suffixes.filling(catalogue, series, found)
    return grammar_of(catalogue, series).spell(RAIL, filling)


def cage_pattern_for(catalogue: Catalogue, series: Series, cage: Cage) -> str | None:
    """Which of the series' patterns spells this cage alone."""
    patterns = grammar_of(catalogue, series).patterns
    if cage.cage_type.element == Element.BALL and BALL_CAGE in patterns:
        return BALL_CAGE
    return CAGE if CAGE in patterns else None


def cage_number(
    catalogue: Catalogue, series: Series, cage: Cage, cut: tuple[int, float], options: Collection[str] = ()
) -> str:
    """`cut` is its count and its length. A cage that has no pattern goes by its designation."""
    if (kind := cage_pattern_for(catalogue, series, cage)) is None:
        return cage.designation
    filling = cage_slots(cage, *cut)
    filling["cage_type"] = [CodePart("", cage.cage_type.symbol or cage.cage_type.code, "")]
    filling["anti_creep"] = [CodePart("-", option, "") for option in sorted(ANTI_CREEP & set(options))]
    return joined(grammar_of(catalogue, series).spell(kind, filling))
