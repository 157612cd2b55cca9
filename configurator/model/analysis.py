"""A cage guide as it will be mounted: the preload to set, and the life, safety and stiffness with it.

All of it is this project's estimate. docs/analysis.md gives the method and what it rests on.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from typing import NamedTuple, Self

import numpy as np
from django.utils.functional import cached_property

from configurator.mechanics import mounted, stiffness
from configurator.mechanics.contacts import ConvergenceError
from configurator.mechanics.loads import Duty, Mass
from configurator.mechanics.mounted import Loads, Mounting
from configurator.mechanics.stiffness import Pose, Response
from configurator.model import preload_advice
from configurator.model.application import Application
from configurator.model.contacts import Contacts, InState, Rated, mount
from configurator.model.mountings import Mountings, cases_for
from configurator.model.rating import NO_LOAD_N, Capacity
from configurator.model.structure import State, Structure
from configurator.model.verdicts import APPROVAL, Check, Status, exceeds
from configurator.notation.digits import Life, Safety

TORQUE_SCATTER = 1.3  # a torque sets the preload no better than this; the catalogue's limit replaces it


class Place(NamedTuple):
    move: int
    travel: float  # from mid-stroke, as a share of the stroke
    response: Response
    on_a_ramp: bool = False
    state: State | None = None


class _Spot(NamedTuple):
    """Where, and under which loads, a response is wanted."""

    move: int
    travel: float
    duty: Duty
    masses: Sequence[Mass]
    preload_pct: float


class Analysis:
    """Raises ConvergenceError. What only some readers need is worked out when they ask, and is None then.

    It is rated at the preload that was asked for, or else at the one to advise. `run_checks` gives the checks
    that depend on the preload, so that the advice makes none of them worse.
    """

    def __init__(
        self,
        contacts: Contacts,
        application: Application,
        capacity: Capacity,
        required_safety: float,
        scatter: float = TORQUE_SCATTER,
        run_checks: "Callable[[Analysis], Iterable[Check]]" = lambda analysis: (),
        structure: Structure | None = None,
    ) -> None:
        self.contacts, self.application, self.capacity = contacts, application, capacity
        self.required_safety, self.scatter, self._run_checks = required_safety, scatter, run_checks
        self.mountings = mount(contacts, application, structure)
        self._solved: dict[float, Rated] = {}
        self._responded: dict[tuple[Mounting, _Spot], Response] = {}
        self._preload_pct = application.preload_pct or contacts.preloading.usual_pct
        if not application.preload_pct:  # become the advised copy, with whatever that has worked out
            vars(self).update(vars(self._as_advised()))
        (self.rated,) = self.at([self.preload_pct])

    def _as_advised(self) -> Self:
        preloading = self.contacts.preloading
        trial = preload_advice.Trial(self._margins, self._margin_unloaded, self._margin_at_best, self.keeps)
        if not self.is_elastic:  # most sets need both, and one batch costs little more than one of them
            self.at([preloading.usual_pct, preloading.usual_pct * self.scatter])
        highest_pct = preloading.most_pct if preloading.may_rise else 0
        holding_pct, safe_pct = preload_advice.advise(
            preloading.usual_pct, preloading.least_pct, highest_pct, self.scatter, trial
        )
        if holding_pct is None:
            return self
        holding = self._set_to(holding_pct)
        if safe_pct is None or safe_pct == holding_pct:
            return holding
        # If a check suffers here, it would further from the table's preload too.
        safe = self._set_to(safe_pct)
        return holding if safe._has_a_worse_check_than(holding) else safe

    def _set_to(self, preload_pct: float) -> Self:
        """A copy. It is made before anything is worked out that depends on the preload."""
        other = copy(self)
        other._preload_pct, (other.rated,) = preload_pct, self.at([preload_pct])
        return other

    def with_structure(self, structure: Structure | None) -> "Analysis":
        """The same guide at the same preload, built into something else. Nothing is rated until asked."""
        other = object.__new__(Analysis)
        kept = ("contacts", "application", "capacity", "required_safety", "scatter", "_preload_pct")
        vars(other).update({name: getattr(self, name) for name in kept}, _solved={}, _responded={})
        other.mountings = Mountings(self.mountings.rigid, structure, self.contacts.pair)
        return other

    @property
    def mounting(self) -> Mounting:
        return self.mountings.as_assembled

    @property
    def is_elastic(self) -> bool:
        return bool(self.mountings.states)

    @property
    def at_usual(self) -> Rated | None:
        """With the table's preload, if another one is advised."""
        usual_pct = self.contacts.preloading.usual_pct
        return (
            None if self.application.preload_pct or self.preload_pct == usual_pct else self.at([usual_pct])[0]
        )

    @property
    def is_raised(self) -> bool:
        """Whether more than the table's preload is advised."""
        return not self.application.preload_pct and self.preload_pct > self.contacts.preloading.usual_pct

    def keeps(self, preload_pct: float) -> bool:
        """Whether heat leaves enough of it in every state."""
        return self.mountings.loses(preload_pct * self.contacts.preloading.n_per_pct) is None

    def _has_a_worse_check_than(self, other: Self) -> bool:
        objections = [check for check in self.checks if check.status >= APPROVAL]
        before: Mapping[str, Status] = (
            {check.id: check.status for check in other.checks} if objections else {}
        )
        return any(check.status > before.get(check.id, Status.PASS) for check in objections)

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """Those that depend on the preload."""
        return tuple(self._run_checks(self))

    def _margins(self, preloads_pct: Sequence[float]) -> list[float]:
        return [max(self.margin(r), 1) if self.suffices(r) else self.margin(r) for r in self.at(preloads_pct)]

    def _margin_unloaded(self, preload_pct: float) -> float:
        """The preload alone gives P0 = V, and P = V on twice the contacts. No load makes that less."""
        alone_n = preload_pct * self.contacts.preloading.n_per_pct
        mean_n = alone_n * 2 ** (1 / (self.capacity.exponent * self.contacts.elements.dispersion))
        return self.margin(self._rated(preload_pct, Loads(mean_n, alone_n, mounted.Variant(), 0, 0)))

    def _margin_at_best(self) -> float:
        """Taking preload away can take no more than twice itself off the load."""
        preloading = self.contacts.preloading
        relief_n = 2 * (preloading.usual_pct - preloading.least_pct) * preloading.n_per_pct
        return self.margin(self.with_more(-relief_n))

    def at(self, preloads_pct: Sequence[float]) -> list[Rated]:
        if new := [pct for pct in dict.fromkeys(preloads_pct) if pct not in self._solved]:
            self._solved |= zip(new, self._solve(self.application, new), strict=True)
        return [self._solved[pct] for pct in preloads_pct]

    def _solve(self, application: Application, preloads_pct: Sequence[float]) -> list[Rated]:
        preloads_n = [pct * self.contacts.preloading.n_per_pct for pct in preloads_pct]
        mountings, exponent = self.mountings, self.capacity.exponent
        rigid = mounted.equivalent_loads(mountings.rigid, application.load_cases, preloads_n, exponent)
        if not mountings.states:
            return list(map(self._rated, preloads_pct, rigid))
        by_state = mountings.loads(application, preloads_n, exponent, mountings.states)
        return [
            self._rated(pct, mounted.worst_of([own, *states.values()]))._replace(
                states=self._in_states(states)
            )
            for pct, own, states in zip(preloads_pct, rigid, by_state, strict=True)
        ]

    def _in_states(self, loads: Mapping[State, Loads]) -> tuple[InState, ...]:
        return tuple(InState(state, *self._rated(0, own)[1:4]) for state, own in loads.items())

    def in_states(self, states: Sequence[State]) -> tuple[InState, ...]:
        """At any temperatures."""
        (loads,) = self.mountings.loads(self.application, [self.preload_n], self.capacity.exponent, states)
        return self._in_states(loads)

    def preload_left_n(self, state: State) -> float | None:
        """The mean lateral force on a cage, at mid-stroke and with no load."""
        try:
            return self.mountings.preload_left_n(state, self.preload_n)
        except ConvergenceError:
            return None

    def under(self, application: Application) -> Rated:
        """With the same preload, under the loads of a variation."""
        return self._solve(application, [self.preload_pct])[0]

    def with_more(self, load_n: float) -> Rated:
        loads = self.at([self.preload_pct])[0].loads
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

    def suffices(self, rated: Rated | InState) -> bool:
        return not (
            exceeds(self.application.required_life_km, rated.life_km)
            or exceeds(self.required_safety, rated.static_safety)
        )

    def shown_life(self, rated: Rated | InState) -> Life:
        return Life(rated.life_km, self.application.required_life_km, estimate=True)

    def shown_safety(self, rated: Rated | InState) -> Safety:
        return Safety(rated.static_safety, self.required_safety)

    @property
    def preload_pct(self) -> float:
        return self._preload_pct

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
        return (self.rated.least_safe or self.rated).loads.max_n / self.contacts.elements.share

    @property
    def element_rating_n(self) -> float:
        """The load on one contact at which the static safety is 1."""
        return self.capacity.c0_n * self.capacity.reduction / self.contacts.elements.share

    @cached_property
    def if_tighter(self) -> Rated | None:
        """With the most preload that its torque can easily give."""
        try:
            return self.at([self.preload_pct * self.scatter])[0]
        except ConvergenceError:
            return None

    @property
    def life_if_tighter_km(self) -> float | None:
        return self.if_tighter.life_km if self.if_tighter else None

    @cached_property
    def pressing_by_phase_n(self) -> list[float]:
        """What friction goes by."""
        application, cycle = self.application, (self.application.duties, self.application.stretches)
        try:
            found = [
                mounted.pressing_by_phase_n(
                    mounting, cases_for(mounting, application), *cycle, self.preload_n
                )
                for mounting in dict.fromkeys((self.mountings.rigid, *self.mountings.distinct))
            ]
            return [max(of_phase) for of_phase in zip(*found, strict=True)]
        except ConvergenceError:
            return [self.rated.loads.pressing_n] * len(application.duties)

    @cached_property
    def response(self) -> Response | None:
        """At mid-stroke, at rest, with the loads of the first move, as assembled."""
        return found[0] if (found := self.responses_at([self.preload_pct])) else None

    def responses_at(self, preloads_pct: Sequence[float]) -> list[Response]:
        first = next(iter(self.application.moves_at_rest))
        spots = [_Spot(first.move, 0, first.duty, first.masses, pct) for pct in preloads_pct]
        return self._responses(spots, self.mounting)

    @cached_property
    def places(self) -> list[Place]:
        """At rest, at both ends and the middle of each move, in each state."""
        return self._places(self._at_rest(), on_a_ramp=False)

    def _at_rest(self) -> list[_Spot]:
        return [
            _Spot(rest.move, travel, rest.duty, rest.masses, self.preload_pct)
            for rest in self.application.moves_at_rest
            for travel in dict.fromkeys((rest.ends[0], sum(rest.ends) / 2, rest.ends[1]))
        ]

    def _places(self, spots: Sequence[_Spot], on_a_ramp: bool) -> list[Place]:
        """All of them or none."""
        found: list[Place] = []
        for mounting, state in self.mountings.distinct.items():
            if not (responses := self._responses(spots, mounting)):
                return []
            found += (
                Place(*spot[:2], own, on_a_ramp, state) for spot, own in zip(spots, responses, strict=True)
            )
        return found

    @cached_property
    def places_in_motion(self) -> list[Place]:
        """Those at rest, and both ends of each ramp."""
        spots = [
            _Spot(stretch.move, travel, duty, (), self.preload_pct)
            for duty, stretch in zip(self.application.duties, self.application.stretches, strict=True)
            for travel in (stretch.start, stretch.end)
            if duty.phase.acceleration_m_per_s2
        ]
        for mounting in self.mountings.distinct:  # in one batch, from which the rest is then read
            self._responses([*self._at_rest(), *spots], mounting)
        if not (spots and self.places):
            return self.places
        on_ramps = self._places(spots, on_a_ramp=True)
        return on_ramps and [*self.places, *on_ramps]

    @property
    def deflection_moving_um(self) -> float | None:
        """The largest of any phase. Unknown if it is so anywhere."""
        distances = [place.response.distance_um for place in self.places_in_motion]
        return None if None in distances else max(filter(None, distances), default=0 if distances else None)

    def _responses(self, spots: Sequence[_Spot], mounting: Mounting) -> list[Response]:
        """Nothing if the solver finds no equilibrium."""
        keys = [(mounting, spot) for spot in spots]
        if new := list(dict.fromkeys(key for key in keys if key not in self._responded)):
            if not (found := self._respond([spot for _mounting, spot in new], mounting)):
                return []
            self._responded.update(zip(new, found, strict=True))
        return [self._responded[key] for key in keys]

    def _respond(self, spots: Sequence[_Spot], mounting: Mounting) -> list[Response]:
        """With the rails out of parallel the worse way."""
        application, poses = self.application, []
        for spot in spots:
            offset_mm = 2 * spot.travel * mounting.shift_mm
            (loads,) = mounted.about_the_cage(spot.duty, np.array([offset_mm]))
            preload_n = spot.preload_pct * self.contacts.preloading.n_per_pct
            poses.append(Pose(loads, offset_mm, preload_n, spot.masses))
        point, drive = application.point_mm, (application.drive_y_mm, application.drive_z_mm)
        try:
            found = stiffness.responses(mounting, poses, point, drive)
            if mounting.taper_mm:
                mirrored = stiffness.responses(
                    mounting._replace(taper_mm=-mounting.taper_mm), poses, point, drive
                )
                found = list(map(stiffness.worse_of, found, mirrored))
        except ConvergenceError:
            return []
        return found if self.contacts.size_known else [Response(response.lifts_off) for response in found]
