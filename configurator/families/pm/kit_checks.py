"""Where a kit's printed figures and its parts disagree."""

from collections.abc import Iterator

from configurator.families.pm.checks import RollerChecks
from configurator.families.pm.kinds import KitSet
from configurator.families.rules import stroke_finding
from configurator.model.application import Application
from configurator.model.product import Outlook
from configurator.model.rating import Rating
from configurator.model.verdicts import APPROVAL, NOTE, OWN_RULE, PASS, Check, Finding, exceeds
from configurator.notation.text import Text


class KitChecks(RollerChecks, KitSet):
    def outlook(self, application: Application) -> Outlook:
        return Outlook()  # a kit's mass is its own, not its rails'

    def stroke_check(self, stroke_mm: float) -> Check:
        if not self.printed_count:
            return super().stroke_check(stroke_mm)
        finding = stroke_finding(stroke_mm, self.kit.stroke_mm, Text("Choose a longer kit."))
        findings = [finding]
        if finding.status == PASS and exceeds(self.kit.stroke_mm, self.stroke_room_mm):
            too_long = exceeds(stroke_mm, self.stroke_room_mm)
            figures = {"stroke": stroke_mm, "printed": self.kit.stroke_mm, "room": self.stroke_room_mm}
            doubt = Text(
                "The kit is listed with {printed:mm}, but its cage leaves room for {room:mm}.", **figures
            )
            if too_long:
                ask = Text("{maker} must confirm {stroke:mm}.", maker=self.series.maker.code, **figures)
                findings = [Finding(APPROVAL, doubt), Finding(APPROVAL, ask)]
            else:
                findings = [stroke_finding(stroke_mm, self.stroke_room_mm, ""), Finding(NOTE, doubt)]
        return Check.of("stroke", findings, Text("H ≤ the kit's stroke; H ≤ 2 · (A − K); H ≥ D"), self.kit)

    def option_findings(self, application: Application) -> Iterator[Finding]:
        yield from super().option_findings(application)
        if not self.printed_count or self.cage != self.kit.cage:
            text = Text(
                "This differs from the listed kit {kit}; {maker} must approve the cage.",
                kit=self.kit.designation,
                maker=self.series.maker.code,
            )
            yield Finding(APPROVAL, text)

    def own_checks(self, application: Application) -> Iterator[Check]:
        yield from super().own_checks(application)
        if not application.has_load and exceeds(self.ratings_n[0], self.sum_of_rollers_n):
            yield self._rating_check([Finding(NOTE, self._rating_doubt)])

    def load_checks(self, application: Application, rating: Rating) -> Iterator[Check]:
        yield from super().load_checks(application, rating)
        if not exceeds(self.ratings_n[0], self.sum_of_rollers_n):
            return
        if rating.life_km is None:
            yield self._rating_check([Finding(NOTE, self._rating_doubt)])
            return
        printed = rating.capacity
        cautious = printed._replace(c_dyn_n=self.sum_of_rollers_n)
        status, life_km = NOTE, cautious.life_km(rating.loading.mean_n)
        text = Text("With the lower one the life is {life:km}.", life=life_km)
        # The life under a riding load decides the verdict just as the plain one does.
        for loading in filter(None, (rating.loading, self.riding_loading(application))):
            life_km = cautious.life_km(loading.mean_n)
            if exceeds(application.required_life_km, life_km) and not exceeds(
                application.required_life_km, printed.life_km(loading.mean_n)
            ):
                status = APPROVAL
                text = Text(
                    "With the lower one the life at {load:N} is {life:km} and falls short; "
                    "{maker} must confirm the rating.",
                    load=loading.mean_n,
                    life=life_km,
                    maker=self.series.maker.code,
                )
                break
        yield self._rating_check([Finding(status, self._rating_doubt), Finding(status, text)])

    @property
    def _rating_doubt(self) -> Text:
        return Text(
            "The kit's listed rating of {printed:N} is more than its {count} rollers add up to, {summed:N}.",
            printed=self.ratings_n[0],
            count=self.element_count,
            summed=self.sum_of_rollers_n,
        )

    def _rating_check(self, findings: list[Finding]) -> Check:
        return Check.of("rating", findings, Text("Printed C against Z · C of one roller"), self.kit, OWN_RULE)
