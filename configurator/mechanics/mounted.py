"""A cage guide over its whole cycle, with preload: the loads that go into the maker's formulas.

Travel is measured from mid-stroke as a share of the stroke, so it runs from −½ to ½.
"""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss

from configurator.mechanics import slide as elastic
from configurator.mechanics.contacts import Array, Elements, Equilibrium, solve
from configurator.mechanics.loads import Duty
from configurator.mechanics.motion import Stretch
from configurator.mechanics.slide import Slide

POINTS_PER_PHASE = 8
# Contacts times load cases that are solved at once. The solver holds about ten arrays of this size.
_MOST_AT_ONCE = 100_000
MOST_ELASTIC_AT_ONCE = 120  # load cases, each of which has a few matrices of its own
_INNER_RAILS = np.array([-1.0, 1, 1, 1, -1])  # a slide on the inner rails feels Fy and Mz mirrored


def about_the_cage(duty: Duty, offsets_mm: Array) -> Array:
    """w for each of these distances between the slide's centre and the cage's."""
    riding_fy, riding_fz = duty.riding
    return np.asarray(duty.wrench[1:] + np.outer(offsets_mm, [0, 0, 0, -riding_fz, riding_fy]))


def _even_points(_length: float) -> list[tuple[float, float]]:
    return [((point + 0.5) / POINTS_PER_PHASE, 1) for point in range(POINTS_PER_PHASE)]


def _gauss_points(length: float) -> list[tuple[float, float]]:
    """As good as the even ones, with fewer: from two on a short ramp to five over the whole stroke."""
    return _gauss(1 + math.ceil(4 * abs(length) - 1e-9))


@cache
def _gauss(count: int) -> list[tuple[float, float]]:
    points, weights = leggauss(count)
    return list(zip(((points + 1) / 2).tolist(), weights.tolist(), strict=True))


class Cases(NamedTuple):
    """The distinct load cases of a cycle. They do not depend on the guide."""

    at_mid_stroke: Array  # w
    per_shift: Array  # what each mm of shift at the stroke's end adds to it
    weights: Array  # shares of the distance
    peaks: Array  # 1 for those that count for the static safety: under a rigid slide, the ends of a move
    places: list[tuple[int, float]]  # the duty and the travel

    @classmethod
    def from_cycle(
        cls, duties: Sequence[Duty], stretches: Sequence[Stretch], elastic: bool = False
    ) -> "Cases":
        """Under an `elastic` slide the place matters even where the loads are the same."""
        found: dict[tuple[float, ...], list] = {}
        for index, (duty, stretch) in enumerate(zip(duties, stretches, strict=True)):
            (riding_fy, riding_fz), length = duty.riding, stretch.end - stretch.start
            points = [(end, 0.0, 1) for end in stretch.move_ends]
            if length:
                points += [
                    (round(stretch.start + share * length, 12), abs(length) * weight, int(elastic))
                    for share, weight in (_gauss_points if elastic else _even_points)(length)
                ]
            for travel, weight, peak in points:
                key = (
                    *duty.wrench[1:],
                    0,
                    0,
                    0,
                    -2 * travel * riding_fz,
                    2 * travel * riding_fy,
                    elastic * travel,
                )
                entry = found.setdefault(key, [0.0, 0, (index, travel)])
                entry[0] += weight
                if peak and not entry[1]:
                    entry[1:] = 1, (index, travel)
        loads = np.array(list(found), float)
        weights, peaks, places = zip(*found.values(), strict=True)
        shares = np.array(weights) / (sum(weights) or 1)
        return cls(loads[:, :5], loads[:, 5:10], shares, np.array(peaks, float), list(places))


class Variant(NamedTuple):
    """What the inputs leave open: which rails the slide has, and which way the rails converge."""

    inner_rails: bool = False
    taper_mm: float = 0


def variants(cases: Cases, taper_mm: float) -> list[Variant]:
    """Those that are not mirror images of each other."""
    present = np.abs(cases.at_mid_stroke).sum(axis=0).tolist()
    sideways = present[0] or present[4] or cases.per_shift[:, 4].any()
    sides = (False, True) if sideways and (present[2] or taper_mm) else (False,)
    return [Variant(inner, taper) for inner in sides for taper in dict.fromkeys((taper_mm, -taper_mm))]


