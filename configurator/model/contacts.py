"""What a family tells the analysis, and the figures that one solution of it gives."""

from typing import NamedTuple

from configurator.mechanics.contacts import Elements
from configurator.mechanics.mounted import Loads, Mounting
from configurator.model.application import Application
from configurator.model.mountings import Mountings
from configurator.model.structure import RailPair, State, Structure


class Preloading(NamedTuple):
    """How a set is preloaded. The percentages are of its rating, as its maker counts them."""

    n_per_pct: float  # the lateral force on one cage
    usual_pct: float  # what the maker's table comes to
    least_pct: float
    most_pct: float
    ncm_per_pct: float | None = None  # the set-screw torque
    may_rise: bool = False  # above the table's unasked, where heat would take the preload away


class Contacts(NamedTuple):
    """What a family tells the analysis."""

    elements: Elements
    preloading: Preloading
    shift_mm: float
    # Loads don't depend on the elements' size, but everything that is measured in µm does.
    size_known: bool = True
    pair: RailPair | None = None


def mount(contacts: Contacts, application: Application, structure: Structure | None) -> Mountings:
    taper_mm = (application.parallelism_um or 0) / 1000 if contacts.size_known else 0
    rigid = Mounting(contacts.elements, application.rail_distance_mm, contacts.shift_mm, taper_mm)
    return Mountings(rigid, structure, contacts.pair)


class InState(NamedTuple):
    state: State
    loads: Loads
    static_safety: float
    life_km: float


class Rated(NamedTuple):
    """With states, each figure is the worst of theirs and the rigid slide's: softness earns nothing."""

    preload_pct: float
    loads: Loads
    static_safety: float
    life_km: float
    states: tuple[InState, ...] = ()

    @property
    def least_safe(self) -> InState | None:
        return min(self.states, key=lambda rated: rated.static_safety, default=None)

    @property
    def shortest_lived(self) -> InState | None:
        return min(self.states, key=lambda rated: rated.life_km, default=None)
