"""How cages are counted, and which one suits an application."""

from collections.abc import Iterator, Sequence

from catalog.models import Cage, Suitability
from catalog.snapshot import grouped
from configurator.families.cage_guides import overrunning
from configurator.mechanics import geometry
from configurator.model.application import Application
from configurator.model.verdicts import APPROVAL, FAIL, PASS, Finding, Status, exceeds
from configurator.notation.codes import Scanner
from configurator.notation.text import Joined, Text


def needle_count(cage: Cage, length_mm: float) -> int:
    """Needles in one row. A segment holds fewer than its length over the printed pitch."""
    if cage.segment_length_mm and cage.elements_per_segment:
        return int(length_mm // cage.segment_length_mm) * cage.elements_per_segment
    return geometry.element_count(length_mm, cage.pitch_mm, cage.end_distance_mm)


def require_whole_segments(scanner: Scanner, cage: Cage, length_mm: int, start: int, end: int) -> None:
    if (segment_mm := cage.segment_length_mm) and length_mm % segment_mm:
        reason = Text("{cage} comes in whole segments of {segment:mm}.", cage=cage, segment=segment_mm)
        shorter_mm = length_mm - length_mm % segment_mm
        raise scanner.fault(reason, start, end, [str(shorter_mm), str(shorter_mm + segment_mm)])


def stainless_version(cage: Cage, siblings: Sequence[Cage]) -> Cage | None:
    """The cage that a stainless set takes in place of this one, if it can't keep it."""
    element = cage.cage_type.element
    versions = (c for c in siblings if c.cage_type.stainless and c.cage_type.element == element)
    return None if cage.cage_type.stainless else next(versions, None)


def in_material(cage: Cage, siblings: Sequence[Cage], options: frozenset[str]) -> Cage:
    """AA becomes AA-SS in a stainless set."""
    version = stainless_version(cage, siblings) if "SS" in options else None
    return version if version and version.cage_type.written == cage.cage_type.written else cage


def option_findings(cage: Cage, siblings: Sequence[Cage], options: frozenset[str]) -> Iterator[Finding]:
    name = cage.cage_type.code
    if "UHV" in options and not cage.cage_type.vacuum:
        parts = [Text("The {cage} cage is not fit for ultra-high vacuum.", cage=name)]
        if others := [c.cage_type.code for c in siblings if c.offered and c.cage_type.vacuum]:
            parts.append(Text("Choose {cages}.", cages=Joined(others, ", ")))
        yield Finding(FAIL, Joined(parts), 0, headline=parts[0])
    if "SS" in options and (version := stainless_version(cage, siblings)):
        text = Text(
            "Stainless sets take the {needed} cage, not {cage}.", needed=version.cage_type.code, cage=name
        )
        yield Finding(FAIL, text, 0)


def orientation_findings(cage: Cage, application: Application) -> Iterator[Finding]:
    if not application.inclined:
        return
    name = cage.cage_type.code
    if cage.cage_type.vertical == Suitability.NO:
        yield Finding(
            FAIL, Text("{cage} cages are not for vertical travel; choose another cage.", cage=name), 0
        )
    elif cage.cage_type.vertical == Suitability.ASK:
        yield Finding(
            APPROVAL,
            Text("The maker must confirm {cage} cages for vertical travel.", cage=name),
            headline=Text("{cage} cages are not listed for vertical travel", cage=name),
        )


def preferred(cages: Sequence[Cage], options: frozenset[str], application: Application) -> list[Cage]:
    """Of a profile's cages, the most suitable one for each kind of rolling element."""

    def verdict(cage: Cage) -> Status:
        findings = [*option_findings(cage, cages, options), *orientation_findings(cage, application)]
        if application.slide_length_mm:
            findings += overrunning.cage_findings(cage)
        too_hot = exceeds(application.hottest_c, cage.cage_type.temperature_max_c)
        heat = PASS if not too_hot else APPROVAL if cage.cage_type.temperature_approval_c else FAIL
        return max([heat, *(finding.status for finding in findings)])

    usable = (c for c in cages if c.offered and ("SS" in options or not c.cage_type.stainless))
    return [min(kind, key=verdict) for kind in grouped(usable, lambda c: c.cage_type.element).values()]
