from collections.abc import Iterator

from configurator.families import rules
from configurator.families.flat_cages.sets import MiniatureSet
from configurator.families.flat_cages.stock import stock
from configurator.families.rolling_cage import RollingCageChecks
from configurator.mechanics.contacts import Elements
from configurator.model.application import Application
from configurator.model.checking import too_hot
from configurator.model.contacts import Contacts, Preloading
from configurator.model.rating import Capacity, Factor, Rating, reliability_factor
from configurator.model.verdicts import APPROVAL, NOTE, Check, Finding, exceeds
from configurator.notation.text import Text

# INA prints no roller data. These are fitted to its table, whose pitch moments they give within 3 %.
C0_PER_ROLLER_N, ROLLER_PITCH_MM = 1172.5, 3.5


class FlatCageChecks(RollingCageChecks):
    guide: MiniatureSet

    def availability(self) -> Check | None:
        return rules.retirement([self.guide.row, self.guide.profile])

    def stroke_check(self, stroke_mm: float) -> Check:
        guide = self.guide
        findings = [rules.stroke_finding(stroke_mm, guide.max_stroke_mm, Text("Choose a longer set."))]
        if guide.stroke_mm != guide.row.stroke_mm:
            text = Text(
                "The ratings are those of the next listed stroke, {listed:mm}.", listed=guide.row.stroke_mm
            )
            findings.append(Finding(NOTE, text, headline=Text("Rated as for the next listed stroke")))
        return Check.from_findings(
            "stroke", findings, Text("H ≤ the set's stroke; unequal rails: L ≥ C1 + H + z"), guide.row
        )

    def capacity(self, application: Application) -> Capacity:
        guide = self.guide
        factors = [
            reliability_factor(guide.catalogue, application),
            Factor("k", guide.short_stroke_factor(application)),
        ]
        if guide.series.life_factor != 1:
            factors.append(Factor("", guide.series.life_factor))
        return Capacity(
            *guide.ratings_n,
            exponent=guide.exponent,
            basis_km=guide.series.life_basis_km,
            load_factor=application.load_factor or 1.0,
            life_factors=tuple(factors),
        )

    def contacts(self, application: Application) -> Contacts:
        guide = self.guide
        series, count = guide.series, max(2, round(guide.row.c0_n / C0_PER_ROLLER_N))
        least_pct, most_pct = series.preload_min_pct or 0, series.preload_max_pct or 0
        return Contacts(
            Elements.rollers(count, ROLLER_PITCH_MM, length_mm=1, crossed=False),
            Preloading(guide.row.c_dyn_n / 100, most_pct or least_pct, least_pct, most_pct),
            guide.shift_mm(application),
            size_known=False,
        )

    def life_findings(self, rating: Rating) -> Iterator[Finding]:
        guide = self.guide
        yield from super().life_findings(rating)
        factor = next(factor.value for factor in rating.capacity.life_factors if factor.symbol == "k")
        if guide.series.pk in stock(guide.catalogue).curves:
            yield Finding(
                NOTE,
                Text("The short-stroke factor k = {factor} is read from the maker's curve.", factor=factor),
                headline=Text("The life counts a short-stroke factor"),
            )
        elif factor < 1:
            text = Text(
                "The short-stroke factor k = {factor} is this project's cautious estimate; "
                "{maker} must confirm the value.",
                factor=factor,
                maker=guide.series.maker.code,
            )
            yield Finding(NOTE, text, headline=Text("The life counts an estimated short-stroke factor"))

    def safety_findings(self, rating: Rating) -> Iterator[Finding]:
        if rating.static_safety and exceeds(
            advised := self.guide.profile.precision_safety, rating.static_safety
        ):
            text = Text(
                "For precise, smooth running {maker} asks for {advised}.",
                maker=self.guide.series.maker.code,
                advised=advised,
            )
            headline = Text("Precise running needs a static safety of {advised}", advised=advised)
            yield Finding(NOTE, text, headline=headline)

    def temperature_check(self, temperature_c: float) -> Check:
        guide = self.guide
        check, usual_c = super().temperature_check(temperature_c), guide.series.temperature_max_c
        limit = guide.limit("flat_cage_approval_c")
        if temperature_c <= usual_c:
            return check
        if temperature_c > limit.value:
            finding = self.temperature_finding(temperature_c, max(usual_c, limit.value), guide.series.code)
        else:
            text = Text(
                "{value:°C} exceeds {limit:°C}; ask {maker} by how much the ratings fall.",
                value=temperature_c,
                limit=usual_c,
                maker=guide.series.maker.code,
            )
            finding = Finding(APPROVAL, text, headline=too_hot(temperature_c, usual_c))
        return Check.from_findings("temperature", [finding], check.formula, guide.series, limit)

    def option_findings(self, application: Application) -> Iterator[Finding]:
        if "SS" in self.guide.options:
            yield Finding(
                NOTE,
                Text("The code doesn't say stainless, and no ratings are printed for it."),
                headline=Text("No ratings are printed for stainless"),
            )

    def own_checks(self, application: Application) -> Iterator[Check]:
        guide = self.guide
        yield from super().own_checks(application)
        if application.preload_pct:
            yield rules.preload_check(guide.series, application.preload_pct)
        if application.parallelism_um:
            yield rules.parallelism_check(
                application.parallelism_um, guide.profile.parallelism_um, guide.profile
            )
