import math
from collections.abc import Iterator

from catalog.models import NORMAL, LoadLaw, Meaning, Seal
from configurator.families import rules
from configurator.families.carriers import CarrierChecks
from configurator.families.patterns.grammar import symbol_findings
from configurator.families.profile_rails.sets import ProfileRailSet
from configurator.mechanics.blocks import with_preload_n
from configurator.mechanics.loads import Loading, PhaseLoad, summarise
from configurator.model.application import Application
from configurator.model.checking import too_hot
from configurator.model.rating import Rating, rate
from configurator.model.structure import structure_asked_for
from configurator.model.verdicts import APPROVAL, FAIL, NOTE, OWN_RULE, PASS, Check, Finding, Sourced, exceeds
from configurator.notation.digits import Life, Safety
from configurator.notation.text import Joined, Text, Words


def _seal_at(seal: Seal, temperature_c: float) -> Finding | None:
    figures = {"seal": seal.symbol, "value": temperature_c, "maker": seal.series.maker.code}
    if (min_c := seal.temperature_min_c) is not None and temperature_c < min_c:
        text = Text("The {seal} seals go down to {limit:°C}; choose others.", limit=min_c, **figures)
        return Finding(FAIL, text, 0)
    if (max_c := seal.temperature_max_c) is None or temperature_c <= max_c:
        return None
    if temperature_c <= (seal.temperature_approval_c or max_c):
        text = Text(
            "{seal} is meant for up to {limit:°C}; {maker} must approve {value:°C}.", limit=max_c, **figures
        )
        return Finding(APPROVAL, text, headline=too_hot(temperature_c, max_c))
    text = Text("The {seal} seals go up to {limit:°C}; choose others.", limit=max_c, **figures)
    return Finding(FAIL, text, 0)


def _sources(seal: Seal, finding: Finding) -> list[Sourced]:
    """That more heat can be approved is this project's rule."""
    return [OWN_RULE] if finding.status == APPROVAL else [seal]


def _with_preload(plain: Loading, preload_n: float, exponent: float) -> Loading:
    rows = (
        tuple(PhaseLoad(phase, *(with_preload_n(n, preload_n) for n in loads_n)) for phase, *loads_n in row)
        for row in plain.carriers
    )
    return summarise(rows, exponent)


