from collections.abc import Iterator

from configurator.families import rules
from configurator.families.flat_cages.sets import MiniatureSet
from configurator.families.flat_cages.stock import stock
from configurator.families.rolling_cage import RollingCageChecks
from configurator.model.application import Application
from configurator.model.rating import Capacity, Factor, Rating, reliability_factor
from configurator.model.verdicts import NOTE, Check, Finding, exceeds
from configurator.notation.text import Text


class FlatCageChecks(RollingCageChecks, MiniatureSet):
    overhang_formula = "P = F + C0 · F · e / M0; e ≤ H / 4"

    def availability(self) -> Check | None:
        return rules.retirement([self.row, self.profile])

    def stroke_check(self, stroke_mm: float) -> Check:
        findings = [rules.stroke_finding(stroke_mm, self.max_stroke_mm, Text("Choose a longer set."))]
        if self.stroke_mm != self.row.stroke_mm:
            text = Text(
                "The ratings are those of the next listed stroke, {listed:mm}.", listed=self.row.stroke_mm
            )
            findings.append(Finding(NOTE, text))
        return Check.of(
            "stroke", findings, Text("H ≤ the set's stroke; unequal rails: L ≥ C1 + H + z"), self.row
        )

    def capacity(self, application: Application) -> Capacity:
        factors = [
            reliability_factor(self.catalogue, application),
            Factor("k", self.short_stroke_factor(application)),
        ]
        if self.series.life_factor != 1:
            factors.append(Factor("", self.series.life_factor))
        return Capacity(
            *self.ratings_n,
            exponent=self.exponent,
            basis_km=self.series.life_basis_km,
            load_factor=application.load_factor or 1.0,
            life_factors=tuple(factors),
        )

    def life_findings(self, rating: Rating) -> Iterator[Finding]:
        factor = next(factor.value for factor in rating.capacity.life_factors if factor.symbol == "k")
        if self.series.pk in stock(self.catalogue).curves:
            yield Finding(
                NOTE,
                Text("The short-stroke factor k = {factor} is read from the maker's curve.", factor=factor),
            )
        elif factor < 1:
            text = Text(
                "The short-stroke factor k = {factor} is this project's cautious estimate; "
                "{maker} must confirm the value.",
                factor=factor,
                maker=self.series.maker.code,
            )
            yield Finding(NOTE, text)

    def safety_findings(self, rating: Rating) -> Iterator[Finding]:
        if rating.static_safety and exceeds(advised := self.profile.precision_safety, rating.static_safety):
            text = Text(
                "For precise, smooth running {maker} asks for {advised}.",
                maker=self.series.maker.code,
                advised=advised,
            )
            yield Finding(NOTE, text)

    def option_findings(self, application: Application) -> Iterator[Finding]:
        if "SS" in self.options:
            yield Finding(NOTE, Text("The code doesn't say stainless, and no ratings are printed for it."))

    def own_checks(self, application: Application) -> Iterator[Check]:
        if application.preload_pct:
            yield rules.preload_check(self.series, application.preload_pct)
