"""A cycle of moves, each from rest to rest, with what is missing taken from what is given.

Lengths are in mm, speeds in m/s, accelerations in m/s² and times in s. H is a move's length and T its time.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from configurator.mechanics.motion import Phase, Stretch, cycle

MEAN_SPEED_WITHIN = 0.1
# What the missing figures of a move are taken from.
Basis = Literal["", "speed", "speed and time", "time", "acceleration"]


class Move(NamedTuple):
    """As it is given. It ends at `to_mm` from the stroke's −x end."""

    to_mm: float
    speed: float | None = None
    acceleration: float | None = None
    dwell_s: float = 0


class Leg(NamedTuple):
    """A move, completed."""

    number: int
    start_mm: float
    end_mm: float
    speed: float | None = None
    acceleration: float | None = None
    deceleration: float | None = None
    dwell_s: float = 0
    allowed_s: float | None = None  # T, where the cycles set it
    basis: Basis = ""

    @property
    def length_mm(self) -> float:
        return abs(self.end_mm - self.start_mm)

    @property
    def speed_assumed(self) -> bool:
        return self.basis in ("time", "acceleration")

    @property
    def acceleration_assumed(self) -> bool:
        return self.basis in ("speed", "speed and time", "time")

    @property
    def certain_speed(self) -> float:
        """What the slide reaches whatever was assumed: the speed given, or the mean H / T."""
        mean = self.length_mm / 1000 / self.allowed_s if self.allowed_s else 0
        return mean if self.speed_assumed else self.speed or 0

    @property
    def reached_speed(self) -> float | None:
        """Less than the speed given, where the move is too short for that."""
        if not (self.speed and self.acceleration and self.length_mm):
            return self.speed
        return self.acceleration * self.duration_s(self.phases[0])

    @property
    def phases(self) -> tuple[Phase, ...]:
        if not self.length_mm:
            return (Phase("run", True, 0.0, 0.0),)
        both_ways = cycle(self.length_mm, self.speed, self.acceleration, self.deceleration)
        return tuple(phase for phase in both_ways if phase.outward == (self.end_mm > self.start_mm))

    def duration_s(self, phase: Phase) -> float:
        if along := abs(phase.acceleration_m_per_s2):
            return math.sqrt(phase.distance_mm / 500 / along)
        return phase.distance_mm / 1000 / self.speed if self.speed else 0

    @property
    def time_s(self) -> float | None:
        return sum(map(self.duration_s, self.phases)) if self.speed or not self.length_mm else None

    def completed(self, allowed_s: float | None) -> "Leg":
        """
        >>> Leg(1, 0, 400, speed=2).completed(15).acceleration
        10.0
        >>> round(Leg(1, 0, 100, speed=0.3).completed(0.5).acceleration, 9)
        1.8
        """
        length_m, speed = self.length_mm / 1000, self.speed
        up, down = self.acceleration or self.deceleration, self.deceleration or self.acceleration
        leg = self._replace(acceleration=up, deceleration=down, allowed_s=allowed_s)
        if not length_m:
            return Leg(self.number, self.start_mm, self.end_mm, dwell_s=self.dwell_s)
        if up and down:
            peak = math.sqrt(2 * up * down / (up + down) * length_m)
            return leg if speed else leg._replace(speed=peak, basis="acceleration")
        basis: Basis
        if allowed_s and (not speed or is_mean_speed(speed, self.length_mm, allowed_s)):
            speed, up, basis = 2 * length_m / allowed_s, 4 * length_m / allowed_s**2, "time"
        elif speed and allowed_s and length_m / allowed_s < speed < 2 * length_m / allowed_s:
            up, basis = speed / (allowed_s - length_m / speed), "speed and time"
        elif speed:
            up, basis = speed**2 / length_m, "speed"
        else:
            return leg
        return leg._replace(speed=speed, acceleration=up, deceleration=up, basis=basis)


def is_mean_speed(speed: float, length_mm: float, time_s: float) -> bool:
    """So near to H / T, it can only be meant as that: as a peak it would take ramps without bound."""
    return abs(speed * time_s * 1000 / length_mm - 1) <= MEAN_SPEED_WITHIN + 1e-9


def out_and_back(
    stroke_mm: float,
    speed: float | None,
    acceleration: float | None,
    deceleration: float | None,
    cycles_per_min: float | None,
) -> tuple[Leg, ...]:
    out = Leg(1, 0, stroke_mm, speed, acceleration, deceleration).completed(
        cycles_per_min and 30 / cycles_per_min
    )
    return out, out._replace(number=2, start_mm=stroke_mm, end_mm=0)


