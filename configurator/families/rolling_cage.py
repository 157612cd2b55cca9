"""What guides with a rolling cage share: it moves half as far as the slide, so loads leave its centre."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise

from configurator.mechanics import life, loads
from configurator.mechanics.contacts import ConvergenceError
from configurator.mechanics.loads import Duty, Levers, Loading
from configurator.model.analysis import Analysis
from configurator.model.application import Application
from configurator.model.heat_check import unanalysed_heat_check
from configurator.model.product import ChecksOfGuide, DocumentsOfGuide, GuideSet, Step
from configurator.model.rating import Rating
from configurator.model.verdicts import APPROVAL, NOTE, OWN_RULE, PASS, Check, Finding, exceeds
from configurator.notation.digits import Estimate
from configurator.notation.text import Joined, Later, Text, Words, n


@dataclass(kw_only=True, eq=False)
class RollingCageSet(GuideSet):
    @property
    @abstractmethod
    def exponent(self) -> float: ...

    @abstractmethod
    def levers(self, application: Application) -> Levers: ...

    def stroke_for(self, application: Application) -> float:
        # A set with no room for a stroke fails for that; its other figures still need some length.
        return application.stroke_mm or self.max_stroke_mm or 0.001

    def ordered_stroke_mm(self, application: Application) -> float:
        """What an order states for anti-cage creep: the stroke with as much of its reserve as the set has."""
        stroke_mm = self.stroke_for(application)
        with_reserve_mm = min(
            stroke_mm + self.stroke_reserve_mm(application), self.usable_stroke_mm or math.inf
        )
        return min(max(stroke_mm, with_reserve_mm), self.max_stroke_mm or 0)

    def shift_mm(self, application: Application) -> float:
        """How far the slide gets from the cage's centre."""
        return self.stroke_for(application) / 4


class RollingCageChecks(ChecksOfGuide):
    guide: RollingCageSet

    def loading(self, application: Application) -> Loading:
        guide = self.guide
        if not (application.described or application.levers_mm):
            wrench = application.duties[0].wrench
            return loads.steady_loading(application.phases, abs(wrench.fy) + abs(wrench.fz))
        # The catalogues' method keeps a plain load over the cage's centre.
        shift_mm = guide.shift_mm(application) if application.described else 0
        levers = guide.levers(application)
        return loads.cage_loading(application.duties, levers, shift_mm, guide.exponent, application.stretches)

    def orientation_findings(self, application: Application) -> Iterable[Finding]:
        if not application.inclined or self.guide.anti_creep:
            return []
        text = Text(
            "On a slope or upright, a cage without anti-cage creep wanders downwards and costs stroke. "
            "Choose ACC, or plan full strokes that push it back."
        )
        return [Finding(NOTE, text, headline=Text("The cages can creep on a slope"), cause="creep")]

    def own_checks(self, application: Application) -> Iterator[Check]:
        if application.rail_distance_mm and (cage_mm := self.guide.carrying_cage_mm):
            yield _cage_ratio_check(self.guide, cage_mm, application.rail_distance_mm)
        if not self._has_an_elastic_slide(application) and (
            heat := unanalysed_heat_check(self.guide, application)
        ):
            yield heat

    def _has_an_elastic_slide(self, application: Application) -> bool:
        """Its analysis then checks the heat."""
        contacts = application.has_structure and application.has_load and self.contacts(application)
        return bool(contacts and contacts.pair)

    def riding_case(self, application: Application) -> Application | None:
        return application.riding if self.guide.shift_mm(application) else None

    def life_findings(self, rating: Rating) -> Iterable[Finding]:
        return [Finding(PASS, Text("That is by the catalogue's method, without preload."))]

    def mounted_checks(self, analysis: Analysis, rating: Rating) -> Iterator[Check]:
        if self.riding_case(analysis.application):
            yield _overhang_check(analysis)