class ProfileRailChecks(CarrierChecks):
    guide: ProfileRailSet

    def availability(self) -> Check | None:
        guide = self.guide
        return rules.retirement(
            filter(None, [guide.block, guide.rail, guide.accuracy_class, guide.fastening])
        )

    def stroke_check(self, stroke_mm: float) -> Check:
        guide = self.guide
        findings = [
            rules.stroke_finding(
                stroke_mm, guide.max_stroke_mm, Text("Choose a longer rail or set the blocks closer.")
            )
        ]
        if not exceeds(stroke_mm, 2 * guide.carrier_length_mm):
            text = Text(
                "Within twice the block's length the life formula may not hold; ask {maker}.",
                maker=guide.series.maker.code,
            )
            findings.append(Finding(NOTE, text, headline=Text("The stroke is short for these blocks")))
        return Check.from_findings(
            "stroke", findings, Text("Rail ≥ stroke + block distance + block length"), guide.series, OWN_RULE
        )

    def temperature_check(self, temperature_c: float) -> Check:
        guide, check = self.guide, super().temperature_check(temperature_c)
        if (
            (seal := guide.seal)
            and (finding := _seal_at(seal, temperature_c))
            and finding.status >= check.status
        ):
            return Check.from_findings("temperature", [finding], check.formula, *_sources(seal, finding))
        limit_c = guide.series.temperature_max_c
        for symbol in guide.extras:
            if limit_c < temperature_c <= (symbol.temperature_approval_c or limit_c):
                text = Text(
                    "{value:°C} exceeds {limit:°C}; ask {maker} by how much the ratings fall.",
                    value=temperature_c,
                    limit=limit_c,
                    maker=guide.series.maker.code,
                )
                finding = Finding(APPROVAL, text, headline=too_hot(temperature_c, limit_c))
                return Check.from_findings("temperature", [finding], check.formula, guide.series, symbol)
        return check

    def orientation_findings(self, application: Application) -> Iterator[Finding]:
        guide = self.guide
        if not application.horizontal:
            if guide.with_bellows:
                yield Finding(
                    APPROVAL, Text("Bellows for other than horizontal mounting are made on request.")
                )
            if guide.series.load_law == LoadLaw.BY_DIRECTION and None in guide.stock.directions(guide.series):
                yield Finding(APPROVAL, Text("This series has no ratings for lift-off and lateral load."))

    def loading(self, application: Application) -> Loading:
        plain = super().loading(application)
        preload_n = application.block_preload_n
        return _with_preload(plain, preload_n, self.guide.exponent) if preload_n else plain

    def preloaded_loading(self, application: Application) -> Loading | None:
        """A preload that was entered takes the place of the class's."""
        if application.block_preload_n or not (preload_n := self.guide.class_preload_n):
            return None
        return _with_preload(super().loading(application), preload_n, self.guide.exponent)

    def own_checks(self, application: Application) -> Iterator[Check]:
        yield from super().own_checks(application)
        if self.guide.rows < 2:
            return
        structure = structure_asked_for(application, self.guide.catalogue)
        heat_um = (
            max(1000 * abs(structure.spread_mm(state)) for state in structure.states) if structure else 0
        )
        if not (error_um := (application.parallelism_um or 0) + round(heat_um, 6)):
            return
        check = self._parallelism_check(error_um)
        if heat_um:
            text = Text("Of that, {heat:µm} come from heat, as slide and base grow unlike.", heat=heat_um)
            if check.status == NOTE:
                headline = Text("Heat takes {heat:µm} of the tolerance for parallelism", heat=heat_um)
                check = check._replace(findings=[check.findings[0]._replace(headline=headline)])
            check = check._replace(
                findings=(*check.findings, Finding(PASS, text)), sources=(*check.sources, OWN_RULE)
            )
        yield check

    def _parallelism_check(self, error_um: float) -> Check:
        if (clearance := self.guide.clearance) and clearance.parallelism_um:
            return rules.parallelism_check(error_um, clearance.parallelism_um, clearance)
        text = Text(
            "No tolerance for the parallelism is printed; ask {maker} about {given:µm}.",
            maker=self.guide.series.maker.code,
            given=error_um,
        )
        finding = Finding(APPROVAL, text, headline=Text("The life does not count the error in parallelism"))
        return Check.from_findings("parallelism", [finding], "", self.guide.series)

    def life_findings(self, rating: Rating) -> Iterator[Finding]:
        yield from super().life_findings(rating)
        if self.guide.class_preload_n:
            yield Finding(PASS, Text("That is by the catalogue's method, without preload."))

    def load_checks(self, application: Application, rating: Rating) -> Iterator[Check]:
        if finding := self._preload_finding(application, rating):
            yield Check.from_findings("preload", [finding], "P = (F / (2.8 · V) + 1)^1.5 · V", OWN_RULE)
        if self._has_unrated_moment(application):
            text = Text(
                "A moment acts on the blocks that their spacing does not take, and no rating is printed for "
                "it. Set them further apart, add a rail or a block, or ask {maker}.",
                maker=self.guide.series.maker.code,
            )
            finding = Finding(APPROVAL, text, headline=Text("No rating is printed for this moment"))
            yield Check.from_findings("rating", [finding], "", self.guide.block)

    def _has_unrated_moment(self, application: Application) -> bool:
        guide, block = self.guide, self.guide.block
        is_unrated_pair = guide.per_row == 2 and guide.touching and not guide.pair_moments_nm
        if is_unrated_pair and any(duty.wrench.my or duty.wrench.mz for duty in application.duties):
            return True
        return not (block.roll_moment_nm and block.pitch_moment_nm and block.yaw_moment_nm) and any(
            moment and not rated_nm
            for _duty, loads in guide.carrier_loads(application)
            for moment, rated_nm in guide.rated_moments(loads[0])
        )

    def _preload_finding(self, application: Application, rating: Rating) -> Finding | None:
        guide, clearance = self.guide, self.guide.clearance
        names = {"symbol": guide.clearance_symbol, "maker": guide.series.maker.code}
        if preload_n := application.block_preload_n:
            return Finding(
                PASS, Text("Life and safety count a preload of {force:N} a block.", force=preload_n)
            )
        if loading := self.preloaded_loading(application):
            return self._class_preload_finding(application, rate(rating.capacity, loading))
        if clearance and guide.clearance_symbol != NORMAL and clearance.preload_pct is None:
            if clearance.light:
                return Finding(
                    NOTE, Text("The life does not count the light preload of clearance {symbol}.", **names)
                )
            text = Text(
                "The preload of clearance {symbol} shortens the life, and its force is not printed. "
                "Ask {maker} for it, and enter it as the block preload.",
                **names,
            )
            return Finding(
                APPROVAL,
                text,
                headline=Text("The life does not count the preload of clearance {symbol}", **names),
            )
        if application.preload_pct:
            return Finding(
                NOTE,
                Text("A preload in % is not counted here: the clearance class sets that of a block."),
                headline=Text("A preload in % is not counted for blocks"),
            )
        return None

    def _class_preload_finding(self, application: Application, rated: Rating) -> Finding:
        required_km, required_safety = application.required_life_km, self.required_safety(application)[0]
        symbol = self.guide.clearance_symbol
        figures = Text(
            "Class {symbol} preloads a block with up to {force:N}. With that the life is {life:km}, "
            "and the static safety {safety}.",
            symbol=symbol,
            force=self.guide.class_preload_n,
            life=Life(rated.life_km, required_km, estimate=True),
            safety=Safety(rated.static_safety, required_safety),
        )
        is_unsafe = exceeds(required_safety, rated.static_safety or math.inf)
        if not (is_unsafe or exceeds(required_km, rated.life_km or math.inf)):
            return Finding(
                PASS,
                figures,
                headline=Text("Life and safety hold with the preload of {symbol}", symbol=symbol),
            )
        return Finding(
            APPROVAL,
            Joined([figures, Text("That is less than required.")]),
            advice=Text("Choose a lighter preload or a larger block."),
            headline=Text("Too weak with the preload of {symbol}", symbol=symbol),
            cause="static_safety" if is_unsafe else "life",
        )

    def option_findings(self, application: Application) -> Iterator[Finding]:
        guide = self.guide
        yield from exclusions(guide)
        maker, seal = guide.series.maker.code, guide.seal
        if guide.jointed:
            text = Text(
                "The rail is jointed from pieces of up to {longest:mm}; {maker} must plan the joints.",
                longest=guide.piece_max_mm,
                maker=maker,
            )
            yield Finding(APPROVAL, text, headline=Text("The rail is jointed from several pieces"))
        elif (listed := guide.stock.standard_lengths(guide.rail)) and guide.length_mm not in listed:
            yield Finding(NOTE, Text("{length:mm} is a special length.", length=guide.length_mm))
            if exceeds(end_mm := guide.holes.end_distance_mm, guide.rail.hole_end_distance_mm):
                text = Text(
                    "Its ends stand {end:mm} past the last hole, more than the usual {usual:mm}. "
                    "Such an end is less steady, which costs accuracy.",
                    end=end_mm,
                    usual=guide.rail.hole_end_distance_mm,
                )
                yield Finding(NOTE, text, headline=Text("The rail's ends stand far past the last hole"))
        if guide.rail.y_suffix and not guide.y_rail:
            names = {"maker": maker, "mark": _symbol_for(guide, Meaning.STANDARD_HOLES)}
            yield Finding(
                APPROVAL,
                Text("The standard rail carries {mark} in its code; without it, ask {maker}.", **names),
                headline=Text("This is not the standard {mark} rail", **names),
            )
        if not guide.length_is_listed:
            yield Finding(
                APPROVAL,
                Text(
                    "No block length is printed with {seal}; the longest is assumed.", seal=guide.seal_symbol
                ),
                headline=Text("No block length is printed with {seal}", seal=guide.seal_symbol),
            )
        if seal and seal.lubricator:
            yield Finding(NOTE, Text("The lubricator takes the place of the grease nipple."))
        if seal and seal.contact_scraper:
            yield Finding(NOTE, Text("Ask {maker} for the speed limit of the contact scrapers.", maker=maker))
        if guide.stainless_blocks:
            yield Finding(NOTE, Text("No separate ratings are printed for stainless blocks."))


