"""Inputs that are each valid, but cannot hold together. Each fault names the field to correct."""

import math
from collections.abc import Iterator

from configurator.mechanics import loads, moves
from configurator.model.application import Application
from configurator.model.verdicts import exceeds
from configurator.notation import quantities as q
from configurator.notation.text import Joined, Quantity, Text, Words

Fault = tuple[str, Words]


def faults(application: Application) -> Iterator[Fault]:
    yield from _gravity(application)
    yield from _temperatures(application)
    yield from _table(application) if application.moves else _cycles(application)
    known = [leg.number for leg in application.legs]
    for row, numbers in application.during.items():
        if missing := sorted(numbers.difference(known)):
            text = Text(
                "There is no move {number}. The cycle has {known}.",
                number=missing[0],
                known=Joined(known, ", "),
            )
            yield f"{row}_moves", text


def _gravity(application: Application) -> Iterator[Fault]:
    if application.orientation == "horizontal":
        return
    if math.dist(application.down, loads.DOWN[application.orientation]) > 1e-9:
        incline = loads.ANGLES[application.orientation][0]
        name = "tilt" if application.incline_deg in (None, incline) else "incline"
        yield name, Text("This contradicts the orientation. Give one or the other.")


def _temperatures(application: Application) -> Iterator[Fault]:
    if (
        application.temperature_min_c is not None
        and application.temperature_min_c > application.temperature_c
    ):
        text = Text(
            "This is above the temperature, {warmest:°C}, which is the warm end. Change one of them.",
            warmest=application.temperature_c,
        )
        yield "temperature_min", text
    if min(application.temperatures_c) < -273.15:
        yield "slide_warmer", Text("The slide would be colder than absolute zero.")


def _cycles(application: Application) -> Iterator[Fault]:
    speed, acceleration = application.implied_motion
    if not (speed and acceleration):
        return
    # A harder start leaves time for softer braking: 1/a + 1/d must not exceed 2/amin.
    start = max(application.acceleration_m_per_s2 or 0, acceleration)
    for name, value, least, unit in (
        ("speed", None if application.speed_is_mean else application.speed_m_per_s, speed, "m/s"),
        ("acceleration", application.acceleration_m_per_s2, acceleration, "m/s²"),
        ("deceleration", application.deceleration_m_per_s2, 1 / (2 / acceleration - 1 / start), "m/s²"),
    ):
        if value and exceeds(least, value):
            text = Text(
                "{cycles} cycles a minute over this stroke need at least {least}.",
                cycles=application.cycles_per_min,
                least=Quantity(q.rounded_up(least), unit, 6 if least < 0.1 else 3),
            )
            yield name, text


def _table(application: Application) -> Iterator[Fault]:
    legs = application.legs
    farthest_mm = max(leg.end_mm for leg in legs)
    if not any(leg.length_mm for leg in legs):
        yield f"move{legs[0].number}_to", Text("At least one move must go somewhere.")
    elif exceeds(farthest_mm, application.stroke_mm or 0):
        yield (
            "stroke",
            Text("The moves reach {position:mm}. Enter at least that, or nothing.", position=farthest_mm),
        )
    elif cycles := application.cycles_per_min:
        busy_s = moves.busy_s(legs)
        if exceeds(busy_s, 60 / cycles) or any(leg.time_s is None for leg in legs):
            text = Text(
                "The moves and dwells take {busy:s}, but a cycle has only {time:s}.",
                busy=busy_s,
                time=60 / cycles,
            )
            yield "cycles", text
