"""A cage guide over its whole cycle, with preload: the loads that go into the maker's formulas.

Travel is measured from mid-stroke as a share of the stroke, so it runs from −½ to ½.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from configurator.mechanics.contacts import Array, Elements, Equilibrium, solve
from configurator.mechanics.loads import Duty
from configurator.mechanics.motion import Stretch

POINTS_PER_PHASE = 8
# Contacts times load cases that are solved at once. The solver holds about ten arrays of this size.
_MOST_AT_ONCE = 100_000
_INNER_RAILS = np.array([-1.0, 1, 1, 1, -1])  # a slide on the inner rails feels Fy and Mz mirrored


def about_the_cage(duty: Duty, offsets_mm: Array) -> Array:
    """w for each of these distances between the slide's centre and the cage's."""
    riding_fy, riding_fz = duty.riding
    return np.asarray(duty.wrench[1:] + np.outer(offsets_mm, [0, 0, 0, -riding_fz, riding_fy]))


class Cases(NamedTuple):
    """The distinct load cases of a cycle. They do not depend on the guide."""

    at_mid_stroke: Array  # w
    per_shift: Array  # what each mm of shift at the stroke's end adds to it
    weights: Array  # shares of the distance
    peaks: Array  # 1 for the ends of a move, which count for the static safety
    places: list[tuple[int, float]]  # the duty and the travel

    @classmethod
    def from_cycle(cls, duties: Sequence[Duty], stretches: Sequence[Stretch]) -> "Cases":
        found: dict[tuple[float, ...], list] = {}
        for index, (duty, stretch) in enumerate(zip(duties, stretches, strict=True)):
            (riding_fy, riding_fz), length = duty.riding, stretch.end - stretch.start
            points = [(end, 0.0, 1) for end in stretch.move_ends]
            if length:
                shares = ((point + 0.5) / POINTS_PER_PHASE for point in range(POINTS_PER_PHASE))
                points += [(round(stretch.start + share * length, 12), abs(length), 0) for share in shares]
            for travel, weight, peak in points:
                key = (*duty.wrench[1:], 0, 0, 0, -2 * travel * riding_fz, 2 * travel * riding_fy)
                entry = found.setdefault(key, [0.0, 0, (index, travel)])
                entry[0] += weight
                if peak and not entry[1]:
                    entry[1:] = 1, (index, travel)
        loads = np.array(list(found), float)
        weights, peaks, places = zip(*found.values(), strict=True)
        shares = np.array(weights) / (sum(weights) or 1)
        return cls(loads[:, :5], loads[:, 5:], shares, np.array(peaks, float), list(places))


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

    def solved(self, loads: Array, preloads_n: Array) -> Equilibrium:
        """Each line of `loads` with its own preload."""
        return solve(
            self.elements, loads / self.elements.arms_mm(self.rail_distance_mm), preloads_n, self.taper_mm
        )

    def equilibrium(
        self, loads: Array, preloads_n: Sequence[float], variants: Sequence[Variant]
    ) -> Equilibrium:
        """For each preload, each variant and each line of `loads`, in that order."""
        loads = loads / self.elements.arms_mm(self.rail_distance_mm)
        if len(preloads_n) == len(variants) == 1 and not variants[0].inner_rails:
            return solve(self.elements, loads, preloads_n[0], variants[0].taper_mm)
        once = [loads * _INNER_RAILS if variant.inner_rails else loads for variant in variants]
        tapers_mm = np.repeat([variant.taper_mm for variant in variants] * len(preloads_n), len(loads))
        preloads = np.repeat(preloads_n, len(variants) * len(loads))
        return solve(self.elements, np.concatenate(once * len(preloads_n)), preloads, tapers_mm)


class Loads(NamedTuple):
    """Of the worse variant each, as loads on the set."""

    mean_n: float  # P
    max_n: float  # P0
    variant: Variant  # where P0 occurs
    duty: int
    travel: float
    pressing_n: float = 0  # the most that friction goes by


def equivalent_loads(
    mounting: Mounting, cases: Cases, preloads_n: Sequence[float], life_exponent: float
) -> list[Loads]:
    """For each preload: P0 = N · s · max Q, and P = N · s · (Σ b · Qm^(E·ε) / N)^(1/(E·ε)).

    Qm is a contact's mean over the distance, Qm^E = Σ Q^E · Δh / Σ Δh. A centred load without preload
    gives P = P0 = that load, as the catalogues have it.
    """
    elements, tried = mounting.elements, variants(cases, mounting.taper_mm)
    loads, power = (
        cases.at_mid_stroke + mounting.shift_mm * cases.per_shift,
        elements.exponent * life_exponent,
    )
    shape = len(preloads_n), len(tried), 4 * elements.number
    damage, pressing, highest = np.zeros(shape), np.zeros(len(preloads_n)), []
    count = max(1, _MOST_AT_ONCE // damage.size)
    for some in (slice(first, first + count) for first in range(0, len(loads), count)):
        state = mounting.equilibrium(loads[some], preloads_n, tried)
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
    loads = [
        about_the_cage(duty, 2 * mounting.shift_mm * np.array(stretch.move_ends))
        for duty, stretch in zip(duties, stretches, strict=True)
    ]
    tried = variants(cases, mounting.taper_mm)
    state = mounting.equilibrium(np.concatenate(loads), [preload_n], tried)
    return list(state.pressing_n.reshape(len(tried), len(duties), 2).max(axis=(0, 2)).tolist())