def _symbol_for(guide: ProfileRailSet, meaning: str) -> str:
    return next((symbol.symbol for symbol in guide.grammar.symbols_for((), [meaning], ())), "")


def exclusions(guide: ProfileRailSet) -> Iterator[Finding]:
    """The combinations that the maker doesn't build, or only by agreement."""
    yield from (Finding(FAIL, text, 0) for text in _not_made(guide))
    if symbols := guide.symbols:
        written = {word for parts in guide.slots().values() for p in parts for word in p.text.split("/")}
        yield from symbol_findings(symbols, guide.rail.size, written)


def _not_made(guide: ProfileRailSet) -> Iterator[Words]:
    names, clearance, seal = (
        {"rail": guide.rail.designation, "block": guide.block.designation},
        guide.clearance,
        guide.seal,
    )
    if clearance is None and (guide.clearance_symbol != NORMAL or guide.stock.clearances(guide.rail)):
        yield Text("{rail} is not made with the clearance {symbol}.", symbol=guide.clearance_symbol, **names)
    if clearance and clearance.classes and guide.maker_class not in (None, *clearance.classes.split()):
        yield Text(
            "{symbol} is made only in the accuracy classes {classes}.",
            symbol=clearance.symbol,
            classes=clearance.classes,
        )
    if guide.seal_symbol and seal is None:
        yield Text("{rail} is not made with the seal {symbol}.", symbol=guide.seal_symbol, **names)
    if seal and not seal.fits(guide.block):
        yield Text("{rail} is not made with the seal {symbol}.", symbol=seal.symbol, rail=guide.block)
    if (guide.stainless_blocks or guide.stainless_rail) and not guide.block.stainless:
        yield Text("{block} is not made in stainless steel.", **names)
    if guide.cover_strip and not guide.rail.cover_strip:
        yield Text("{rail} takes no cover strip.", **names)
    if guide.y_rail and not guide.rail.y_suffix:
        yield Text("{rail} has no {mark} version.", mark=_symbol_for(guide, Meaning.STANDARD_HOLES), **names)
    if guide.with_bellows and not guide.bellows:
        yield Text("No bellows are listed for {rail}.", **names)
    if guide.with_caps and (guide.rail_holes.thread or not guide.rail.cap):
        yield Text("No hole caps are listed for {rail}.", **names)
    if guide.length_mm > guide.piece_max_mm and not guide.jointed:
        mark = _symbol_for(guide, Meaning.JOINTED)
        yield Text(
            "A rail longer than {longest:mm} must be jointed ({mark}).", longest=guide.piece_max_mm, mark=mark
        )
