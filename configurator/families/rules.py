"""Checks that several families word alike."""

import re
from collections.abc import Iterable, Iterator, Sequence

from catalog.models import Record, Series
from catalog.snapshot import Catalogue
from configurator.model.application import Application
from configurator.model.product import CodePart, Fact, GuideSet, Instruction
from configurator.model.series_options import offer
from configurator.model.single_part import Part
from configurator.model.verdicts import (
    APPROVAL,
    FAIL,
    NOTE,
    PASS,
    Check,
    Finding,
    Sourced,
    derived_from,
    exceeds,
)
from configurator.notation.codes import Scanner
from configurator.notation.text import Quantity, Text, Words

HARD_STOPS = Instruction(
    Text("Hard stops"),
    Text(
        "Limit the stroke with stops or switches of the machine, in line with the guides. "
        "No part of the guide may serve as a stop."
    ),
)


def retirement(records: Iterable[Record]) -> Check | None:
    for record in records:
        if not record.active:
            text = Text("{part} is no longer offered.", part=record)
            return Check.from_findings(
                "availability", [Finding(FAIL, text, 0)], Text("Every part is in the catalogue.")
            )
    return None


def with_finding(availability: Check | None, finding: Finding, source: Sourced) -> Check:
    if availability:
        return Check.from_findings(
            availability.id, [*availability.findings, finding], availability.formula, *availability.sources
        )
    return Check.from_findings("availability", [finding], "", source)


def require_offered(scanner: Scanner, series: Series) -> None:
    """A series that is there for reference passes too."""
    if not series.known:
        raise scanner.fault(Text("{series} is not offered here.", series=series.code), 0)


def plain_part(
    catalogue: Catalogue,
    series: Series,
    record: Record,
    code: str,
    title: Words,
    figures: Sequence[Fact] = (),
) -> Part:
    """A part that is ordered by its number alone."""
    parts = [CodePart("", code, title)]
    return Part(
        catalogue=catalogue,
        series=series,
        parts=parts,
        name=title,
        figures=figures,
        doubt=retirement([record]),
    )


def stroke_finding(stroke_mm: float, longest_mm: float, way_out: Words) -> Finding:
    if exceeds(stroke_mm, longest_mm):
        text = Text(
            "Stroke {stroke:mm} exceeds this set's {longest:mm}.", stroke=stroke_mm, longest=longest_mm
        )
        return Finding(FAIL, text, longest_mm / stroke_mm, way_out)
    text = Text(
        "Stroke {stroke:mm} of {longest:mm} possible; {reserve:mm} in reserve.",
        stroke=stroke_mm,
        longest=longest_mm,
        reserve=max(0, longest_mm - stroke_mm),
    )
    headline = Text("Stroke {stroke:mm} of {longest:mm} possible", stroke=stroke_mm, longest=longest_mm)
    return Finding(PASS, text, headline=headline)


def preload_check(series: Series, preload_pct: float) -> Check:
    low, high = series.preload_min_pct, series.preload_max_pct
    figures = {"value": preload_pct, "low": low, "high": high, "maker": series.maker.code}
    if high and exceeds(preload_pct, high):
        text = Text("Preload {value:%} of C exceeds the advised {high:%} and shortens the life.", **figures)
        finding = Finding(
            APPROVAL, text, headline=Text("Preload {value:%} exceeds the advised {high:%}", **figures)
        )
    elif low and exceeds(low, preload_pct):
        text = Text(
            "Preload {value:%} of C is below the advised {low:%}; the slide may have play.", **figures
        )
        finding = Finding(
            NOTE, text, headline=Text("Preload {value:%} is below the advised {low:%}", **figures)
        )
    elif (advised := series.preload_advised_pct) and exceeds(preload_pct, advised):
        text = Text("Preload {value:%} of C; {maker} advises {advised:%}.", advised=advised, **figures)
        finding = Finding(NOTE, text)
    else:
        finding = Finding(PASS, Text("Preload {value:%} of C.", **figures))
    return Check.from_findings("preload", [finding], "pmin ≤ p ≤ pmax", series)


def parallelism_check(given_um: float, permitted_um: float, source: Sourced) -> Check:
    """For a guide whose life cannot be rated with that error."""
    figures = {"given": given_um, "permitted": permitted_um}
    if exceeds(given_um, permitted_um):
        text = Text(
            "The rails may be {permitted:µm} out of parallel, not {given:µm}. Ask the maker.", **figures
        )
        headline = Text("{given:µm} out of parallel, but {permitted:µm} is permitted", **figures)
        finding = Finding(APPROVAL, text, headline=headline)
    else:
        text = Text(
            "{given:µm} is within the permitted {permitted:µm}. The life does not count it.", **figures
        )
        finding = Finding(NOTE, text, headline=Text("The life does not count the error in parallelism"))
    return Check.from_findings("parallelism", [finding], "", source)


def seat_facts(guide: GuideSet, application: Application) -> Iterator[Fact]:
    """What the series asks of the faces that it is mounted on."""
    series = guide.series
    grade = offer(guide.catalogue).grades_of(series).get(guide.accuracy)
    if grade and grade.seat_roughness_ra_um:
        yield Fact(Text("Seat roughness Ra, at most"), Quantity(grade.seat_roughness_ra_um, "µm"), [grade])
    if per_mm := series.height_offset_um_per_mm:
        label = Text("Height offset of the seats, at most")
        if distance_mm := application.rail_distance_mm:
            remark = Text("{factor:µm/mm} × {distance:mm} rail distance", factor=per_mm, distance=distance_mm)
            yield Fact(label, Quantity(per_mm * distance_mm, "µm"), [derived_from(series)], remark)
        else:
            yield Fact(label, Quantity(per_mm, "µm/mm"), [series], Text("per mm of rail distance"))
    if series.angular_error_um_per_mm:
        yield Fact(
            Text("Angular error, at most"), Quantity(series.angular_error_um_per_mm, "µm/mm"), [series]
        )
    if per_mm := series.raceway_parallelism_um_per_mm:
        yield Fact(Text("Parallelism to the raceway, at most"), Quantity(per_mm, "µm/mm"), [series])


def material_facts(guide: GuideSet) -> Iterator[Fact]:
    series, stainless = guide.series, "SS" in guide.options
    if material := series.stainless_material if stainless else series.material:
        yield Fact(
            Text("Material"), Text("Stainless steel") if stainless else Text("Steel"), [series], material
        )


def nominal_diameter_mm(thread: str) -> float:
    """
    >>> nominal_diameter_mm("M2.6"), nominal_diameter_mm("M3, DIN 912"), nominal_diameter_mm("4 UNC")
    (2.6, 3.0, 0)
    """
    return float(metric[1]) if (metric := re.match(r"M(\d+(\.\d+)?)", str(thread))) else 0


def with_counterbore(hole: Words, diameter_mm: float, depth_mm: float) -> Text:
    return Text(
        "{hole}, counterbore Ø {diameter} × {depth:mm}", hole=hole, diameter=diameter_mm, depth=depth_mm
    )
