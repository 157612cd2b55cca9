"""Crossed-roller kits with anti-cage creep, rated as printed: RNG-4100x14KRE-ACC."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

from catalog.models import Cage, Kit, Record, Series
from catalog.snapshot import Catalogue, grouped
from configurator.families.base import Table
from configurator.families.pm import suffixes, tables
from configurator.families.pm.guide import CageGuide
from configurator.families.pm.rollers import RollerFamily, RollerGuide
from configurator.families.rules import stroke_finding
from configurator.model.application import Application
from configurator.model.product import BomLine, Component, Outlook, Step
from configurator.model.rating import Rating
from configurator.model.series_options import offer
from configurator.model.verdicts import APPROVAL, NOTE, OWN_RULE, PASS, Check, Finding, Sourced, exceeds
from configurator.notation.text import Text, Words, n


@dataclass(kw_only=True, eq=False)
class KitGuide(RollerGuide):
    kit: Kit

    def with_cage(self, cage: Cage, room_mm: float) -> Self:
        # A kit's cage is not cut to the stroke: it keeps its count, or returns to the listed one.
        kept = room_mm == self.cut_length_mm
        return self.with_count(cage, self.element_count if kept else self.kit.rollers_per_cage)

    def with_count(self, cage: Cage, count: int) -> Self:
        length_mm = self.kit.cage_length_mm + (count - self.kit.rollers_per_cage) * cage.pitch_mm
        return replace(self, cage=cage, element_count=count, cut_length_mm=round(length_mm, 6))

    @property
    def _printed_count(self) -> bool:
        return self.element_count == self.kit.rollers_per_cage

    @property
    def _sum_of_rollers_n(self) -> float:
        return self.element_ratings_n[0]

    @property
    def ratings_n(self) -> tuple[float, float]:
        c_dyn_n, c0_n = self.element_ratings_n
        return self.kit.c_dyn_n if self._printed_count else c_dyn_n, c0_n

    @property
    def rating_fact(self) -> tuple[Words, Words, Sequence[Sourced], Sequence[Sourced]]:
        dynamic, static, dynamic_sources, static_sources = super().rating_fact
        if self._printed_count:
            return Text("the kit's own figure"), static, [self.kit], static_sources
        return dynamic, static, dynamic_sources, static_sources

    def cage_steps(self) -> Iterable[Step]:
        *before, dynamic, static = super().cage_steps()
        if self._printed_count:
            dynamic = Step(
                dynamic.label, Text("C, as listed for the kit"), n(self.kit.c_dyn_n), self.kit.c_dyn_n, "N"
            )
        return [*before, dynamic, static]

    @property
    def mass_g(self) -> float | None:
        return self.kit.mass_g

    @property
    def max_stroke_mm(self) -> float:
        return self.kit.stroke_mm if self._printed_count else super().max_stroke_mm

    @property
    def cage_sources(self) -> Sequence[Sourced]:
        return [self.kit] if self._printed_count else super().cage_sources

    @property
    def records(self) -> list[Record]:
        return [self.kit, *super().records]

    def outlook(self, application: Application) -> Outlook:
        return Outlook()  # a kit's mass is its own, not its rails'

    def stroke_check(self, stroke_mm: float) -> Check:
        if not self._printed_count:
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
        if not self._printed_count or self.cage != self.kit.cage:
            text = Text(
                "This differs from the listed kit {kit}; {maker} must approve the cage.",
                kit=self.kit.designation,
                maker=self.series.maker.code,
            )
            yield Finding(APPROVAL, text)

    def own_checks(self, application: Application) -> Iterator[Check]:
        yield from super().own_checks(application)
        if not application.has_load and exceeds(self.ratings_n[0], self._sum_of_rollers_n):
            yield self._rating_check([Finding(NOTE, self._rating_doubt)])

    def load_checks(self, application: Application, rating: Rating) -> Iterator[Check]:
        yield from super().load_checks(application, rating)
        if not exceeds(self.ratings_n[0], self._sum_of_rollers_n):
            return
        if rating.life_km is None:
            yield self._rating_check([Finding(NOTE, self._rating_doubt)])
            return
        printed = rating.capacity
        cautious = printed._replace(c_dyn_n=self._sum_of_rollers_n)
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
            summed=self._sum_of_rollers_n,
        )

    def _rating_check(self, findings: list[Finding]) -> Check:
        return Check.of("rating", findings, Text("Printed C against Z · C of one roller"), self.kit, OWN_RULE)

    def main_parts(self, application: Application) -> list[BomLine]:
        text = Text(
            "Kit of 4 rails and 2 cages with anti-cage creep, for a stroke of {stroke:mm}",
            stroke=min(self.stroke_for(application), self.max_stroke_mm),
        )
        options = [part.text for part in suffixes.parts(self.catalogue, self.suffixes) if part.text != "ACC"]
        plain = replace(self, accuracy="Q8", options=frozenset({"ACC"})).code
        return [BomLine(self.code, text, 1, (Component(plain, options=tuple(options)),), specified=True)]


def _as_kit(guide: CageGuide, kit: Kit, count: int) -> KitGuide:
    return KitGuide(
        catalogue=guide.catalogue,
        series=kit.series,
        accuracy=guide.accuracy,
        options=guide.options | {"ACC"},
        rail=kit.rail,
        cage=guide.cage,
        element_count=count,
        cut_length_mm=0,
        kit=kit,
    ).with_count(guide.cage, count)


class KitFamily(RollerFamily):
    def ladders(
        self, catalogue: Catalogue, series: Series, application: Application
    ) -> Iterator[Iterable[RollerGuide]]:
        options = offer(catalogue).options_for(series, application.options)
        kits = [kit for kit in catalogue.active(Kit) if kit.series == series and kit.rail.offered]
        by_profile = grouped(sorted(kits, key=lambda kit: kit.rail.length_mm), lambda kit: kit.rail.profile)
        for profile, cage in self.cages_for(catalogue, list(by_profile), options, application):
            yield self._kit_ladder(catalogue, by_profile[profile], cage, options, application)

    def _kit_ladder(
        self,
        catalogue: Catalogue,
        kits: list[Kit],
        cage: Cage,
        options: frozenset[str],
        application: Application,
    ) -> Iterator[KitGuide]:
        for kit in kits:
            guide = self.blank(catalogue, kit.rail, cage)
            guide.accuracy, guide.options = application.accuracy, options
            yield _as_kit(guide, kit, kit.rollers_per_cage)

    def sample_codes(self, catalogue: Catalogue, series: Series) -> Iterator[str]:
        return (guide.code for ladder in self.ladders(catalogue, series, Application()) for guide in ladder)

    def tables(self, catalogue: Catalogue, series: Series) -> list[Table]:
        return tables.kits(catalogue, series)

    def finish(self, guide: RollerGuide, count: int) -> RollerGuide | None:
        kits = guide.stock.kits(guide.rail)
        if "ACC" not in guide.options or guide.short_rail or not kits:
            return None
        kit = min(kits, key=lambda kit: (abs(kit.rollers_per_cage - count), kit.cage != guide.cage))
        return _as_kit(guide, kit, count)
