"""Overrunning cages: short rails with rounded inlets on long ones, with the cage running past them."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from catalog.models import Cage, Rail, Suitability
from configurator.families.pm.stock import Stock
from configurator.model.application import Application
from configurator.model.verdicts import APPROVAL, FAIL, NOTE, OWN_RULE, PASS, Check, Finding, exceeds
from configurator.notation.codes import Scanner
from configurator.notation.text import Text

if TYPE_CHECKING:
    from configurator.families.pm.guide import CageGuide


def short_rail_for(stock: Stock, rail: Rail, slide_length_mm: float | None) -> Rail | None:
    """The longest rail of this profile that fits on a slide that is shorter than `rail`."""
    if slide_length_mm is None or rail.length_mm <= slide_length_mm:
        return None
    fitting = (r for r in reversed(stock.rails(rail.profile)) if r.active and r.length_mm <= slide_length_mm)
    return next(fitting, None)


def read_short_rail(scanner: Scanner, stock: Stock, rail: Rail) -> Rail | None:
    if not scanner.take("/"):
        return None
    start = scanner.at
    length_mm = scanner.take_number() or 0
    shorter = {r.length_mm: r for r in stock.rails(rail.profile) if r.length_mm < rail.length_mm}
    if length_mm == rail.length_mm or length_mm in shorter:
        return shorter.get(length_mm)
    nearest = sorted(shorter, key=lambda length: abs(length - length_mm))[:2]
    reason = Text("After the slash stands the length of a shorter rail of {profile}.", profile=rail.profile)
    raise scanner.fault(reason, start, instead=map(str, nearest))


def cage_findings(cage: Cage) -> Iterator[Finding]:
    name = cage.cage_type.code
    if cage.cage_type.overrunning == Suitability.NO:
        yield Finding(
            FAIL, Text("{cage} cages cannot overrun; choose another cage or equal rails.", cage=name), 0
        )
    elif cage.cage_type.overrunning == Suitability.ASK:
        yield Finding(APPROVAL, Text("The maker must approve {cage} cages for overrunning.", cage=name))


def check(guide: "CageGuide", short: Rail, application: Application) -> Check:
    limits = guide.catalogue.limits
    laid_on = bool(application.choices.get("laid_on"))
    limit = limits["overrun_ratio_laid_on" if laid_on else "overrun_ratio"]
    ratio = guide.rail.length_mm / short.length_mm
    figures = {"ratio": ratio, "limit": limit.value, "laid_on": limits["overrun_ratio_laid_on"].value}
    if exceeds(ratio, limit.value):
        text = Text(
            "The long rails are {ratio} times the short ones; "
            "the limit is {limit}, or {laid_on} when laid on.",
            **figures,
        )
        findings = [Finding(FAIL, text, limit.value / ratio)]
    else:
        text = Text(
            "{count} of a cage's {total} elements carry.",
            count=guide.carrying_count,
            total=guide.element_count,
        )
        findings = [Finding(PASS, text)]
    findings += cage_findings(guide.cage)
    if laid_on and (
        application.orientation != "horizontal" or any(duty.wrench.fz > 0 for duty in application.duties)
    ):
        findings.append(
            Finding(FAIL, Text("A slide that is only laid on must lie horizontally and be pressed down."), 0)
        )
    # Cutting to whole elements may cost up to one pitch, which the maker's rule accepts.
    needed_mm = short.length_mm + guide.stroke_for(application) / 2
    if exceeds(needed_mm, guide.cut_length_mm + (guide.cage.segment_length_mm or guide.pitch_mm)):
        text = Text(
            "The short rails run off this cage at the stroke ends; it must be {needed:mm} long.",
            needed=needed_mm,
        )
        findings.append(Finding(FAIL, text, guide.cut_length_mm / needed_mm))
    if guide.rail.mate_designation:
        findings.append(
            Finding(NOTE, Text("The V-groove rails are taken as the long ones; have the maker confirm this."))
        )
    return Check.of("overrunning", findings, "A ≥ A1 + H; A / A1 ≤ 2 (4); Z = A1 / t", limit, OWN_RULE)
