"""A cage guide as it will be mounted: the preload to set, and the life, safety and stiffness with it.

All of it is this project's estimate. docs/analysis.md gives the method and what it rests on.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from django.utils.functional import cached_property

from configurator.mechanics import mounted, stiffness
from configurator.mechanics.contacts import ConvergenceError, Elements
from configurator.mechanics.mounted import Loads, Mounting
from configurator.mechanics.stiffness import Pose, Response
from configurator.model.application import Application
from configurator.model.rating import NO_LOAD_N, Capacity
from configurator.model.verdicts import exceeds

PRELOAD_STEP_PCT = 0.5
TORQUE_SCATTER = 1.3  # a torque sets the preload no better than this
# Some preload can lower the peak of a moment by a tenth or so, but never by this much.
_HOPELESS = 0.7


class Preloading(NamedTuple):
    """How a set is preloaded. The percentages are of its rating, as its maker counts them."""

    n_per_pct: float  # the lateral force on one cage
    usual_pct: float  # what the maker's table comes to
    least_pct: float
    most_pct: float
    ncm_per_pct: float | None = None  # the set-screw torque


class Contacts(NamedTuple):
    """What a family tells the analysis."""

    elements: Elements
    preloading: Preloading
    shift_mm: float
    # Loads don't depend on the elements' size, but everything that is measured in µm does.
    size_known: bool = True


class Rated(NamedTuple):
    preload_pct: float
    loads: Loads
    static_safety: float
    life_km: float


class Place(NamedTuple):
    move: int
    travel: float  # from mid-stroke, as a share of the stroke
    response: Response


class Analysis:
    """Raises ConvergenceError. What only some readers need is worked out when they ask, and is None then."""

    def __init__(
        self, contacts: Contacts, application: Application, capacity: Capacity, required_safety: float
    ) -> None:
        self.contacts, self.application, self.capacity = contacts, application, capacity
        self.required_safety = required_safety
        taper_mm = (application.parallelism_um or 0) / 1000 if contacts.size_known else 0
        self.mounting = Mounting(contacts.elements, application.rail_distance_mm, contacts.shift_mm, taper_mm)
        (self.rated,) = self.at([application.preload_pct or contacts.preloading.usual_pct])
        self.at_usual: Rated | None = None  # set when the preload was lowered from it
        if not (application.preload_pct or self.suffices(self.rated)) and (lower := self._lower_preload()):
            self.at_usual, self.rated = self.rated, lower

    def at(self, preloads_pct: Sequence[float]) -> list[Rated]:
        capacity, preloads_n = self.capacity, [p * self.contacts.preloading.n_per_pct for p in preloads_pct]
        found = mounted.equivalent_loads(
            self.mounting, self.application.load_cases, preloads_n, capacity.exponent
        )
        return [self._rated(pct, loads) for pct, loads in zip(preloads_pct, found, strict=True)]

    def under(self, application: Application) -> Rated:
        """With the same preload, under the loads of a variation."""
        (loads,) = mounted.equivalent_loads(
            self.mounting, application.load_cases, [self.preload_n], self.capacity.exponent
        )
        return self._rated(self.preload_pct, loads)

    def with_more(self, load_n: float) -> Rated:
        loads = self.rated.loads
        return self._rated(
            self.preload_pct, loads._replace(mean_n=loads.mean_n + load_n, max_n=loads.max_n + load_n)
        )

    def _rated(self, preload_pct: float, loads: Loads) -> Rated:
        safety = self.capacity.c0_n * self.capacity.reduction / max(loads.max_n, NO_LOAD_N)
        return Rated(preload_pct, loads, safety, self.capacity.life_km(max(loads.mean_n, NO_LOAD_N)))

    def margin(self, rated: Rated) -> float:
        """By what factor the loads could grow."""
        life = (rated.life_km / self.application.required_life_km) ** (1 / self.capacity.exponent)
        return float(min(life, rated.static_safety / self.required_safety))

    def suffices(self, rated: Rated) -> bool:
        return not (
            exceeds(self.application.required_life_km, rated.life_km)
            or exceeds(self.required_safety, rated.static_safety)
        )

    def _lower_preload(self) -> Rated | None:
        """The highest step below the maker's table that meets both requirements."""
        preloading, loads = self.contacts.preloading, self.rated.loads
        highest = math.ceil(preloading.usual_pct / PRELOAD_STEP_PCT - 1e-9) - 1
        lowest = max(1, math.ceil(preloading.least_pct / PRELOAD_STEP_PCT - 1e-9))
        steps = []
        for pct in (step * PRELOAD_STEP_PCT for step in range(highest, lowest - 1, -1)):
            # The preload alone gives P0 = V, and P = V on twice the contacts. No load makes that less.
            alone_n = pct * preloading.n_per_pct
            mean_n = alone_n * 2 ** (1 / (self.capacity.exponent * self.contacts.elements.dispersion))
            if self.suffices(self._rated(pct, loads._replace(mean_n=mean_n, max_n=alone_n))):
                steps.append(pct)
        # Taking preload away can take no more than twice itself off the load.
        relief_n = 2 * (preloading.usual_pct - preloading.least_pct) * preloading.n_per_pct
        if not steps or self.margin(self.with_more(-relief_n)) < _HOPELESS:
            return None
        first, *rest = self.at(list(dict.fromkeys((steps[0], steps[-1]))))
        if self.suffices(first):
            return first
        between = steps[1:-1]
        if rest and self.suffices(found := rest[0]):
            while between:  # the steps that suffice lie side by side
                (tried,) = self.at([between[middle := len(between) // 2]])
                if self.suffices(tried):
                    found, between = tried, between[:middle]
                else:
                    between = between[middle + 1 :]
            return found
        if not between or self.margin(rest[0]) < _HOPELESS:
            return None
        return next(filter(self.suffices, self.at(between)), None)

    @property
    def preload_pct(self) -> float:
        return self.rated.preload_pct

    @property
    def preload_n(self) -> float:
        return self.preload_pct * self.contacts.preloading.n_per_pct

    @property
    def set_screw_torque_ncm(self) -> float | None:
        per_pct = self.contacts.preloading.ncm_per_pct
        return per_pct and per_pct * self.preload_pct

    @property
    def life_km(self) -> float:
        return self.rated.life_km

    @property
    def static_safety(self) -> float:
        return self.rated.static_safety

    @property
    def max_element_n(self) -> float:
        return self.rated.loads.max_n / self.contacts.elements.share

    @property
    def element_rating_n(self) -> float:
        """The load on one contact at which the static safety is 1."""
        return self.capacity.c0_n * self.capacity.reduction / self.contacts.elements.share

    @cached_property
    def life_if_tighter_km(self) -> float | None:
        try:
            return self.at([self.preload_pct * TORQUE_SCATTER])[0].life_km
        except ConvergenceError:
            return None

    @cached_property
    def response(self) -> Response | None:
        """At mid-stroke, at rest, with the loads of the first move."""
        return found[0] if (found := self.responses_at([self.preload_pct])) else None

    def responses_at(self, preloads_pct: Sequence[float]) -> list[Response]:
        first = next(iter(self.application.moves_at_rest))
        return self._responses([(first.move, 0, pct) for pct in preloads_pct], self.mounting)

    @cached_property
    def places(self) -> list[Place]:
        """Both ends and the middle of each move, with the rails out of parallel either way."""
        where = [
            (rest.move, travel, self.preload_pct)
            for rest in self.application.moves_at_rest
            for travel in dict.fromkeys((rest.ends[0], sum(rest.ends) / 2, rest.ends[1]))
        ]
        found = []
        for taper_mm in dict.fromkeys((self.mounting.taper_mm, -self.mounting.taper_mm)):
            if not (responses := self._responses(where, self.mounting._replace(taper_mm=taper_mm))):
                return []
            found += [Place(*place[:2], response) for place, response in zip(where, responses, strict=True)]
        return found

    def _responses(self, where: Sequence[tuple[int, float, float]], mounting: Mounting) -> list[Response]:
        """For each move, travel and preload. Nothing if the solver finds no equilibrium."""
        application, poses = self.application, []
        moves = {rest.move: rest for rest in application.moves_at_rest}
        for move, travel, preload_pct in where:
            offset_mm, rest = 2 * travel * mounting.shift_mm, moves[move]
            (loads,) = mounted.about_the_cage(rest.duty, np.array([offset_mm]))
            poses.append(
                Pose(loads, offset_mm, preload_pct * self.contacts.preloading.n_per_pct, rest.masses)
            )
        drive = application.drive_y_mm, application.drive_z_mm
        try:
            found = stiffness.responses(mounting, poses, application.point_mm, drive)
        except ConvergenceError:
            return []
        return found if self.contacts.size_known else [Response(response.lifts_off) for response in found]
