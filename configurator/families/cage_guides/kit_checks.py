"""Where a kit's printed figures and its parts disagree."""

from collections.abc import Iterator
from functools import partial

from configurator.families.cage_guides.checks import RollerChecks
from configurator.families.cage_guides.kinds import KitSet
from configurator.families.rules import stroke_finding
from configurator.model.analysis import Analysis
from configurator.model.application import Application
from configurator.model.product import Outlook
from configurator.model.rating import NO_LOAD_N, Rating
from configurator.model.verdicts import APPROVAL, NOTE, OWN_RULE, PASS, Check, Finding, Status, exceeds
from configurator.notation.digits import Life
from configurator.notation.text import Joined, Text, Words


class KitChecks(RollerChecks):
    guide: KitSet

    def outlook(self, application: Application) -> Outlook:
        return Outlook()  # a kit's mass is its own, not its rails'

    def stroke_check(self, stroke_mm: float) -> Check:
        guide = self.guide
        if not guide.printed_count:
            return super().stroke_check(stroke_mm)
        finding = stroke_finding(stroke_mm, guide.kit.stroke_mm, Text("Choose a longer kit."))
        findings = [finding]
        if finding.status == PASS and exceeds(guide.kit.stroke_mm, guide.stroke_room_mm):
            too_long = exceeds(stroke_mm, guide.stroke_room_mm)
            figures = {"stroke": stroke_mm, "printed": guide.kit.stroke_mm, "room": guide.stroke_room_mm}
            doubt = Text(
                "The kit is listed with {printed:mm}, but its cage leaves room for {room:mm}.", **figures
            )
            headline = Text("The cage leaves room for {room:mm}, not the listed {printed:mm}", **figures)
            if too_long:
                ask = Text("{maker} must confirm {stroke:mm}.", maker=guide.series.maker.code, **figures)
                findings = [
                    Finding(APPROVAL, Joined([doubt, ask]), headline=headline, cause="stroke_reserve")
                ]
            else:
                findings = [
                    stroke_finding(stroke_mm, guide.stroke_room_mm, ""),
                    Finding(NOTE, doubt, headline=headline),
                ]
        return Check.from_findings(
            "stroke", findings, Text("H ≤ the kit's stroke; H ≤ 2 · (A − K); H ≥ D"), guide.kit
        )

    def option_findings(self, application: Application) -> Iterator[Finding]:
        guide = self.guide
        yield from super().option_findings(application)
        if not guide.printed_count or guide.cage != guide.kit.cage:
            text = Text(
                "This differs from the listed kit {kit}; {maker} must approve the cage.",
                kit=guide.kit.designation,
                maker=guide.series.maker.code,
            )
            yield Finding(APPROVAL, text, headline=Text("The cage differs from that of the listed kit"))

    def own_checks(self, application: Application) -> Iterator[Check]:
        yield from super().own_checks(application)
        if not application.has_load and exceeds(self.guide.ratings_n[0], self.guide.sum_of_rollers_n):
            yield self._rating_check(NOTE)

    def mounted_checks(self, analysis: Analysis, rating: Rating) -> Iterator[Check]:
        guide = self.guide
        yield from super().mounted_checks(analysis, rating)
        if not exceeds(guide.ratings_n[0], guide.sum_of_rollers_n):
            return
        application, printed = analysis.application, rating.capacity
        cautious = printed._replace(c_dyn_n=guide.sum_of_rollers_n)
        # The life as mounted decides the verdict just as the catalogue's does.
        loads_n = [max(loading.mean_n, NO_LOAD_N) for loading in (rating.loading, analysis.rated.loads)]
        status, shown = NOTE, partial(Life, required=application.required_life_km, estimate=True)
        text = Text("With the lower one the life is {life:km}.", life=shown(cautious.life_km(max(loads_n))))
        for load_n in loads_n:
            life_km = cautious.life_km(load_n)
            if exceeds(application.required_life_km, life_km) and not exceeds(
                application.required_life_km, printed.life_km(load_n)
            ):
                status = APPROVAL
                text = Text(
                    "With the lower one the life at {load:N} is {life:km} and falls short; "
                    "{maker} must confirm the rating.",
                    load=load_n,
                    life=shown(life_km),
                    maker=guide.series.maker.code,
                )
                break
        yield self._rating_check(status, text)

    @property
    def _rating_doubt(self) -> Text:
        guide = self.guide
        return Text(
            "The kit's listed rating of {printed:N} is more than its {count} rollers add up to, {summed:N}.",
            printed=guide.ratings_n[0],
            count=guide.element_count,
            summed=guide.sum_of_rollers_n,
        )

    def _rating_check(self, status: Status, *consequence: Words) -> Check:
        headline = Text("The kit's listed rating is more than its rollers add up to")
        finding = Finding(status, Joined([self._rating_doubt, *consequence]), headline=headline)
        if status == APPROVAL:
            headline = Text("The life holds only with the kit's doubtful listed rating")
            finding = finding._replace(headline=headline, cause="life")
        return Check.from_findings(
            "rating", [finding], Text("Printed C against Z · C of one roller"), self.guide.kit, OWN_RULE
        )
