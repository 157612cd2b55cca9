"""The limits on deflection, stiffness and natural frequency."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from configurator.mechanics.stiffness import Response
from configurator.model.analysis import Analysis, Place
from configurator.model.application import Application
from configurator.model.article import Article
from configurator.model.verdicts import APPROVAL, FAIL, NOTE, OWN_RULE, Check, Finding, exceeds
from configurator.notation.text import Joined, Quantity, Text, Words, two_digits

_RULE = Text("The rolling contacts alone, at both ends and the middle of each move")
_ELASTIC_RULE = Text("The contacts and the slide, at both ends and the middle of each move, in every state")


class _Limit(NamedTuple):
    name: Words
    unit: str
    value: float
    figure: Callable[[Response], float | None]
    places: list[Place]
    is_upper: bool = False

    def margin(self, response: Response) -> float:
        figure = self.figure(response) or 0
        return self.value / max(figure, 1e-12) if self.is_upper else figure / self.value


def _limits(analysis: Analysis) -> Iterator[_Limit]:
    application, at_rest = analysis.application, analysis.places
    if limit := application.max_deflection_um:
        name, places = Text("Deflection at rest"), at_rest
        if application.deflection_in_motion:
            name, places = Text("Deflection in motion"), analysis.places_in_motion
        yield _Limit(name, "µm", limit, lambda response: response.distance_um, places, is_upper=True)
    if limit := application.min_stiffness_n_per_um:
        yield _Limit(Text("Stiffness"), "N/µm", limit, lambda response: response.least_n_per_um, at_rest)
    if limit := application.min_frequency_hz:
        carrying = {rest.move for rest in application.moves_at_rest if rest.masses}
        places = [place for place in at_rest if place.move in carrying] or at_rest
        yield _Limit(Text("Natural frequency"), "Hz", limit, lambda response: response.frequency_hz, places)


def stiffness_check(guide: Article, application: Application, analysis: Analysis | None) -> Check:
    limits = list(_limits(analysis)) if analysis and analysis.contacts.size_known else []
    if not application.has_load:
        findings = [Finding(APPROVAL, Text("Stiffness depends on the load. Enter it."))]
    elif not (analysis and limits and all(limit.places for limit in limits)):
        text = Text("The stiffness of this set is not known; ask {maker}.", maker=guide.series.maker.code)
        findings = [Finding(APPROVAL, text, headline=Text("The stiffness of this set is not known"))]
    else:
        findings = list(_findings(analysis, limits))
        if application.has_structure:
            findings = _with_the_slide(analysis, findings)
    rule = _ELASTIC_RULE if analysis and analysis.is_elastic else _RULE
    return Check.from_findings("stiffness", findings, rule, OWN_RULE)


def _with_the_slide(analysis: Analysis, findings: list[Finding]) -> list[Finding]:
    """Only a miss on the contacts alone fails."""
    rigid = analysis.with_structure(None)
    if failures := [finding for finding in _findings(rigid, list(_limits(rigid))) if finding.status == FAIL]:
        return failures
    if analysis.is_elastic:
        return findings
    text = Text("The section of these rails is not printed, so the slide's share of the softness is unknown.")
    return [*findings, Finding(APPROVAL, text, headline=Text("The stiffness with this slide is not known"))]


def _findings(analysis: Analysis, limits: list[_Limit]) -> Iterator[Finding]:
    places = [*analysis.places, *(place for limit in limits for place in limit.places)]
    if lifted := next((place for place in places if place.response.lifts_off), None):
        yield Finding(
            APPROVAL,
            Text(
                "The load lifts rows of elements off {where}, so the stiffness there is unknown.",
                where=_where(lifted),
            ),
            advice=Text("Raise the preload, or choose a larger set."),
            headline=Text("The load lifts elements off, so the stiffness is unknown"),
        )
    for limit in limits:
        held = [place for place in limit.places if not place.response.lifts_off]
        if any(limit.figure(place.response) is None for place in held):
            yield Finding(APPROVAL, _unknown(limit, analysis.application))
        elif held and ((finding := _against(limit, held, analysis)).status > NOTE or not lifted):
            yield finding


def _against(limit: _Limit, places: list[Place], analysis: Analysis) -> Finding:
    worst = min(places, key=lambda place: limit.margin(place.response))
    figure, margin = limit.figure(worst.response) or 0, limit.margin(worst.response)
    missed, worse_way = exceeds(1, margin), 1 if limit.is_upper else -1
    # Two digits, rounded so that a miss never reads as the limit, nor a pass as a miss.
    shown = two_digits(figure, worse_way if missed else 0)
    if not missed and exceeds(worse_way * shown, worse_way * limit.value):
        shown = limit.value
    words = {
        "name": limit.name,
        "figure": Quantity(shown, limit.unit),
        "limit": Quantity(limit.value, limit.unit, 3),
        "where": _where(worst),
    }
    if missed and analysis.is_elastic:
        return Finding(
            APPROVAL,
            Text("{name} {figure} {where} misses the {limit} asked for, with this slide.", **words),
            margin,
            Text("Choose a thicker or stiffer slide, or set the rails closer together."),
            headline=Text("{name} {figure} misses the {limit} asked for", **words),
        )
    if missed:
        return Finding(
            FAIL,
            Text("{name} {figure} {where} misses the {limit} asked for, on the contacts alone.", **words),
            margin,
            Text("Choose a larger or longer set, or more preload."),
            headline=Text("{name} {figure} misses the {limit} asked for", **words),
        )
    said: list[Words] = [
        Text("{name} {figure} {where} meets the {limit} asked for.", **words),
        Text("That counts the contacts and a plain slide: joints and base make the machine softer.")
        if analysis.is_elastic
        else Text("That counts the contacts alone: the machine will be softer."),
    ]
    headline = Text("{name} {figure} meets the {limit} asked for", **words)
    if limit.is_upper and exceeds(moving_um := analysis.deflection_moving_um or 0, limit.value):
        moving = Quantity(two_digits(moving_um, 1), "µm")
        said.append(Text("In motion the deflection reaches {moving}.", moving=moving))
        headline = Text("Deflection {figure} at rest, but {moving} in motion", moving=moving, **words)
    return Finding(NOTE, Joined(said), margin, headline=headline)


def _unknown(limit: _Limit, application: Application) -> Words:
    if limit.unit == "Hz" and not application.masses:
        return Text("The natural frequency needs the moving mass. Describe the application.")
    return Text("{name} at this point needs the rail distance.", name=limit.name)


def _where(place: Place) -> Words:
    is_warm_or_cold = place.state and place.state.name != "assembly"
    return (
        Joined([_along_the_stroke(place), place.state.in_words])
        if place.state and is_warm_or_cold
        else _along_the_stroke(place)
    )


def _along_the_stroke(place: Place) -> Words:
    if place.on_a_ramp:
        return Text("on a ramp of move {move}", move=place.move)
    if abs(place.travel) < 1e-9:
        return Text("at mid-stroke in move {move}", move=place.move)
    return Text(
        "at {share} of the stroke in move {move}",
        share=Quantity(100 * place.travel + 50, "%", 0),
        move=place.move,
    )
