"""Checks of motion, orientation and space."""

from catalog.models import MotionLimit, Provenance
from configurator.model.application import Application
from configurator.model.product import Guide
from configurator.model.verdicts import APPROVAL, FAIL, NOTE, OWN_RULE, PASS, Check, Finding, Sourced, exceeds
from configurator.notation.text import Joined, Quantity, Text, Words

_ORIENTATION_RULE = Text("The maker permits the guide in this position.")
_ENVELOPE_RULE = Text("Rail length, and width and height of one guide ≤ the space given")


def stroke_check(guide: Guide, stroke_mm: float, used_mm: float | None = None) -> Check:
    """`used_mm` is the span of a cycle of moves, which may be less than the stroke."""
    check, stroke_mm = guide.checks.stroke_check(stroke_mm), used_mm or stroke_mm
    own_limit = guide.limit("short_stroke_mm")
    least_mm = guide.element_diameter_mm or own_limit.value
    if stroke_mm >= least_mm:
        return check
    text = Text(
        "{stroke:mm} is a short stroke: below {least:mm} the lubricant film can break. "
        "Plan regular longer lubrication strokes and ask {maker}.",
        stroke=stroke_mm,
        least=least_mm,
        maker=guide.series.maker.code,
    )
    sources = check.sources if guide.element_diameter_mm else (*check.sources, own_limit)
    finding = Finding(
        APPROVAL,
        text,
        headline=Text("Short stroke of {stroke:mm}: the lubricant film can break", stroke=stroke_mm),
    )
    return Check.from_findings("stroke", [*check.findings, finding], check.formula, *sources)


def immobility_check(guide: Guide) -> Check | None:
    """With no stroke asked for: what speaks against the longest one that the set has."""
    if (longest_mm := guide.max_stroke_mm) is None:
        return None
    if longest_mm <= 0:
        return Check.from_findings(
            "stroke", [Finding(FAIL, Text("This set leaves no room for any stroke."), 0)], "H > 0"
        )
    too_short = longest_mm < (guide.element_diameter_mm or guide.limit("short_stroke_mm").value)
    return stroke_check(guide, longest_mm) if too_short else None


def temperature_check(guide: Guide, application: Application) -> Check:
    """The set's limits hold for base and slide, at both ends of the range."""
    first, *others = (guide.checks.temperature_check(value) for value in application.temperatures_c)
    if not others:
        return first
    findings, sources = [*first.findings, *others[0].findings], [*first.sources, *others[0].sources]
    return Check.from_findings("temperature", findings, first.formula, *sources)


def _speed_findings(guide: Guide, speed_m_per_s: float | None) -> list[Finding]:
    limit, better = guide.checks.motion_limit, guide.checks.anti_creep_limit
    return guide.checks.speed_findings(speed_m_per_s) or _against_limit(
        guide,
        limit,
        Text("Speed"),
        "m/min",
        speed_m_per_s and speed_m_per_s * 60,
        limit.speed_m_per_min if limit else None,
        better.speed_m_per_min if better else None,
    )


def speed_check(guide: Guide, application: Application) -> Check:
    limit, steepest = guide.checks.motion_limit, guide.checks.acceleration_limit
    speed = application.least_peak_speed_m_per_s(steepest.acceleration_m_per_s2 if steepest else None)
    assumed = application.unchecked_speed_m_per_s or 0
    findings = _speed_findings(guide, speed)
    if speed and exceeds(speed, max(0 if leg.speed_assumed else leg.speed or 0 for leg in application.legs)):
        findings[0] = _with_sentence(findings[0], Text("The cycles need a peak of at least this much."))
        if findings[0].margin < 1 and exceeds(assumed, speed):
            headline = Text(
                "Speed {least} to {assumed} exceeds the limit of {limit:m/min}",
                least=Quantity(60 * speed, decimals=1),
                assumed=Quantity(60 * assumed, "m/min", 1),
                limit=60 * speed * findings[0].margin,
            )
            findings[0] = findings[0]._replace(headline=headline)
    if exceeds(assumed, speed or 0):
        if (as_if_given := _speed_findings(guide, assumed))[0].status > NOTE:
            text = Text(
                "The assumed peak of {peak:m/min} is above the limit. Enter the speed.", peak=assumed * 60
            )
            headline = Text("The assumed peak of {peak:m/min} is above the limit", peak=assumed * 60)
            twice = _speed_findings(guide, assumed / 2)[0].status > NOTE
            findings.append(Finding(APPROVAL if twice else NOTE, text, headline=headline, cause="speed"))
        elif not speed:
            findings = [*as_if_given, Finding(PASS, Text("That is the assumed peak."))]
    sources: list[Sourced] = (
        [guide.series] if guide.checks.speed_findings(speed) else _limit_sources(guide, limit, findings)
    )
    if findings[0].status > NOTE:
        findings[0] = findings[0]._replace(cause="speed")
    grease = guide.catalogue.bound(guide.series, "grease_speed")
    if grease and exceeds(60 * max(speed or 0, assumed), grease.value):
        figures = {"limit": grease.value, "maker": guide.series.maker.code}
        text = Text("Above {limit:m/min} {maker} asks for oil in place of grease.", **figures)
        findings.append(Finding(NOTE, text, headline=Text("This speed needs oil in place of grease")))
        sources.append(grease)
    return Check.from_findings("speed", findings, "v ≤ vmax", *sources)


def _with_sentence(finding: Finding, sentence: Words) -> Finding:
    return finding._replace(text=Joined([finding.text, sentence]), headline=finding.headline or finding.text)