class Mounting(NamedTuple):
    elements: Elements
    rail_distance_mm: float | None
    shift_mm: float  # of the slide against the cage, at either end of the stroke
    taper_mm: float = 0
    slide: Slide | None = None  # a rigid one at the assembly temperature, if None

    def variants(self, cases: Cases) -> list[Variant]:
        if self.slide is None:
            return variants(cases, self.taper_mm)
        return [Variant(self.slide.inner_rails, mm) for mm in dict.fromkeys((self.taper_mm, -self.taper_mm))]

    def solved(self, loads: Array, preloads_n: Array, offsets_mm: Array | float = 0) -> Equilibrium:
        """Each line of `loads` with its own preload, and with the slide's centre that far from the cage's."""
        loads = loads / self.elements.arms_mm(self.rail_distance_mm)
        if self.slide is None:
            return solve(self.elements, loads, preloads_n, self.taper_mm)
        offsets_mm = np.zeros(len(loads)) + offsets_mm
        return elastic.solve(self.elements, self.slide, loads, offsets_mm, preloads_n, self.taper_mm, True)

    def equilibrium(
        self,
        loads: Array,
        preloads_n: Sequence[float],
        variants: Sequence[Variant],
        offsets_mm: Array | float = 0,
    ) -> Equilibrium:
        """For each preload, each variant and each line of `loads`, in that order."""
        loads = loads / self.elements.arms_mm(self.rail_distance_mm)
        if len(preloads_n) == len(variants) == 1 and not (variants[0].inner_rails or self.slide):
            return solve(self.elements, loads, preloads_n[0], variants[0].taper_mm)
        tapers_mm = np.repeat([variant.taper_mm for variant in variants] * len(preloads_n), len(loads))
        preloads = np.repeat(preloads_n, len(variants) * len(loads))
        if self.slide:
            times = len(preloads_n) * len(variants)
            offsets_mm = np.tile(np.zeros(len(loads)) + offsets_mm, times)
            return elastic.solve(
                self.elements, self.slide, np.tile(loads, (times, 1)), offsets_mm, preloads, tapers_mm
            )
        once = [loads * _INNER_RAILS if variant.inner_rails else loads for variant in variants]
        return solve(self.elements, np.concatenate(once * len(preloads_n)), preloads, tapers_mm)

    def preloads_left_n(self, preloads_n: Sequence[float]) -> list[float]:
        """What heat leaves of each: the mean lateral force on a cage, at mid-stroke and with no load."""
        if self.slide is None or not (self.slide.tightening_mm or self.slide.strain):
            return list(preloads_n)
        state = self.equilibrium(np.zeros((1, 5)), preloads_n, [Variant(self.slide.inner_rails)])
        return list((state.pressing_n / 2).round(6).tolist())


class Loads(NamedTuple):
    """Of the worse variant each, as loads on the set."""

    mean_n: float  # P
    max_n: float  # P0
    variant: Variant  # where P0 occurs
    duty: int
    travel: float
    pressing_n: float = 0  # the most that friction goes by


def worst_of(several: Sequence[Loads]) -> Loads:
    """Figure by figure."""
    return max(several, key=lambda loads: loads.max_n)._replace(
        mean_n=max(loads.mean_n for loads in several), pressing_n=max(loads.pressing_n for loads in several)
    )


def equivalent_loads(
    mounting: Mounting, cases: Cases, preloads_n: Sequence[float], life_exponent: float
) -> list[Loads]:
    """For each preload: P0 = N · s · max Q, and P = N · s · (Σ b · Qm^(E·ε) / N)^(1/(E·ε)).

    Qm is a contact's mean over the distance, Qm^E = Σ Q^E · Δh / Σ Δh. A centred load without preload
    gives P = P0 = that load, as the catalogues have it.
    """
    elements, tried = mounting.elements, mounting.variants(cases)
    loads, power = (
        cases.at_mid_stroke + mounting.shift_mm * cases.per_shift,
        elements.exponent * life_exponent,
    )
    shape = len(preloads_n), len(tried), 4 * elements.number
    damage, pressing, highest = np.zeros(shape), np.zeros(len(preloads_n)), []
    count, offsets_mm = max(1, _MOST_AT_ONCE // damage.size), np.zeros(len(loads))
    if mounting.slide:
        count = min(count, max(1, MOST_ELASTIC_AT_ONCE // (len(preloads_n) * len(tried))))
        offsets_mm = 2 * mounting.shift_mm * np.array([travel for _duty, travel in cases.places])
    for some in (slice(first, first + count) for first in range(0, len(loads), count)):
        state = mounting.equilibrium(loads[some], preloads_n, tried, offsets_mm[some])
        compression = state.compression_mm.reshape(*shape[:2], -1, shape[2])
        highest.append(np.maximum(compression.max(axis=3), 0) * cases.peaks[some])
        # Twice as quick as a power, and an open contact still comes to nothing.
        damage += cases.weights[some] @ np.exp(power * np.log(np.maximum(compression, 1e-30)))
        at_ends = np.maximum(compression[:, :, cases.peaks[some] > 0], 0)
        pressing = np.maximum(pressing, (at_ends**elements.exponent).sum(axis=3).max(axis=(1, 2), initial=0))
    peaks = np.concatenate(highest, axis=2).reshape(len(preloads_n), -1)
    summed = (damage**elements.dispersion).sum(axis=2).max(axis=1) / (2 * elements.number)
    pressing /= 2 * elements.number
    factor, found = elements.share * elements.stiffness, []
    for total, row, pressed in zip(summed.tolist(), peaks, pressing.tolist(), strict=True):
        worst = int(row.argmax())
        variant, case = divmod(worst, len(cases.weights))
        mean_n = factor * total ** (1 / (life_exponent * elements.dispersion))
        max_n = factor * float(row[worst]) ** elements.exponent
        found.append(Loads(mean_n, max_n, tried[variant], *cases.places[case], factor * pressed))
    return found


def pressing_by_phase_n(
    mounting: Mounting, cases: Cases, duties: Sequence[Duty], stretches: Sequence[Stretch], preload_n: float
) -> list[float]:
    """What friction goes by in each phase, at the worse end of its move and in the worse variant."""
    offsets_mm = 2 * mounting.shift_mm * np.array([stretch.move_ends for stretch in stretches])
    loads = [about_the_cage(duty, ends) for duty, ends in zip(duties, offsets_mm, strict=True)]
    tried = mounting.variants(cases)
    state = mounting.equilibrium(np.concatenate(loads), [preload_n], tried, offsets_mm.ravel())
    return list(state.pressing_n.reshape(len(tried), len(duties), 2).max(axis=(0, 2)).tolist())