def of_table(
    moves: Mapping[int, Move],
    start_mm: float,
    usual: Move,
    deceleration: float | None,
    cycles_per_min: float | None,
) -> tuple[Leg, ...]:
    """One more move returns to the start. Those without speed or acceleration share the time that is left."""
    listed = dict(sorted(moves.items()))
    if listed[max(listed)].to_mm != start_mm:
        listed[max(listed) + 1] = Move(start_mm)
    legs, at_mm = [], start_mm
    for number, move in listed.items():
        speed, acceleration = move.speed or usual.speed, move.acceleration or usual.acceleration
        legs.append(
            Leg(number, at_mm, move.to_mm, speed, acceleration, deceleration, move.dwell_s).completed(None)
        )
        at_mm = move.to_mm
    if cycles_per_min and all(leg.time_s is not None for leg in legs) and busy_s(legs) > 60 / cycles_per_min:
        return _hurried(legs, 60 / cycles_per_min)
    untimed_mm = sum(leg.length_mm for leg in legs if leg.time_s is None)
    if not (cycles_per_min and untimed_mm) or (left_s := 60 / cycles_per_min - busy_s(legs)) <= 0:
        return tuple(legs)
    return tuple(
        leg.completed(left_s * leg.length_mm / untimed_mm) if leg.time_s is None else leg for leg in legs
    )


def _hurried(legs: list[Leg], cycle_s: float) -> tuple[Leg, ...]:
    """Ramps that were only assumed become as steep as the cycle's time needs, as they do out and back."""
    free_s = {leg.number: leg.time_s or 0 for leg in legs if leg.basis == "speed"}
    left_s = cycle_s - busy_s(legs) + sum(free_s.values())
    if left_s <= 0:
        return tuple(legs)
    return tuple(
        leg._replace(acceleration=None, deceleration=None, basis="").completed(
            left_s * free_s[leg.number] / sum(free_s.values())
        )
        if leg.number in free_s
        else leg
        for leg in legs
    )


def busy_s(legs: "list[Leg] | tuple[Leg, ...]") -> float:
    """Of the dwells, and of the moves whose time is known."""
    return sum((leg.time_s or 0) + leg.dwell_s for leg in legs)


def least_peak_speed(legs: Sequence[Leg], cycle_s: float, acceleration_limit: float | None = None) -> float:
    """The lowest peak with which the moves that have no speed still make the cycle.

    A move of length H that ramps at a and has the time T peaks at v = (aT − √(a²T² − 4aH)) / 2 or more. Its
    a is the one entered, or else the limit. A limit that cannot make the move at all says nothing about its
    speed, so the mean H / T is then all that is certain.

    >>> round(60 * least_peak_speed(out_and_back(80, None, 25, None, 265), 60 / 265), 1)
    81.9
    """
    free = [leg for leg in legs if leg.speed_assumed]
    ramps = [(leg.length_mm / 1000, _steepest_ramp(leg, acceleration_limit)) for leg in free]
    left_s = cycle_s - sum(leg.dwell_s + _least_time_s(leg) for leg in legs)
    peaks = [_common_peak(ramps, left_s)]
    peaks += [
        _common_peak([ramp], leg.allowed_s) for leg, ramp in zip(free, ramps, strict=True) if leg.allowed_s
    ]
    return max(peaks)


def _steepest_ramp(leg: Leg, limit: float | None) -> float:
    """Ramps of a and d take as long as two of 2ad / (a + d)."""
    up, down = leg.acceleration or 0, leg.deceleration or 0
    if not leg.acceleration_assumed:
        return 2 * up * down / (up + down)
    return limit if limit and limit >= up * (1 - 1e-9) else math.inf


def _least_time_s(leg: Leg) -> float:
    """Of a move whose speed is given. Ramps that are only assumed could be steeper."""
    if leg.speed_assumed or not leg.speed:
        return 0
    return leg.length_mm / 1000 / leg.speed if leg.acceleration_assumed else leg.time_s or 0


def _common_peak(ramps: Sequence[tuple[float, float]], time_s: float) -> float:
    """Solves Σ (H / v + v / a) = T for the moves (H, a). One too short to reach v takes 2 √(H / a)."""
    running = sorted(ramps, key=math.prod)
    while running and time_s > 0:
        length_m, slowness = sum(h for h, _a in running), sum(1 / a for _h, a in running)
        peak = 2 * length_m / (time_s + math.sqrt(max(0, time_s**2 - 4 * length_m * slowness)))
        shortest_m, acceleration = running.pop(0)
        if peak**2 <= shortest_m * acceleration or not running:
            return min(peak, math.sqrt(shortest_m * acceleration))
        time_s -= 2 * math.sqrt(shortest_m / acceleration)
    return 0


def stretches(legs: tuple[Leg, ...], stroke_mm: float) -> tuple[Stretch, ...]:
    """One for each phase of each leg."""
    found = []
    for leg in legs:
        at, last = ends = leg.start_mm / stroke_mm - 0.5, leg.end_mm / stroke_mm - 0.5
        for phase in leg.phases:
            end = at + math.copysign(phase.distance_mm / stroke_mm, last - ends[0])
            found.append(Stretch(leg.number, at, end, ends, leg.acceleration_assumed))
            at = end
    return tuple(found)
