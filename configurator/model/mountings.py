"""One cage guide under a rigid slide, and under the elastic one in each state. Each is solved only once."""

from collections.abc import Sequence

from configurator.mechanics import mounted
from configurator.mechanics.mounted import Cases, Loads, Mounting
from configurator.model.application import Application
from configurator.model.structure import RailPair, State, Structure

LOST_BELOW = 0.25  # of the preload that was set; the guide then has play


class Mountings:
    """Without a structure, or without the rails' section, there are no states."""

    def __init__(
        self, rigid: Mounting, structure: Structure | None = None, pair: RailPair | None = None
    ) -> None:
        self.rigid, self.structure, self.pair = rigid, structure, pair
        self.states = structure.states if structure and pair else []
        self._left_n: dict[tuple[Mounting, float], float] = {}

    def in_state(self, state: State | None) -> Mounting:
        if not (state and self.structure and self.pair):
            return self.rigid
        return self.rigid._replace(slide=self.structure.slide_in(state, self.pair))

    @property
    def as_assembled(self) -> Mounting:
        return self.in_state(self.states[0] if self.states else None)

    @property
    def distinct(self) -> dict[Mounting, State | None]:
        """Each with the first state that has it. Only the rigid one if there are no states."""
        found: dict[Mounting, State | None] = {}
        for state in self.states:
            found.setdefault(self.in_state(state), state)
        return found or {self.rigid: None}

    def loads(
        self, application: Application, preloads_n: Sequence[float], exponent: float, states: Sequence[State]
    ) -> list[dict[State, Loads]]:
        """For each preload."""
        mountings = {state: self.in_state(state) for state in states}
        solved = {
            mounting: mounted.equivalent_loads(
                mounting, cases_for(mounting, application), preloads_n, exponent
            )
            for mounting in set(mountings.values())
        }
        return [
            {state: solved[mounting][index] for state, mounting in mountings.items()}
            for index in range(len(preloads_n))
        ]

    def preload_left_n(self, state: State, set_n: float) -> float:
        return self._left(self.in_state(state), set_n)

    def _left(self, mounting: Mounting, set_n: float) -> float:
        if (mounting, set_n) not in self._left_n:
            (self._left_n[mounting, set_n],) = mounting.preloads_left_n([set_n])
        return self._left_n[mounting, set_n]

    def loses(self, preload_n: float, states: Sequence[State] | None = None) -> State | None:
        """The first state in which this preload is lost.

        The bow can take preload away, but it saves none: it may jam a few elements while others are loose.
        """
        for state in self.states if states is None else states:
            mounting = self.in_state(state)
            if not (slide := mounting.slide):
                continue
            unbowed = [mounting._replace(slide=slide._replace(strain=0.0))] if slide.tightening_mm < 0 else []
            tried = [*unbowed, mounting] if slide.strain else unbowed
            if any(self._left(each, preload_n) < LOST_BELOW * preload_n for each in tried):
                return state
        return None


def cases_for(mounting: Mounting, application: Application) -> Cases:
    return application.elastic_load_cases if mounting.slide else application.load_cases
