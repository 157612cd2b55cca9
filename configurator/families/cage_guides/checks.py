"""The checks that cage guides add to the common ones."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import cast

from catalog.models import (
    Holding,
    MotionLimit,
    Rail,
    Record,
    Series,
)
from catalog.snapshot import Catalogue
from configurator.families import rules
from configurator.families.cage_guides import cages, overrunning, preloading, suffixes
from configurator.families.cage_guides.kinds import RollerSet
from configurator.families.cage_guides.sets import CageSet
from configurator.families.cage_guides.suffixes import Suffixes
from configurator.families.patterns.grammar import symbol_findings
from configurator.families.rolling_cage import RollingCageChecks
from configurator.families.rules import retirement, stroke_finding
from configurator.model.application import Application
from configurator.model.checking import too_hot
from configurator.model.contacts import Contacts
from configurator.model.product import (
    CodePart,
    Outlook,
    motion_limits,
)
from configurator.model.rating import Capacity, Factor, Rating, reliability_factor
from configurator.model.structure import RailPair
from configurator.model.verdicts import (
    APPROVAL,
    FAIL,
    NOTE,
    OWN_RULE,
    PASS,
    Check,
    Finding,
    cite,
    exceeds,
)
from configurator.notation.digits import Life
from configurator.notation.text import Later, Text, Words

_STROKE_ROOM: dict[str, str] = {
    Holding.CAGE: "H ≤ 2 · (A − K)",
    Holding.ROLLERS: "H ≤ 2 · (A − (Z − 1) · t − D)",
    Holding.STOPPER: "H ≤ A − K − t2",
}


class CageChecks(RollingCageChecks):
    guide: CageSet

    def capacity(self, application: Application) -> Capacity:
        guide = self.guide
        return Capacity(
            *guide.ratings_n,
            exponent=guide.exponent,
            basis_km=guide.series.life_basis_km,
            reductions=(
                Factor("FT", guide.stock.temperature_factor(guide.series, application.hottest_c)),
                Factor("FH", guide.stock.stainless_factor(guide.series) if "SS" in guide.options else 1.0),
            ),
            load_factor=application.load_factor or 1.0,
            life_factors=(
                reliability_factor(guide.catalogue, application),
                Factor("", guide.series.life_factor),
            ),
        )

    @property
    def limit_without_anti_creep(self) -> MotionLimit | None:
        return motion_limits(self.guide.catalogue).get((self.guide.profile.series_id, False))

    @property
    def kind(self) -> Hashable:
        guide, better = self.guide, self.anti_creep_limit
        return guide.series.id, guide.cage.cage_type_id, guide.anti_creep, better and better.id

    def outlook(self, application: Application) -> Outlook:
        guide = self.guide
        parts, profile_id = guide.stock, guide.rail.profile_id
        return Outlook(
            all_need_approval=guide.rail.length_mm > parts.longest_confirmed_mm.get(profile_id, 0),
            none_lighter=profile_id in parts.heavier_with_length and not application.slide_length_mm,
        )

    def availability(self) -> Check | None:
        return availability(self.guide.series, self.guide.records)

    def stroke_check(self, stroke_mm: float) -> Check:
        return _stroke(self.guide, stroke_mm)

    def temperature_check(self, temperature_c: float) -> Check:
        return _temperature(self, temperature_c)

    def option_findings(self, application: Application) -> Iterable[Finding]:
        guide = self.guide
        yield from cages.option_findings(guide.cage, guide.stock.cages(guide.profile), guide.options)
        if guide.extras or (guide.options and guide.grammar.symbols):
            yield from findings_of_symbols(guide.catalogue, guide.rail, guide.suffixes, guide.code_parts())
        if "RI" in guide.options and guide.short_rail:
            yield Finding(
                NOTE,
                Text("Only the short rails get rounded inlets, and they always do."),
                headline=Text("Only the short rails get rounded inlets"),
            )
        elif "RI" in guide.options:
            yield Finding(
                NOTE,
                Text("RI does nothing on equal rails, as the cage never leaves them."),
                headline=Text("RI does nothing on equal rails"),
            )

    def orientation_findings(self, application: Application) -> Iterable[Finding]:
        return [
            *cages.orientation_findings(self.guide.cage, application),
            *super().orientation_findings(application),
        ]

    def life_findings(self, rating: Rating) -> Iterable[Finding]:
        return [*super().life_findings(rating), *_life_as_printed(self.guide, rating)]

    def load_checks(self, application: Application, rating: Rating) -> Iterator[Check]:
        if application.preload_pct or not preloading.is_assumed(guide := self.guide):
            return
        share = preloading.preload_scale(guide).usual_pct
        text = Text(
            "{maker} prints no preload force, so the set is rated at {share:%} of C. "
            "More preload shortens the life; enter it if you know it.",
            maker=guide.series.maker.code,
            share=share,
        )
        finding = Finding(NOTE, text, headline=Text("The preload is assumed at {share:%} of C", share=share))
        yield Check.from_findings("preload", [finding], "", guide.limit("assumed_preload_pct"))

    def safety_findings(self, rating: Rating) -> Iterator[Finding]:
        if (allowable_n := self.guide.allowable_load_n) and exceeds(rating.loading.max_n, allowable_n):
            figures = {"maker": self.guide.series.maker.code, "limit": allowable_n}
            text = Text("For very smooth and accurate running {maker} allows {limit:N}.", **figures)
            yield Finding(NOTE, text, headline=Text("The load is above the allowable {limit:N}", **figures))

    @property
    def acceleration_limit(self) -> MotionLimit | None:
        """A cage slips at some acceleration, so one that the maker doesn't print is this project's rule."""
        if (row := self.motion_limit) is None or row.acceleration_m_per_s2:
            return row
        rule = self.guide.limit("cage_acceleration")
        return MotionLimit(acceleration_m_per_s2=rule.value, provenance=rule.provenance, source=rule.source)

    def contacts(self, application: Application) -> Contacts:
        guide = self.guide
        sizes_mm = guide.width_mm, guide.height_mm, guide.moving_length_mm(application)
        pair = None if None in sizes_mm else RailPair(*cast(tuple[float, float, float], sizes_mm))
        return Contacts(
            preloading.elements(guide),
            preloading.preload_scale(guide),
            guide.shift_mm(application),
            pair=pair,
        )

    def own_checks(self, application: Application) -> Iterator[Check]:
        guide = self.guide
        if guide.short_rail:
            yield _overrunning(guide, guide.short_rail, application)
        yield from super().own_checks(application)
        if application.preload_pct:
            yield rules.preload_check(guide.series, application.preload_pct)


class RollerChecks(CageChecks):
    guide: RollerSet

    @property
    def anti_creep_limit(self) -> MotionLimit | None:
        guide = self.guide
        if guide.anti_creep:
            return None
        series = next((kit.series for kit in guide.stock.kits(guide.rail)), guide.series)
        return motion_limits(guide.catalogue).get((series.pk, True)) if series.known else None


def findings_of_symbols(
    catalogue: Catalogue, rail: Rail, found: Suffixes, parts: Sequence[CodePart]
) -> Iterator[Finding]:
    own = {*found.extras, *suffixes.symbols(catalogue, rail.profile.series, found)}
    return symbol_findings(sorted(own, key=str), rail.profile.size, {part.text for part in parts})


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
            finding = Finding(APPROVAL, text, headline=Text("The dimensions of this rail are not printed"))
            return Check.from_findings("availability", [finding], rule, rail, OWN_RULE)
    return None


def _stroke(guide: CageSet, stroke_mm: float) -> Check:
    ratio, length_mm, limit = guide.stroke_ratio_max, guide.rail.length_mm, guide.limit("stroke_ratio")
    if exceeds(stroke_mm, ratio * length_mm):
        way_out = Text(
            "A stroke may be {share:%} of the rail at most; choose longer rails.", share=100 * ratio
        )
    elif guide.short_rail and exceeds(stroke_mm, length_mm - guide.short_rail.length_mm):
        way_out = Text("The long rails must cover the short ones and the stroke.")
    else:
        way_out = Text("Choose a shorter cage or longer rails.")
    findings = [stroke_finding(stroke_mm, guide.max_stroke_mm, way_out)]
    usual, long_mm = limit.value, guide.limit("long_rail_mm").value
    if findings[0].status == PASS and exceeds(stroke_mm, usual * length_mm) and stroke_mm <= long_mm:
        text = Text(
            "The stroke is {share:%} of the rail. The catalogue's text allows that on rails over {long:mm}; "
            "its formula stays at {usual:%} for strokes up to {long:mm}.",
            share=round(100 * stroke_mm / length_mm, 1),
            usual=100 * usual,
            long=long_mm,
        )
        findings.append(Finding(NOTE, text, headline=Text("The stroke is long for these rails")))
    holding = guide.end_pieces[0].holding if guide.end_pieces else Holding.CAGE
    formula = Text("{room}; H / A ≤ {ratio}; H ≥ D", room=_STROKE_ROOM[holding], ratio=ratio)
    return Check.from_findings("stroke", findings, formula, limit)


def _temperature(checks: CageChecks, temperature_c: float) -> Check:
    guide = checks.guide
    cage_type = guide.cage.cage_type
    max_c = min(guide.series.temperature_max_c, cage_type.temperature_max_c)
    with_approval_c = cage_type.temperature_approval_c
    subject: Words = guide.series.code
    if cage_type.material:
        subject = Text("the {cage} cage ({material})", cage=cage_type.code, material=cage_type.material)
    if guide.anti_creep and (limit := guide.catalogue.bound(guide.series, "anti_creep_temperature_c")):
        with_approval_c = None
        if limit.value <= max_c:
            max_c, subject = limit.value, Text("anti-cage creep")
    if with_approval_c and max_c < temperature_c <= with_approval_c:
        figures = {"value": temperature_c, "limit": max_c, "maker": guide.series.maker.code}
        text = Text("{value:°C} exceeds {limit:°C}; ask {maker} by how much the ratings fall.", **figures)
        if guide.series.maker.has_factor_tables:
            text = Text(
                "{value:°C} exceeds {limit:°C}; {maker} must approve cage and lubricant. "
                "The ratings are taken with FT = {factor}.",
                factor=guide.stock.temperature_factor(guide.series, temperature_c),
                **figures,
            )
        finding = Finding(APPROVAL, text, headline=too_hot(temperature_c, max_c))
    else:
        limit_c = with_approval_c if with_approval_c and temperature_c > max_c else max_c
        finding = checks.temperature_finding(temperature_c, limit_c, subject)
        if finding.status == FAIL and not with_approval_c and guide.series.maker.has_factor_tables:
            finding = finding._replace(advice=Text("All-metal sets without ACC go higher."))
    return Check.from_findings(
        "temperature", [finding], "Tmin ≤ T ≤ Tmax", *checks.temperature_sources, cage_type
    )


def _life_as_printed(guide: CageSet, rating: Rating) -> Iterator[Finding]:
    """The formula beside the factor tables has FT and FH outside the power, unlike its text."""
    capacity = rating.capacity
    if capacity.reduction == 1 or rating.life_km is None:
        return
    if not guide.series.maker.has_factor_tables:
        rule = guide.limit("stainless_factor")
        text = Text(
            "Stainless steel is softer, so the ratings are taken with FH = {factor} ({source}).",
            factor=rule.value,
            source=Later(lambda: cite([rule])),
        )
        yield Finding(NOTE, text, headline=Text("Stainless steel lowers the ratings"))
    else:
        text = Text(
            "FT · FH = {factor} reduces the rating, as {maker}'s text says. "
            "Its printed formula reduces the life instead and gives {life:km}.",
            factor=capacity.reduction,
            maker=guide.series.maker.code,
            life=Life(rating.life_km * capacity.reduction ** (1 - capacity.exponent)),
        )
        yield Finding(NOTE, text, headline=Text("Heat or stainless steel lowers the ratings"))


def _overrunning(guide: CageSet, short: Rail, application: Application) -> Check:
    laid_on = bool(application.choices.get("laid_on"))
    limit = guide.limit("overrun_ratio_laid_on" if laid_on else "overrun_ratio")
    ratio = guide.rail.length_mm / short.length_mm
    figures = {"ratio": ratio, "limit": limit.value, "laid_on": guide.limit("overrun_ratio_laid_on").value}
    if exceeds(ratio, limit.value):
        text = Text(
            "The long rails are {ratio} times the short ones; "
            "the limit is {limit}, or {laid_on} when laid on.",
            **figures,
        )
        findings = [
            Finding(
                FAIL,
                text,
                limit.value / ratio,
                headline=Text("The long rails are too long for the short ones"),
            )
        ]
    else:
        text = Text(
            "{count} of a cage's {total} elements carry.",
            count=guide.carrying_count,
            total=guide.element_count,
        )
        findings = [Finding(PASS, text)]
    findings += overrunning.cage_findings(guide.cage)
    if laid_on and (not application.horizontal or any(duty.wrench.fz > 0 for duty in application.duties)):
        findings.append(
            Finding(
                FAIL,
                Text("A slide that is only laid on must lie horizontally and be pressed down."),
                0,
                headline=Text("A laid-on slide must be horizontal and pressed down"),
            )
        )
    if laid_on and "MP" not in guide.options:
        findings.append(Finding(NOTE, Text("For a slide that is laid on, choose matched pairs (MP).")))
    # Cutting to whole elements may cost up to one pitch, which the maker's rule accepts.
    needed_mm = short.length_mm + guide.stroke_for(application) / 2
    if exceeds(needed_mm, guide.cut_length_mm + (guide.cage.segment_length_mm or guide.pitch_mm)):
        text = Text(
            "The short rails run off this cage at the stroke ends; it must be {needed:mm} long.",
            needed=needed_mm,
        )
        headline = Text("The short rails run off this cage")
        findings.append(Finding(FAIL, text, guide.cut_length_mm / needed_mm, headline=headline))
    if guide.rail.mate_designation:
        findings.append(
            Finding(
                NOTE,
                Text("The V-groove rails are taken as the long ones; have the maker confirm this."),
                headline=Text("The V-groove rails are taken as the long ones"),
            )
        )
    return Check.from_findings(
        "overrunning", findings, "A ≥ A1 + H; A / A1 ≤ 2 (4); Z = A1 / t", limit, OWN_RULE
    )
