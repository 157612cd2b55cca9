"""What was assumed about the motion, and whether it can happen."""

from collections.abc import Iterator
from typing import NamedTuple

from configurator.mechanics.moves import Leg
from configurator.model.application import Application
from configurator.model.verdicts import APPROVAL, NOTE, OWN_RULE, PASS, Check, Finding, exceeds
from configurator.notation.digits import Estimate
from configurator.notation.text import Quantity, Text, Words

_RULE = Text("Every move goes from rest to rest, and fits into its time")
_HEADLINES = {
    "acceleration": Text("The acceleration is taken as {value}"),
    "speed": Text("The peak speed is taken as {value}"),
    "cycles": Text("Rated without further standstill, at {value}"),
}


class Assumption(NamedTuple):
    parameter: str
    value: float
    unit: str
    message: Words


def assumptions(application: Application) -> Iterator[Assumption]:
    table, legs = bool(application.moves), application.legs
    if table and application.stroke_mm:
        farthest_mm = max(leg.end_mm for leg in legs)
        if legs[-1].number not in application.moves:
            text = Text("Move {number} returns to the start.", number=legs[-1].number)
            yield Assumption(f"move{legs[-1].number}_to", legs[-1].end_mm, "mm", text)
        if application.stroke_assumed:
            yield Assumption(
                "stroke",
                farthest_mm,
                "mm",
                Text("The stroke is the farthest position, {value:mm}.", value=farthest_mm),
            )
    for leg in legs if table else legs[:1]:
        for found in _of_leg(leg, application):
            if table:
                text = Text("Move {number}: {what}", number=leg.number, what=found.message)
                found = found._replace(parameter=f"move{leg.number}_{found.parameter}", message=text)
            yield found
    if not application.cycles_per_min and (cycles := application.cycle_rate_per_min):
        text = Text("With no further standstill that makes {value} cycles a minute.", value=cycles)
        yield Assumption("cycles", cycles, "/min", text)


def _of_leg(leg: Leg, application: Application) -> Iterator[Assumption]:
    if leg.acceleration_assumed and leg.acceleration:
        text = Text("The acceleration is taken as {value:m/s²}, the least possible.", value=leg.acceleration)
        yield Assumption("acceleration", leg.acceleration, "m/s²", text)
    if leg.speed_assumed and leg.speed:
        text = Text("The ramps are taken to meet, at a peak of {value:m/s}.", value=leg.speed)
        if application.speed_is_mean:
            text = Text(
                "The speed given is the mean of these cycles, so the peak is taken as {value:m/s}.",
                value=leg.speed,
            )
        yield Assumption("speed", leg.speed, "m/s", text)


def _headline(assumed: Assumption) -> Text:
    if text := _HEADLINES.get(assumed.parameter):
        return Text(text.template, value=Estimate(assumed.value, assumed.unit))
    return Text("Parts of the moves are assumed")


def motion_check(application: Application) -> Check | None:
    findings = [
        Finding(NOTE, assumed.message, headline=_headline(assumed)) for assumed in assumptions(application)
    ]
    if slow := next(
        (leg for leg in application.legs if exceeds(leg.speed or 0, 1.01 * (leg.reached_speed or 0))), None
    ):
        text = Text(
            "Move {number} is too short to reach {speed:m/s}, and peaks at {peak:m/s}. "
            "Speed limit and load factor still go by the speed entered.",
            number=slow.number,
            speed=slow.speed,
            peak=slow.reached_speed,
        )
        headline = Text("Move {number} is too short to reach its speed", number=slow.number)
        findings.append(Finding(NOTE, text, headline=headline))
    leg = application.legs[0]
    if not application.moves and leg.allowed_s and (time_s := leg.time_s):
        figures = {"needed": Quantity(time_s, "s"), "allowed": Quantity(leg.allowed_s, "s")}
        if exceeds(time_s, leg.allowed_s):
            text = Text(
                "This motion cannot happen: a stroke takes {needed} and has {allowed}. "
                "Raise the speed or the acceleration, or lower the cycles.",
                **figures,
            )
            headline = Text("A stroke takes {needed}, but has only {allowed}", **figures)
            findings.append(Finding(APPROVAL, text, headline=headline))
        else:
            findings.append(Finding(PASS, Text("A stroke takes {needed} and has {allowed}.", **figures)))
    return Check.from_findings("motion", findings, _RULE, OWN_RULE) if findings else None
