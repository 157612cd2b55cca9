from collections.abc import Iterator

from catalog.models import NORMAL
from configurator.families import rules
from configurator.families.carriers import CarrierChecks
from configurator.families.profile_rails.sets import ProfileRailSet
from configurator.mechanics.blocks import with_preload_n
from configurator.mechanics.loads import Loading, PhaseLoad, summarise
from configurator.model.application import Application
from configurator.model.rating import Rating
from configurator.model.verdicts import APPROVAL, FAIL, NOTE, OWN_RULE, PASS, Check, Finding, exceeds
from configurator.notation.text import Text, Words


class ProfileRailChecks(CarrierChecks, ProfileRailSet):
    def availability(self) -> Check | None:
        return rules.retirement(filter(None, [self.block, self.rail, self.accuracy_class]))

    def stroke_check(self, stroke_mm: float) -> Check:
        findings = [
            rules.stroke_finding(
                stroke_mm, self.max_stroke_mm, Text("Choose a longer rail or set the blocks closer.")
            )
        ]
        if not exceeds(stroke_mm, 2 * self.carrier_length_mm):
            text = Text(
                "Within twice the block's length the life formula may not hold; ask {maker}.",
                maker=self.series.maker.code,
            )
            findings.append(Finding(NOTE, text, headline=Text("The stroke is short for these blocks")))
        return Check.from_findings(
            "stroke", findings, Text("Rail ≥ stroke + block distance + block length"), self.series, OWN_RULE
        )

    def temperature_check(self, temperature_c: float) -> Check:
        check, seal = super().temperature_check(temperature_c), self.seal
        if seal and seal.temperature_min_c is not None and temperature_c < seal.temperature_min_c:
            text = Text(
                "The {seal} seals go down to {limit:°C}; choose others.",
                seal=seal.symbol,
                limit=seal.temperature_min_c,
            )
            return Check.from_findings("temperature", [Finding(FAIL, text, 0)], check.formula, seal)
        return check

    def orientation_findings(self, application: Application) -> Iterator[Finding]:
        if not application.horizontal:
            if self.with_bellows:
                yield Finding(
                    APPROVAL, Text("Bellows for other than horizontal mounting are made on request.")
                )
            if None in self.stock.directions(self.series):
                yield Finding(APPROVAL, Text("This series has no ratings for lift-off and lateral load."))

    def loading(self, application: Application) -> Loading:
        plain = super().loading(application)
        if not (preload_n := application.block_preload_n):
            return plain
        rows = (
            tuple(
                PhaseLoad(phase, *(with_preload_n(n, preload_n) for n in loads_n)) for phase, *loads_n in row
            )
            for row in plain.carriers
        )
        return summarise(rows, self.exponent)

    def own_checks(self, application: Application) -> Iterator[Check]:
        yield from super().own_checks(application)
        if application.parallelism_um and self.rows == 2 and (clearance := self.clearance):
            yield rules.parallelism_check(application.parallelism_um, clearance.parallelism_um, clearance)

    def load_checks(self, application: Application, rating: Rating) -> Iterator[Check]:
        """THK prints no preload forces, yet wants that of its medium preload counted in the life."""
        names = {"symbol": self.clearance_symbol, "maker": self.series.maker.code}
        if preload_n := application.block_preload_n:
            finding = Finding(
                PASS, Text("Life and safety count a preload of {force:N} a block.", force=preload_n)
            )
        elif self.clearance_symbol == "C0":
            text = Text(
                "The preload of clearance {symbol} shortens the life, and its force is not printed. "
                "Ask {maker} for it, and enter it as the block preload.",
                **names,
            )
            headline = Text("The life does not count the preload of clearance {symbol}", **names)
            finding = Finding(APPROVAL, text, headline=headline)
        elif self.clearance_symbol != NORMAL:
            finding = Finding(
                NOTE, Text("The life does not count the light preload of clearance {symbol}.", **names)
            )
        elif application.preload_pct:
            finding = Finding(
                NOTE,
                Text("A preload in % is not counted here: the clearance class sets that of a block."),
                headline=Text("A preload in % is not counted for blocks"),
            )
        else:
            return
        yield Check.from_findings("preload", [finding], "P = (F / (2.8 · V) + 1)^1.5 · V", OWN_RULE)

    def option_findings(self, application: Application) -> Iterator[Finding]:
        yield from self.exclusions()
        maker, seal = self.series.maker.code, self.seal
        if self.jointed:
            text = Text(
                "The rail is jointed from pieces of up to {longest:mm}; {maker} must plan the joints.",
                longest=self.piece_max_mm,
                maker=maker,
            )
            yield Finding(APPROVAL, text, headline=Text("The rail is jointed from several pieces"))
        elif self.length_mm not in self.stock.standard_lengths(self.rail):
            yield Finding(NOTE, Text("{length:mm} is a special length.", length=self.length_mm))
            if exceeds(end_mm := self.holes.end_distance_mm, self.rail.hole_end_distance_mm):
                text = Text(
                    "Its ends stand {end:mm} past the last hole, more than the usual {usual:mm}. "
                    "Such an end is less steady, which costs accuracy.",
                    end=end_mm,
                    usual=self.rail.hole_end_distance_mm,
                )
                yield Finding(NOTE, text, headline=Text("The rail's ends stand far past the last hole"))
        if self.rail.y_suffix and not self.y_rail:
            yield Finding(
                APPROVAL,
                Text("The standard rail carries Y in its code; without it, ask {maker}.", maker=maker),
                headline=Text("This is not the standard Y rail"),
            )
        if not self.length_is_listed:
            yield Finding(
                APPROVAL,
                Text(
                    "No block length is printed with {seal}; the longest is assumed.", seal=self.seal_symbol
                ),
                headline=Text("No block length is printed with {seal}", seal=self.seal_symbol),
            )
        if seal and seal.lubricator:
            yield Finding(NOTE, Text("With QZ the block has no grease nipple."))
        if seal and seal.contact_scraper:
            yield Finding(NOTE, Text("{maker} gives the speed limit of LaCS on request.", maker=maker))
        if self.stainless_blocks:
            yield Finding(NOTE, Text("No separate ratings are printed for stainless blocks."))

    def exclusions(self) -> Iterator[Finding]:
        """The combinations that the maker doesn't build."""
        return (Finding(FAIL, text, 0) for text in self._exclusions())

    def _exclusions(self) -> Iterator[Words]:
        names = {"rail": self.rail.designation, "block": self.block.designation}
        if self.clearance is None:
            yield Text(
                "{rail} is not made with the clearance {symbol}.", symbol=self.clearance_symbol, **names
            )
        if self.seal_symbol and self.seal is None:
            yield Text("{rail} is not made with the seal {symbol}.", symbol=self.seal_symbol, **names)
        if (self.stainless_blocks or self.stainless_rail) and not self.block.stainless:
            yield Text("{block} is not made in stainless steel.", **names)
        if self.cover_strip and not self.rail.cover_strip:
            yield Text("{rail} takes no cover strip.", **names)
        if self.y_rail and not self.rail.y_suffix:
            yield Text("{rail} has no Y version.", **names)
        if self.with_bellows and not self.bellows:
            yield Text("No bellows are listed for {rail}.", **names)
        if self.with_caps and not self.rail.cap:
            yield Text("No hole caps are listed for {rail}.", **names)
        if self.length_mm > self.piece_max_mm and not self.jointed:
            yield Text("A rail longer than {longest:mm} must be jointed (T).", longest=self.piece_max_mm)