def acceleration_check(guide: Guide, application: Application) -> Check:
    limit, better = guide.checks.acceleration_limit, guide.checks.anti_creep_limit
    highest = application.highest_acceleration_m_per_s2
    (finding,) = _against_limit(
        guide,
        limit,
        Text("Acceleration"),
        "m/s²",
        highest,
        limit.acceleration_m_per_s2 if limit else None,
        better.acceleration_m_per_s2 if better else None,
    )
    if limit and limit.other_acceleration_m_per_s2 and finding.status == APPROVAL:
        text = Text("Elsewhere the catalogue prints {other:m/s²}.", other=limit.other_acceleration_m_per_s2)
        finding = _with_sentence(finding, text)
    if any(leg.acceleration_assumed and leg.acceleration == highest for leg in application.legs):
        finding = _with_sentence(finding, Text("The motion needs at least this much."))
    return Check.from_findings(
        "acceleration", [finding], "a ≤ amax", *_limit_sources(guide, limit, [finding])
    )


def _limit_sources(guide: Guide, limit: MotionLimit | None, findings: list[Finding]) -> list[Sourced]:
    if limit is None:
        return [guide.series]
    return [limit, OWN_RULE] if findings[0].status == FAIL else [limit]


def _against_limit(
    guide: Guide,
    row: MotionLimit | None,
    name: Words,
    unit: str,
    value: float | None,
    limit: float | None,
    with_acc: float | None,
) -> list[Finding]:
    words = {
        "name": name,
        "value": Quantity(value, unit),
        "limit": Quantity(limit, unit),
        "series": guide.series.code,
        "maker": guide.series.maker.code,
    }
    if row is None or limit is None:
        if not value:
            return [Finding(PASS, Text("Not given."), checked=False)]
        # A row that leaves this limit empty is the admin's word that none applies; no row is no word.
        text = Text("No limit is known for {series}; ask {maker} about {value}.", **words)
        headline = Text("{name} {value}, and no limit is known", **words)
        return [Finding(APPROVAL if row is None else NOTE, text, headline=headline)]
    if not value:
        return [Finding(PASS, Text("Not given; the limit is {limit}.", **words), checked=False)]
    if not exceeds(value, limit):
        return [Finding(PASS, Text("{name} {value} is within {limit}.", **words))]
    status = FAIL if row.fail_factor and exceeds(value, row.fail_factor * limit) else APPROVAL
    if row.provenance == Provenance.RULE:
        parts = [
            Text("{maker} prints no limit for {series}; ask about {value}, which exceeds {limit}.", **words)
        ]
    else:
        parts = [Text("{name} {value} exceeds {limit} for {series}.", **words)]
    if with_acc and with_acc > limit:
        parts.append(Text("With ACC the limit is {limit}.", limit=Quantity(with_acc, unit)))
    elif status == APPROVAL and row.provenance != Provenance.RULE:
        parts.append(Text("{maker} must approve the design.", **words))
    headline = Text("{name} {value} exceeds the limit of {limit}", **words)
    return [Finding(status, Joined(parts), limit / value, headline=headline)]


def orientation_check(guide: Guide, application: Application) -> Check:
    findings = list(guide.checks.orientation_findings(application)) or [
        Finding(PASS, Text("Suits this mounting position."))
    ]
    if application.inclined and application.load_n:
        text = Text(
            "On a slope or upright, the drive carries the weight. The guides carry the moment between "
            "weight and drive. Your load is put on the guides in full, so check that it covers this moment."
        )
        findings.append(Finding(NOTE, text, headline=Text("On this axis the drive carries weight")))
    return Check.from_findings("orientation", findings, _ORIENTATION_RULE, guide.series)


def envelope_check(guide: Guide, application: Application) -> Check:
    findings = []
    for name, value, limit in (
        (Text("Rail length"), guide.track_length_mm(application), application.max_length_mm),
        (Text("Length on the slide"), guide.moving_length_mm(application), application.slide_length_mm),
        (Text("Width"), guide.width_mm, application.max_width_mm),
        (Text("Height"), guide.height_mm, application.max_height_mm),
    ):
        if limit is None:
            continue
        if value is None:
            text = Text(
                "{name} is not in the tables; ask {maker} whether it stays within {limit:mm}.",
                name=name,
                limit=limit,
                maker=guide.series.maker.code,
            )
            findings.append(Finding(APPROVAL, text, headline=Text("{name} is not in the tables", name=name)))
        elif exceeds(value, limit):
            text = Text(
                "{name} {value:mm} exceeds the {limit:mm} given.", name=name, value=value, limit=limit
            )
            findings.append(Finding(FAIL, text, limit / value))
        else:
            text = Text("{name} {value:mm} is within {limit:mm}.", name=name, value=value, limit=limit)
            findings.append(Finding(PASS, text))
    distance_mm, width_mm = application.rail_distance_mm, guide.width_mm
    if distance_mm and width_mm and guide.side_by_side and exceeds(width_mm, distance_mm):
        text = Text(
            "At a rail distance of {distance:mm} the two guides, each {width:mm} wide, would collide.",
            distance=distance_mm,
            width=width_mm,
        )
        headline = Text("The two guides would collide at this rail distance")
        findings.append(Finding(FAIL, text, distance_mm / width_mm, headline=headline))
    if not findings:
        findings.append(Finding(PASS, Text("No limits given."), checked=False))
    if in_motion := guide.length_in_motion(application):
        findings.append(Finding(PASS, Text("Length in motion: {length}.", length=in_motion)))
    return Check.from_findings("envelope", findings, _ENVELOPE_RULE, guide.series)
