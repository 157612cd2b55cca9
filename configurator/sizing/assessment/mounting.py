"""Checks of a guide as it will be mounted: life and safety with its preload, and its stiffness."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from django.utils.functional import lazy

from configurator.mechanics.stiffness import Response
from configurator.model.analysis import Analysis, Place
from configurator.model.application import Application
from configurator.model.product import Guide
from configurator.model.verdicts import APPROVAL, FAIL, NOTE, OWN_RULE, PASS, Check, Finding, exceeds
from configurator.notation.text import Joined, Quantity, Text, Words, rounded_down, two_digits

_RULE = Text("The load on every rolling element, with the preload, in the maker's formulas")
_STIFFNESS_RULE = Text("The rolling contacts alone, at both ends and the middle of each move")


def unsolved_check(guide: Guide) -> Check:
    text = Text(
        "The loads on the rolling elements could not be solved, so life and safety with preload are unknown. "
        "Ask {maker}.",
        maker=guide.series.maker.code,
    )
    return Check.of("as_mounted", [Finding(APPROVAL, text)], _RULE, OWN_RULE)


def as_mounted_check(guide: Guide, analysis: Analysis) -> Check:
    application, suffices = analysis.application, analysis.suffices(analysis.rated)
    figures = Text(
        "With {preload} preload the life is {life:km} and the static safety {safety}.",
        preload=Quantity(analysis.preload_pct, "%", 1),
        life=analysis.life_km if suffices else rounded_down(analysis.life_km),
        safety=analysis.static_safety if suffices else rounded_down(analysis.static_safety),
    )
    # Another batch for the solver, so only for those who read it.
    tighter = Text(
        "With 30 % more preload, which a torque can easily give, the life is {life}.",
        life=lazy(lambda: str(Quantity(analysis.life_if_tighter_km, "km")), str)(),
    )
    if suffices:
        return Check.of("as_mounted", [Finding(PASS, figures), Finding(PASS, tighter)], _RULE, OWN_RULE)
    missed = Text(
        "Required are {life} and {safety}.",
        life=Quantity(application.required_life_km, "km", 0 if application.required_life_km >= 1000 else 3),
        safety=analysis.required_safety,
    )
    if analysis.mounting.taper_mm:
        way_out = Text(
            "Align the rails better, choose a larger set, or ask {maker}.", maker=guide.series.maker.code
        )
    elif application.preload_pct:
        way_out = Text(
            "Lower the preload or leave it open, choose a larger set, or ask {maker}.",
            maker=guide.series.maker.code,
        )
    else:
        way_out = Text(
            "Less preload does not mend that. Choose a larger or longer set, or ask {maker}.",
            maker=guide.series.maker.code,
        )
    finding = Finding(APPROVAL, Joined([figures, missed]), analysis.margin(analysis.rated), way_out)
    return Check.of("as_mounted", [finding, Finding(PASS, tighter)], _RULE, OWN_RULE)


def lowered_preload_check(analysis: Analysis) -> Check | None:
    if (usual := analysis.at_usual) is None:
        return None
    if exceeds(analysis.required_safety, usual.static_safety):
        left = Text("a static safety of {safety}", safety=rounded_down(usual.static_safety))
    else:
        left = Text(
            "a life of {life}",
            life=Quantity(rounded_down(usual.life_km), "km", 0 if usual.life_km >= 100 else 2),
        )
    text = Text(
        "Set the preload to {preload:%} of C. The usual {usual} would leave only {left}.",
        preload=analysis.preload_pct,
        usual=Quantity(usual.preload_pct, "%", 1),
        left=left,
    )
    rule = Text("The highest step of 0.5 % that meets life and safety")
    return Check.of("preload", [Finding(NOTE, text)], rule, OWN_RULE)


class _Limit(NamedTuple):
    name: Words
    unit: str
    value: float
    figure: Callable[[Response], float | None]
    is_upper: bool = False

    def margin(self, response: Response) -> float:
        figure = self.figure(response) or 0
        return self.value / max(figure, 1e-12) if self.is_upper else figure / self.value


def _limits(application: Application) -> Iterator[_Limit]:
    if limit := application.max_deflection_um:
        yield _Limit(Text("Deflection"), "µm", limit, lambda response: response.distance_um, is_upper=True)
    if limit := application.min_stiffness_n_per_um:
        yield _Limit(Text("Stiffness"), "N/µm", limit, lambda response: response.least_n_per_um)
    if limit := application.min_frequency_hz:
        yield _Limit(Text("Natural frequency"), "Hz", limit, lambda response: response.frequency_hz)


def stiffness_check(guide: Guide, application: Application, analysis: Analysis | None) -> Check:
    if not application.has_load:
        findings = [Finding(APPROVAL, Text("Stiffness depends on the load. Enter it."))]
    elif analysis is None or not analysis.contacts.size_known or not analysis.places:
        text = Text("The stiffness of this set is not known; ask {maker}.", maker=guide.series.maker.code)
        findings = [Finding(APPROVAL, text)]
    else:
        findings = list(_stiffness_findings(guide, analysis))
    return Check.of("stiffness", findings, _STIFFNESS_RULE, OWN_RULE)


def _stiffness_findings(guide: Guide, analysis: Analysis) -> Iterator[Finding]:
    held = [place for place in analysis.places if not place.response.lifts_off]
    if lifted := next((place for place in analysis.places if place.response.lifts_off), None):
        text = Text(
            "The load lifts rows of elements off {where}, so the stiffness there is unknown. "
            "Raise the preload, or choose a larger set.",
            where=_where(lifted),
        )
        yield Finding(APPROVAL, text)
    met, carrying = False, {rest.move for rest in analysis.application.moves_at_rest if rest.masses}
    for limit in _limits(analysis.application) if held else ():
        counted = [p for p in held if p.move in carrying] or held if limit.unit == "Hz" else held
        if any(limit.figure(place.response) is None for place in counted):
            yield Finding(APPROVAL, _unknown(limit, analysis.application))
            continue
        worst = min(counted, key=lambda place: limit.margin(place.response))
        figure, margin = limit.figure(worst.response) or 0, limit.margin(worst.response)
        missed = exceeds(1, margin)
        words = {
            "name": limit.name,
            # Two digits, rounded to the worse side where it misses, so that it never reads as the limit.
            "figure": Quantity(two_digits(figure, (1 if limit.is_upper else -1) * missed), limit.unit),
            "limit": Quantity(limit.value, limit.unit, 3),
            "where": _where(worst),
        }
        if missed:
            text = Text(
                "{name} {figure} {where} misses the {limit} asked for, on the contacts alone.", **words
            )
            yield Finding(FAIL, text, margin, Text("Choose a larger or longer set, or more preload."))
        elif not lifted:
            met = True
            yield Finding(NOTE, Text("{name} {figure} {where} meets the {limit} asked for.", **words), margin)
    if met:
        yield Finding(NOTE, Text("That counts the contacts alone: the machine will be softer."))


def _unknown(limit: _Limit, application: Application) -> Words:
    if limit.unit == "Hz" and not application.masses:
        return Text("The natural frequency needs the moving mass. Describe the application.")
    return Text("{name} at this point needs the rail distance.", name=limit.name)


def _where(place: Place) -> Words:
    if abs(place.travel) < 1e-9:
        return Text("at mid-stroke in move {move}", move=place.move)
    return Text(
        "at {share} of the stroke in move {move}",
        share=Quantity(100 * place.travel + 50, "%", 0),
        move=place.move,
    )
