from collections.abc import Iterator

from configurator.families import rules
from configurator.families.carriers import CarrierChecks
from configurator.families.roller_units.sets import RollerUnitSet
from configurator.model.application import Application
from configurator.model.rating import Rating
from configurator.model.verdicts import APPROVAL, FAIL, NOTE, OWN_RULE, PASS, Check, Finding, exceeds
from configurator.notation.text import Joined, Text, Words

_NEGLIGIBLE = 1e-6


class RollerUnitChecks(CarrierChecks):
    guide: RollerUnitSet

    def availability(self) -> Check | None:
        return rules.retirement(filter(None, [self.guide.unit, self.guide.accuracy_class]))

    def stroke_check(self, stroke_mm: float) -> Check:
        return Check.from_findings(
            "stroke", [Finding(PASS, Text("Only the raceway limits the stroke."))], "", self.guide.series
        )

    def speed_findings(self, speed_m_per_s: float | None) -> list[Finding] | None:
        if (limit := self.guide.unit.speed_max_m_per_s) is None:
            return None
        figures = {"speed": speed_m_per_s, "limit": limit, "unit": self.guide.unit}
        if not speed_m_per_s:
            return [Finding(PASS, Text("Not given; the limit is {limit:m/s}.", **figures), checked=False)]
        if exceeds(speed_m_per_s, limit):
            return [
                Finding(
                    FAIL,
                    Text("Speed {speed:m/s} exceeds {limit:m/s} for {unit}.", **figures),
                    limit / speed_m_per_s,
                )
            ]
        return [Finding(PASS, Text("Speed {speed:m/s} is within {limit:m/s}.", **figures))]

    def temperature_check(self, temperature_c: float) -> Check:
        guide = self.guide
        check, limit_c = super().temperature_check(temperature_c), guide.series.temperature_max_c
        if temperature_c != limit_c:
            return check
        text = Text("{series} must stay below {limit:°C}.", series=guide.series.code, limit=limit_c)
        return Check.from_findings("temperature", [Finding(FAIL, text)], "Tmin ≤ T < Tmax", guide.series)

    def arrangement_findings(self, application: Application) -> Iterator[Finding]:
        if self.guide.touching and (fixture := self.guide.fixture):
            text = Text("{fixture} fixtures stand between the units, so these cannot touch.", fixture=fixture)
            yield Finding(FAIL, text, 0, Text("Set them further apart."))
        else:
            yield from super().arrangement_findings(application)

    def option_findings(self, application: Application) -> Iterator[Finding]:
        guide = self.guide
        if guide.sealed and not guide.unit.sealable:
            yield Finding(
                FAIL,
                Text("{unit} is not made with the UU seal; only the Z types are.", unit=guide.unit),
                0,
                headline=Text("{unit} is not made with the UU seal", unit=guide.unit),
            )
        if guide.with_pad and not guide.pad:
            yield Finding(FAIL, Text("No spring pad is listed for {unit}.", unit=guide.unit), 0)
        if guide.unit.needs_fixtures and not guide.fixture:
            yield Finding(APPROVAL, Text("{unit} mounts with fixtures, but none is listed.", unit=guide.unit))
        if guide.fixture_style and guide.fixture_style not in [fixture.style for fixture in guide.fixtures]:
            yield Finding(
                FAIL,
                Text("{style} fixtures don't fit {unit}.", style=guide.fixture_style, unit=guide.unit),
                0,
            )
        if "MP" in guide.options:
            yield Finding(
                NOTE,
                Text("For MP, all units of a set are ordered in one height class."),
                headline=Text("All units are ordered in one height class"),
            )

    def own_checks(self, application: Application) -> Iterator[Check]:
        if application.has_structure:
            unrated = Text(
                "Slide and base are not rated for roller units. Where units stand against each other, "
                "parts that grow unlike change their preload."
            )
            finding = Finding(NOTE, unrated, headline=Text("Slide and base are not rated for roller units"))
            yield Check.from_findings("heat", [finding], "", OWN_RULE)
        guide = self.guide
        yield from super().own_checks(application)
        headline = Text("The raceway is not part of the set.")
        text: Words = Joined(filter(None, [headline, guide.series.raceway]))
        yield Check.from_findings("raceway", [Finding(NOTE, text, headline=headline)], "", guide.series)
        if application.preload_pct:
            yield rules.preload_check(guide.series, application.preload_pct)
        elif application.block_preload_n:
            text = Text("The block preload is for profile rails, and is not counted for these units.")
            headline = Text("The block preload is not counted for these units")
            yield Check.from_findings("preload", [Finding(NOTE, text, headline=headline)], "", OWN_RULE)
        if application.parallelism_um:
            text = Text(
                "The life of these units does not count raceways that are {given:µm} out of parallel. "
                "Hold that against the seat tolerances, or ask the maker.",
                given=application.parallelism_um,
            )
            headline = Text("The life does not count the error in parallelism")
            yield Check.from_findings(
                "parallelism", [Finding(APPROVAL, text, headline=headline)], "", OWN_RULE
            )

    def load_checks(self, application: Application, rating: Rating) -> Iterator[Check]:
        yield self._direction_check(application)
        if pad := self.guide.pad:
            load_n = max(rating.loading.max_n, self.guide.unit.c_dyn_n * (application.preload_pct or 0) / 100)
            figures = {"load": load_n, "limit": pad.load_max_n, "pad": pad}
            if exceeds(load_n, pad.load_max_n):
                text = Text(
                    "{load:N} on a unit exceeds the {limit:N} of {pad}. Use more units, or no pad.", **figures
                )
                headline = Text("The load is too high for {pad}", **figures)
                finding = Finding(FAIL, text, pad.load_max_n / load_n, headline=headline)
            else:
                finding = Finding(
                    PASS,
                    Text("{load:N} on a unit is within the {limit:N} of {pad}.", **figures),
                    headline=Text("{pad} takes the load", **figures),
                )
            yield Check.from_findings("spring_pad", [finding], "P0 ≤ Pmax", pad)

    def _direction_check(self, application: Application) -> Check:
        loads = [load for _duty, loads in self.guide.carrier_loads(application) for load in loads]
        causes: list[Words] = []
        if (lift_n := max(load.fz for load in loads)) > _NEGLIGIBLE:
            causes.append(Text("a lift-off load of {load:N}", load=lift_n))
        if (side_n := max(abs(load.fy) for load in loads)) > _NEGLIGIBLE:
            causes.append(Text("a lateral load of {load:N}", load=side_n))
        if max(abs(load.mx) + abs(load.my) + abs(load.mz) for load in loads) > _NEGLIGIBLE:
            causes.append(Text("a moment that no spacing takes"))
        if causes:
            text = Text(
                "These units only press, but one would get {causes}. Add opposed units.",
                causes=Joined(causes, ", "),
            )
            finding = Finding(
                FAIL, text, 0, headline=Text("A unit would be lifted, tilted or pushed sideways")
            )
        else:
            finding = Finding(PASS, Text("Every unit is pressed onto the raceway."))
        return Check.from_findings("direction", [finding], "Fz ≤ 0; Fy = 0", self.guide.series, OWN_RULE)
