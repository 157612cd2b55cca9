"""Overrunning cages: short rails with rounded inlets on long ones, with the cage running past them."""

from collections.abc import Iterator

from catalog.models import Cage, Rail, Suitability
from configurator.families.cage_guides.stock import Stock
from configurator.model.verdicts import APPROVAL, FAIL, Finding
from configurator.notation.codes import Scanner
from configurator.notation.matching import Found
from configurator.notation.text import Text


def short_rail_for(stock: Stock, rail: Rail, slide_length_mm: float | None) -> Rail | None:
    """The longest rail of this profile that fits on a slide that is shorter than `rail`."""
    if slide_length_mm is None or rail.length_mm <= slide_length_mm:
        return None
    fitting = (r for r in reversed(stock.rails(rail.profile)) if r.active and r.length_mm <= slide_length_mm)
    return next(fitting, None)


def short_rail_of(scanner: Scanner, stock: Stock, rail: Rail, found: Found | None) -> Rail | None:
    if found is None:
        return None
    length_mm = found.value
    shorter = {r.length_mm: r for r in stock.rails(rail.profile) if r.length_mm < rail.length_mm}
    if length_mm == rail.length_mm or length_mm in shorter:
        return shorter.get(length_mm)
    nearest = sorted(shorter, key=lambda length: abs(length - length_mm))[:2]
    reason = Text("After the slash stands the length of a shorter rail of {profile}.", profile=rail.profile)
    raise scanner.fault(reason, found.start, found.end, map(str, nearest))


def cage_findings(cage: Cage) -> Iterator[Finding]:
    name = cage.cage_type.code
    if cage.cage_type.overrunning == Suitability.NO:
        advice = Text("Choose another cage or equal rails.")
        yield Finding(FAIL, Text("{cage} cages cannot overrun.", cage=name), 0, advice)
    elif cage.cage_type.overrunning == Suitability.ASK:
        yield Finding(
            APPROVAL,
            Text("The maker must approve {cage} cages for overrunning.", cage=name),
            headline=Text("{cage} cages are not listed for overrunning", cage=name),
        )
