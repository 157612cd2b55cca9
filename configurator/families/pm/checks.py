"""The checks that PM's method adds to the common ones."""

from collections.abc import Iterable, Iterator, Sequence

from catalog.models import (
    MotionLimit,
    Rail,
    Record,
    Series,
)
from configurator.families import rules
from configurator.families.pm import cages, overrunning, preloading
from configurator.families.pm.kinds import RollerSet
from configurator.families.pm.sets import CageSet
from configurator.families.rolling_cage import RollingCageChecks
from configurator.families.rules import retirement, stroke_finding
from configurator.model.analysis import Contacts
from configurator.model.application import Application
from configurator.model.checking import too_hot
from configurator.model.product import (
    Outlook,
    motion_limits,
)
from configurator.model.rating import Capacity, Factor, Rating, reliability_factor
from configurator.model.verdicts import (
    APPROVAL,
    FAIL,
    NOTE,
    OWN_RULE,
    PASS,
    Check,
    Finding,
    exceeds,
)
from configurator.notation.digits import Life
from configurator.notation.text import Text


class CageChecks(RollingCageChecks, CageSet):
    def capacity(self, application: Application) -> Capacity:
        return Capacity(
            *self.ratings_n,
            exponent=self.exponent,
            basis_km=self.series.life_basis_km,
            reductions=(
                Factor("FT", self.stock.temperature_factor(application.temperature_c)),
                Factor("FH", self.stock.stainless_factor if "SS" in self.options else 1.0),
            ),
            load_factor=application.load_factor or 1.0,
            life_factors=(
                reliability_factor(self.catalogue, application),
                Factor("", self.series.life_factor),
            ),
        )

    @property
    def limit_without_anti_creep(self) -> MotionLimit | None:
        return motion_limits(self.catalogue).get((self.profile.series_id, False))

    def outlook(self, application: Application) -> Outlook:
        parts, profile_id = self.stock, self.rail.profile_id
        return Outlook(
            all_need_approval=self.rail.length_mm > parts.longest_confirmed_mm.get(profile_id, 0),
            none_lighter=profile_id in parts.heavier_with_length and not application.slide_length_mm,
        )

    def availability(self) -> Check | None:
        return availability(self.series, self.records)

    def stroke_check(self, stroke_mm: float) -> Check:
        return _stroke(self, stroke_mm)

    def temperature_check(self, temperature_c: float) -> Check:
        return _temperature(self, temperature_c)

    def option_findings(self, application: Application) -> Iterable[Finding]:
        yield from cages.option_findings(self.cage, self.stock.cages(self.profile), self.options)
        if "RI" in self.options and self.short_rail:
            yield Finding(
                NOTE,
                Text("Only the short rails get rounded inlets, and they always do."),
                headline=Text("Only the short rails get rounded inlets"),
            )
        elif "RI" in self.options:
            yield Finding(
                NOTE,
                Text("RI does nothing on equal rails, as the cage never leaves them."),
                headline=Text("RI does nothing on equal rails"),
            )

    def orientation_findings(self, application: Application) -> Iterable[Finding]:
        return [
            *cages.orientation_findings(self.cage, application),
            *super().orientation_findings(application),
        ]

    def life_findings(self, rating: Rating) -> Iterable[Finding]:
        return [*super().life_findings(rating), *_life_as_printed(self, rating)]

    def contacts(self, application: Application) -> Contacts:
        return Contacts(preloading.elements(self), preloading.preload_scale(self), self.shift_mm(application))

    def own_checks(self, application: Application) -> Iterator[Check]:
        if self.short_rail:
            yield _overrunning(self, self.short_rail, application)
        yield from super().own_checks(application)
        if application.preload_pct:
            yield rules.preload_check(self.series, application.preload_pct)


class RollerChecks(CageChecks, RollerSet):
    @property
    def anti_creep_limit(self) -> MotionLimit | None:
        if self.anti_creep:
            return None
        series = next((kit.series for kit in self.stock.kits(self.rail)), self.series)
        return motion_limits(self.catalogue).get((series.pk, True)) if series.offered else None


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
        findings.append(Finding(NOTE, text, headline=Text("The stroke is long for these rails")))
    formula = Text("H ≤ 2 · (A − K); H / A ≤ {ratio}; H ≥ D", ratio=ratio)
    return Check.from_findings("stroke", findings, formula, limits["stroke_ratio"])


def _temperature(guide: CageChecks, temperature_c: float) -> Check:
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
        finding = Finding(APPROVAL, text, headline=too_hot(temperature_c, max_c))
    else:
        limit_c = with_approval_c if with_approval_c and temperature_c > max_c else max_c
        finding = guide.temperature_finding(temperature_c, limit_c, subject)
        if finding.status == FAIL and not with_approval_c:
            finding = finding._replace(advice=Text("All-metal sets without ACC go higher."))
    return Check.from_findings("temperature", [finding], "Tmin ≤ T ≤ Tmax", guide.series, cage_type)


def _life_as_printed(guide: CageSet, rating: Rating) -> Iterator[Finding]:
    """PM's formula has FT and FH outside the power, while its text applies them to the rating."""
    capacity = rating.capacity
    if capacity.reduction < 1 and rating.life_km is not None:
        text = Text(
            "FT · FH = {factor} reduces the rating, as {maker}'s text says. "
            "Its printed formula reduces the life instead and gives {life:km}.",
            factor=capacity.reduction,
            maker=guide.series.maker.code,
            life=Life(rating.life_km * capacity.reduction ** (1 - capacity.exponent)),
        )
        yield Finding(NOTE, text, headline=Text("Heat or stainless steel lowers the ratings"))


def _overrunning(guide: CageSet, short: Rail, application: Application) -> Check:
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
