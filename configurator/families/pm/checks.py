"""The checks that PM's method adds to the common ones."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from catalog.models import Rail, Record, Series
from configurator.families.rules import retirement, stroke_finding
from configurator.model.rating import Rating
from configurator.model.verdicts import APPROVAL, FAIL, NOTE, OWN_RULE, PASS, Check, Finding, exceeds
from configurator.notation.text import Text

if TYPE_CHECKING:
    from configurator.families.pm.guide import CageGuide


def availability(series: Series, records: Sequence[Record]) -> Check | None:
    if retired := retirement(records):
        return retired
    for rail in records:
        if isinstance(rail, Rail) and not rail.confirmed:
            text = Text(
                "The tables at hand don't give the dimensions of {rail}: this rail is derived or incomplete. "
                "{maker} must confirm it.",
                rail=rail.pair_designation,
                maker=series.maker.code,
            )
            rule = Text("A rail that is not printed in full needs confirmation.")
            return Check.of("availability", [Finding(APPROVAL, text)], rule, rail, OWN_RULE)
    return None


def stroke(guide: "CageGuide", stroke_mm: float) -> Check:
    ratio, length_mm, limits = guide.stroke_ratio_max, guide.rail.length_mm, guide.catalogue.limits
    if exceeds(stroke_mm, ratio * length_mm):
        way_out = Text(
            "A stroke may be {share:%} of the rail at most; choose longer rails.", share=100 * ratio
        )
    elif guide.short_rail and exceeds(stroke_mm, length_mm - guide.short_rail.length_mm):
        way_out = Text("The long rails must cover the short ones and the stroke.")
    else:
        way_out = Text("Choose a shorter cage or longer rails.")
    findings = [stroke_finding(stroke_mm, guide.max_stroke_mm, way_out)]
    usual, long_mm = limits["stroke_ratio"].value, limits["long_rail_mm"].value
    if findings[0].status == PASS and exceeds(stroke_mm, usual * length_mm) and stroke_mm <= long_mm:
        text = Text(
            "The stroke is {share:%} of the rail. The catalogue's text allows that on rails over {long:mm}; "
            "its formula stays at {usual:%} for strokes up to {long:mm}.",
            share=round(100 * stroke_mm / length_mm, 1),
            usual=100 * usual,
            long=long_mm,
        )
        findings.append(Finding(NOTE, text))
    formula = Text("H ≤ 2 · (A − K); H / A ≤ {ratio}; H ≥ D", ratio=ratio)
    return Check.of("stroke", findings, formula, limits["stroke_ratio"])


def temperature(guide: "CageGuide", temperature_c: float) -> Check:
    cage_type = guide.cage.cage_type
    max_c = min(guide.series.temperature_max_c, cage_type.temperature_max_c)
    with_approval_c = cage_type.temperature_approval_c
    subject = Text("the {cage} cage ({material})", cage=cage_type.code, material=cage_type.material)
    if guide.anti_creep:
        with_approval_c = None
        if (limit_c := guide.catalogue.limit("anti_creep_temperature_c")) <= max_c:
            max_c, subject = limit_c, Text("anti-cage creep")
    if with_approval_c and max_c < temperature_c <= with_approval_c:
        text = Text(
            "{value:°C} exceeds {limit:°C}; {maker} must approve cage and lubricant. "
            "The ratings are taken with FT = {factor}.",
            value=temperature_c,
            limit=max_c,
            maker=guide.series.maker.code,
            factor=guide.stock.temperature_factor(temperature_c),
        )
        finding = Finding(APPROVAL, text)
    else:
        limit_c = with_approval_c if with_approval_c and temperature_c > max_c else max_c
        finding = guide.temperature_finding(temperature_c, limit_c, subject)
        if finding.status == FAIL and not with_approval_c:
            finding = finding._replace(advice=Text("All-metal sets without ACC go higher."))
    return Check.of("temperature", [finding], "Tmin ≤ T ≤ Tmax", guide.series, cage_type)


def life_as_printed(guide: "CageGuide", rating: Rating) -> Iterator[Finding]:
    """PM's formula has FT and FH outside the power, while its text applies them to the rating."""
    capacity = rating.capacity
    if capacity.reduction < 1 and rating.life_km is not None:
        text = Text(
            "FT · FH = {factor} reduces the rating, as {maker}'s text says. "
            "Its printed formula reduces the life instead and gives {life:km}.",
            factor=capacity.reduction,
            maker=guide.series.maker.code,
            life=rating.life_km * capacity.reduction ** (1 - capacity.exponent),
        )
        yield Finding(NOTE, text)


def cage_ratio(guide: "CageGuide", rail_distance_mm: float) -> Check:
    figures = {"cage": guide.cut_length_mm, "distance": rail_distance_mm}
    if exceeds(rail_distance_mm, guide.cut_length_mm):
        text = Text(
            "The cage ({cage:mm}) is shorter than the rail distance ({distance:mm}), so the slide skews "
            "more easily. Choose longer rails or set them closer.",
            **figures,
        )
        finding = Finding(NOTE, text)
    else:
        finding = Finding(
            PASS, Text("The cage ({cage:mm}) spans the rail distance ({distance:mm}).", **figures)
        )
    return Check.of("cage_ratio", [finding], "K / X ≥ 1", guide.series)