class RollingCageDocuments(DocumentsOfGuide):
    guide: RollingCageSet

    @abstractmethod
    def lever_steps(self, application: Application) -> Iterable[Step]: ...

    def lowered_preload_pct(self, application: Application) -> float | None:
        """The preload to set in place of the maker's, where the analysis advises another."""
        analysis = self.analysis(application)
        return analysis.preload_pct if analysis and (analysis.is_raised or analysis.at_usual) else None

    def rating_steps(self, application: Application) -> Iterable[Step]:
        if not application.described:
            return ()
        steps = list(self.lever_steps(application))
        if shift_mm := self.guide.shift_mm(application):
            label = Text("Offset from the cage's centre at a stroke end")
            steps.append(
                Step(label, "e = ±H / 4", f"{n(self.guide.stroke_for(application))} / 4", shift_mm, "mm")
            )
        return steps

    def load_steps(self, application: Application, duty: Duty, rating: Rating) -> Iterator[Step]:
        if not application.described:
            load_n = rating.loading.max_n
            if (w := duty.wrench).fy and w.fz:
                yield Step(
                    Text("Equivalent load"),
                    "P = |Fy| + |Fz|",
                    f"{n(abs(w.fy))} + {n(abs(w.fz))}",
                    load_n,
                    "N",
                )
            else:
                yield Step(
                    Text("Equivalent load"), Text("P = the load, as in the catalogue"), n(load_n), load_n, "N"
                )
            return
        levers, w, (riding_fy, riding_fz) = self.guide.levers(application), duty.wrench, duty.riding
        ends, along = loads.offsets_mm(duty, self.guide.shift_mm(application), application.stretch_of(duty))
        points = loads.load_between(duty, levers, along) if along else []
        for offset_mm in sorted({*ends, *(offset for offset, _load in points)}):
            load_n = loads.cage_load_n(duty, levers, offset_mm)
            numbers = (
                f"|{n(w.fy, bare=True)}| + |{n(w.fz, bare=True)}| + {n(levers.roll)} · |{n(w.mx, bare=True)}|"
                f" + {n(levers.pitch)} · |{n(w.my, bare=True)} − {n(offset_mm)} · {n(riding_fz)}|"
                f" + {n(levers.yaw)} · |{n(w.mz, bare=True)} + {n(offset_mm)} · {n(riding_fy)}|"
            )
            formula = "P = |Fy| + |Fz| + kx · |Mx| + ky · |My − e · Fz| + kz · |Mz + e · Fy| †"
            yield Step(
                Text("Equivalent load at e = {offset:mm}", offset=offset_mm), formula, numbers, load_n, "N"
            )
        if points:
            yield self._run_step(points)

    def _run_step(self, points: list[tuple[float, float]]) -> Step:
        guide = self.guide
        exponent, power, terms, pieces = n(guide.exponent), n(guide.exponent + 1), [], []
        for (x0, p0), (x1, p1) in pairwise(points):
            if abs(p1 - p0) <= 0.01 * max(p0, p1):  # too alike to subtract at six digits
                terms.append(f"{n(x1 - x0)} · {n((p0 + p1) / 2)}^{exponent}")
            else:
                terms.append(
                    f"{n(x1 - x0)} · ({n(p1)}^{power} − {n(p0)}^{power}) / ({power} · ({n(p1)} − {n(p0)}))"
                )
            pieces.append((life.ramp_load_n(p0, p1, guide.exponent), x1 - x0))
        numbers = f"(({' + '.join(terms)}) / {n(points[-1][0] - points[0][0])})^(1 / {exponent})"
        formula = "P = (Σ Δe · (P2^(E+1) − P1^(E+1)) / ((E + 1) · (P2 − P1)) / Σ Δe)^(1/E)"
        return Step(
            Text("Mean along the stroke"), formula, numbers, life.mean_load_n(pieces, guide.exponent), "N"
        )


def _cage_ratio_check(guide: RollingCageSet, cage_mm: float, rail_distance_mm: float) -> Check:
    figures, least = {"cage": cage_mm, "distance": rail_distance_mm}, guide.limit("cage_ratio")
    if exceeds(least.value * rail_distance_mm, cage_mm):
        text = Text(
            "The cage ({cage:mm}) is too short for the rail distance ({distance:mm}), so the slide skews "
            "more easily. Choose longer rails or set them closer.",
            **figures,
        )
        headline = Text("The cage is too short for the rail distance")
        finding = Finding(NOTE, text, headline=headline, cause="cage_ratio")
    else:
        text = Text("The cage ({cage:mm}) spans the rail distance ({distance:mm}).", **figures)
        finding = Finding(PASS, text, headline=Text("The cage spans the rail distance"))
    return Check.from_findings("cage_ratio", [finding], Text("K / X ≥ {ratio}", ratio=least.value), least)


def _overhang_check(analysis: Analysis) -> Check:
    """A load that rides on the slide leaves the cage's centre, because the cage moves half as far."""
    rated = analysis.rated
    figures = Text(
        "A load that rides on the slide leaves the cage's centre, and with the preload counts as up to "
        "{load:N}: static safety {safety}, life {life:km}.",
        load=Estimate(rated.loads.max_n, "N", at_most=True),
        safety=analysis.shown_safety(rated),
        life=analysis.shown_life(rated),
    )
    if analysis.suffices(rated):
        text: Words = Joined([figures, Text("Both still suffice.")])
        finding = Finding(NOTE, text, headline=Text("The load is taken to travel with the slide"))
    else:
        finding = Finding(
            APPROVAL,
            Joined([figures, Text("That is less than required.")]),
            advice=Later(lambda: _over_the_centre(analysis)),
            headline=Text("Too weak for a load that travels with the slide"),
            cause="static_safety" if exceeds(analysis.required_safety, rated.static_safety) else "life",
        )
    return Check.from_findings("overhang", [finding], "e ≤ H / 4", OWN_RULE)


def _over_the_centre(analysis: Analysis) -> Text:
    with suppress(ConvergenceError):
        if analysis.suffices(analysis.under(replace(analysis.application, centred=True))):
            return Text("If the load stays over the centre of the cage, state that: the set then holds.")
    return Text("At this preload it would miss with the load over the centre too.")
