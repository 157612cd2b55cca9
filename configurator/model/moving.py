"""How the slide moves: the inputs completed to one motion."""

from dataclasses import replace
from functools import cached_property
from typing import Self

from configurator.mechanics import motion, moves
from configurator.mechanics.moves import Leg, Move
from configurator.model.inputs import Inputs


class Moving(Inputs):
    @cached_property
    def legs(self) -> tuple[Leg, ...]:
        """The one motion that every check goes by."""
        speed, up, down = self.speed_m_per_s, self.acceleration_m_per_s2, self.deceleration_m_per_s2
        if self.moves:
            return moves.of_table(self.moves, self.start_mm, Move(0, speed, up), down, self.cycles_per_min)
        if self.stroke_mm:
            return moves.out_and_back(self.stroke_mm, speed, up, down, self.cycles_per_min)
        # Without a stroke nothing is assumed, and the ramps share the way: the worst case.
        return Leg(1, 0, 1, None, up, down), Leg(2, 1, 0, None, up, down)

    @cached_property
    def phases(self) -> tuple[motion.Phase, ...]:
        return tuple(phase for leg in self.legs for phase in leg.phases)

    @cached_property
    def stretches(self) -> tuple[motion.Stretch, ...]:
        return moves.stretches(self.legs, self.stroke_mm or 1.0)

    @property
    def span_mm(self) -> float | None:
        """The part of the stroke that is used."""
        ends_mm = [leg.end_mm for leg in self.legs]
        return max(ends_mm) - min(ends_mm) if self.moves else self.stroke_mm

    @cached_property
    def cycle_km(self) -> float | None:
        return sum(leg.length_mm for leg in self.legs) / 1e6 if self.stroke_mm else None

    @cached_property
    def cycle_rate_per_min(self) -> float | None:
        """As given, or else what the moves and their dwells allow."""
        timed = (self.moves or self.speed_m_per_s) and all(leg.time_s is not None for leg in self.legs)
        busy_s = moves.busy_s(self.legs) if timed else 0
        return self.cycles_per_min or (60 / busy_s if busy_s else None)

    @property
    def km_per_hour(self) -> float | None:
        return (
            self.cycle_km * self.cycle_rate_per_min * 60
            if self.cycle_km and self.cycle_rate_per_min
            else None
        )

    @cached_property
    def implied_motion(self) -> tuple[float, float] | tuple[None, None]:
        """The least speed and acceleration that the cycles need, out and back."""
        if self.stroke_mm and self.cycles_per_min and not self.moves:
            return motion.least_motion(self.stroke_mm, self.cycles_per_min)
        return None, None

    @property
    def speed_is_mean(self) -> bool:
        return bool(self.speed_m_per_s and not self.moves and self.legs[0].basis == "time")

    @cached_property
    def certain_speed_m_per_s(self) -> float | None:
        return self.least_peak_speed_m_per_s(acceleration_limit=None)

    def least_peak_speed_m_per_s(self, acceleration_limit: float | None) -> float | None:
        """What the slide must reach, whatever was assumed, on a guide that may accelerate this hard."""
        if not self.stroke_mm:
            return self.speed_m_per_s
        speed = max(leg.certain_speed for leg in self.legs)
        if self.cycles_per_min and self.unchecked_speed_m_per_s:
            speed = max(
                speed, moves.least_peak_speed(self.legs, 60 / self.cycles_per_min, acceleration_limit)
            )
        return speed or None

    @cached_property
    def unchecked_speed_m_per_s(self) -> float | None:
        """The highest speed that was only assumed."""
        return max((leg.speed or 0 for leg in self.legs if leg.speed_assumed), default=None)

    @cached_property
    def peak_speed_m_per_s(self) -> float | None:
        assumed = self.counts_assumed_speed and self.unchecked_speed_m_per_s
        return max(self.certain_speed_m_per_s or 0, assumed or 0) or None

    @cached_property
    def at_certain_speed(self) -> Self:
        return replace(self, counts_assumed_speed=False)

    @cached_property
    def peak_acceleration_m_per_s2(self) -> float | None:
        return max(leg.acceleration or 0 for leg in self.legs) or None

    @cached_property
    def highest_acceleration_m_per_s2(self) -> float | None:
        return max(abs(phase.acceleration_m_per_s2) for phase in self.phases) or None
