"""The slide and the base that a guide is built into, and what heat does to them. See docs/slide.md."""

from typing import NamedTuple

from catalog.models import Material
from catalog.snapshot import Catalogue, indexed
from configurator.mechanics.plate import Bar, Plate
from configurator.mechanics.slide import Slide
from configurator.model.inputs import ROOM_TEMPERATURE_C, Inputs
from configurator.notation.text import Text, Words

TIGHTENING = "δ = αin · ΔTin · (X − B) − αout · ΔTout · (X + B) + αrail · B · (ΔTin + ΔTout)"
_SPAN_PER_THICKNESS = 5  # of a slide whose thickness is not given


class State(NamedTuple):
    """The temperatures of the two parts. Each rail has its part's."""

    name: str
    base_c: float
    slide_c: float

    @property
    def in_words(self) -> Words:
        if self.slide_c == self.base_c:
            return Text("at {temperature:°C}", temperature=self.base_c)
        return Text("at {base:°C} with the slide at {slide:°C}", base=self.base_c, slide=self.slide_c)


class RailPair(NamedTuple):
    """One guide's two rails."""

    width_mm: float  # B
    height_mm: float  # C
    length_mm: float  # of the one on the slide


@indexed
def materials(catalogue: Catalogue) -> dict[str, Material]:
    return {row.code: row for row in catalogue.rows(Material)}


class Structure(NamedTuple):
    slide: Material
    base: Material
    rails: Material
    span_mm: float  # X
    given_thickness_mm: float | None
    inner_rails: bool  # whether the slide has them
    assembly_c: float
    warmer_k: float
    service_c: dict[str, float]  # the base's temperatures, by the name of their state

    @classmethod
    def from_inputs(cls, inputs: Inputs, catalogue: Catalogue, span_mm: float) -> "Structure":
        """With the defaults for what is not given."""
        known, assembly_c = materials(catalogue), inputs.assembly_temperature_c
        cold = {} if inputs.temperature_min_c is None else {"cold": inputs.temperature_min_c}
        return cls(
            slide=known[inputs.slide_material or Material.RAILS],
            base=known[inputs.base_material or Material.RAILS],
            rails=known[Material.RAILS],
            span_mm=span_mm,
            given_thickness_mm=inputs.slide_thickness_mm,
            inner_rails=inputs.outer_rails == "base",
            assembly_c=ROOM_TEMPERATURE_C if assembly_c is None else assembly_c,
            warmer_k=inputs.slide_warmer_k or 0,
            service_c={"service": inputs.temperature_c, **cold},
        )

    @property
    def states(self) -> list[State]:
        """The assembly state comes first."""
        in_service = (state for name, base_c in self.service_c.items() for state in self.at(base_c, name))
        return [State("assembly", self.assembly_c, self.assembly_c), *in_service]

    def at(self, base_c: float, name: str = "service") -> list[State]:
        """Running, and just switched on if that differs."""
        running = State(name, base_c, base_c + self.warmer_k)
        return [running, State(f"{name}_start", base_c, base_c)] if self.warmer_k else [running]

    def thickness_mm(self, height_mm: float) -> float:
        return self.given_thickness_mm or max(self.span_mm / _SPAN_PER_THICKNESS, height_mm)

    def _outgrowth(self, state: State) -> tuple[float, float]:
        """The strain by which the slide, and the base, outgrow their rails."""
        of_rails = self.rails.expansion_um_per_m_k
        return (
            (self.slide.expansion_um_per_m_k - of_rails) * (state.slide_c - self.assembly_c) / 1e6,
            (self.base.expansion_um_per_m_k - of_rails) * (state.base_c - self.assembly_c) / 1e6,
        )

    def spread_mm(self, state: State) -> float:
        """By how much the rail distance grows more on the slide than on the base."""
        slide = self.slide.expansion_um_per_m_k * (state.slide_c - self.assembly_c)
        base = self.base.expansion_um_per_m_k * (state.base_c - self.assembly_c)
        return (slide - base) / 1e6 * self.span_mm

    def tightening_mm(self, state: State, width_mm: float) -> float:
        """δ of both cages together: TIGHTENING, rearranged so that like parts give exactly nothing."""
        spread_mm = self.spread_mm(state) if self.inner_rails else -self.spread_mm(state)
        return round(spread_mm - width_mm * sum(self._outgrowth(state)), 12) + 0.0

    def plate(self, pair: RailPair) -> Plate:
        bar = Bar(pair.width_mm / 2, pair.height_mm, self.rails.modulus_n_per_mm2 or 0)
        elasticity = self.slide.modulus_n_per_mm2 or 0, self.slide.poisson or 0
        return Plate(pair.length_mm, self.span_mm, self.thickness_mm(pair.height_mm), *elasticity, bar)

    def slide_in(self, state: State, pair: RailPair) -> Slide:
        strain = -self._outgrowth(state)[0] + 0.0
        return Slide(self.plate(pair), self.inner_rails, self.tightening_mm(state, pair.width_mm), strain)

    def plate_mass_kg(self, pair: RailPair) -> float:
        """Of the plate that covers the rails, without shoulders."""
        volume_mm3 = pair.length_mm * (self.span_mm + pair.width_mm) * self.thickness_mm(pair.height_mm)
        return volume_mm3 * self.slide.density_g_per_cm3 / 1e6


def structure_asked_for(inputs: Inputs, catalogue: Catalogue) -> Structure | None:
    if inputs.has_structure and inputs.rail_distance_mm:
        return Structure.from_inputs(inputs, catalogue, inputs.rail_distance_mm)
    return None
