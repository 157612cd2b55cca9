"""What a set's page and report say of its elastic slide: the states, the range, and the softness."""

from collections.abc import Iterator

from configurator.documents import slide_plots
from configurator.documents.charts import Plot
from configurator.model.analysis import Analysis
from configurator.model.product import Fact
from configurator.model.structure import RailPair, Structure
from configurator.model.verdicts import OWN_RULE
from configurator.notation.digits import Estimate
from configurator.notation.text import Joined, Quantity, Text, Words
from configurator.sizing.assessment import Result
from configurator.sizing.heat_range import AtTemperatures

STATE_NAMES = {
    "assembly": Text("As assembled"),
    "service": Text("In service"),
    "service_start": Text("In service, just switched on"),
    "cold": Text("At its coldest"),
    "cold_start": Text("At its coldest, just switched on"),
}


class SlideReport:
    """Each part is worked out when a template asks for it."""

    def __init__(self, result: Result, analysis: Analysis, structure: Structure, pair: RailPair) -> None:
        assert result.guide
        self.analysis, self.structure, self.pair = analysis, structure, pair
        self.temperatures = AtTemperatures(result.guide, analysis, structure)
        self.range = self.temperatures.find_range()

    @property
    def range_in_words(self) -> Words:
        if self.range is None:
            return ""
        assembly = Text("Set it at {temperature:°C}.", temperature=self.structure.assembly_c)
        if self.range.holds_c is None and self.structure.warmer_k:
            return Joined(
                [
                    assembly,
                    Text("At none of your temperatures does the set hold both running and just switched on."),
                ]
            )
        if self.range.holds_c is None:
            return Joined([assembly, Text("The set holds at none of your temperatures.")])
        low_c, high_c = self.range.holds_c
        return Joined([assembly, Text("The set then holds from {low} to {high:°C}.", low=low_c, high=high_c)])

    @property
    def states(self) -> list[tuple[Words, Words, list[Words]]]:
        """Nothing where heat changes nothing."""
        analysis = self.analysis
        return [
            (
                STATE_NAMES[rated.state.name],
                rated.state.in_words,
                [
                    Estimate(analysis.preload_left_n(rated.state), "N"),
                    analysis.shown_safety(rated),
                    analysis.shown_life(rated),
                ],
            )
            for rated in (analysis.rated.states if len(analysis.mountings.distinct) > 1 else ())
        ]

    @property
    def plots(self) -> list[Plot]:
        in_heat = slide_plots.against_temperature(self.temperatures, self.range) if self.range else []
        return [*in_heat, *slide_plots.against_thickness(self.analysis, self.structure, self.pair)]

    @property
    def facts(self) -> list[Fact]:
        return [*self._of_the_parts(), *self._softness()]

    def _of_the_parts(self) -> Iterator[Fact]:
        structure, pair = self.structure, self.pair
        if self.range and self.range.holds_c:
            remark = Text("of the base; life and safety suffice, and a quarter of the preload is left")
            value = Text("{low} to {high:°C}", low=self.range.holds_c[0], high=self.range.holds_c[1])
            yield Fact(Text("The set holds from"), value, [OWN_RULE], remark)
        thickness = Quantity(structure.thickness_mm(pair.height_mm), "mm")
        assumed = Text("the thickness is assumed") if structure.given_thickness_mm is None else ""
        yield Fact(Text("Slide"), Joined([structure.slide.name, thickness], ", "), [structure.slide], assumed)
        yield Fact(Text("Base"), structure.base.name, [structure.base], Text("taken as rigid"))
        mass = Estimate(structure.plate_mass_kg(pair), "kg")
        yield Fact(Text("Mass of the slide's plate"), mass, [OWN_RULE], Text("not added to the load"))

    def _softness(self) -> Iterator[Fact]:
        """Of how far the point of interest gives way under a further force."""
        whole, contacts = self.analysis.response, self.analysis.with_structure(None).response
        if not (whole and contacts):
            return
        for label, own, rigid in (
            (Text("The slide's share of the softness across (y)"), whole.y_n_per_um, contacts.y_n_per_um),
            (Text("The slide's share of the softness normal (z)"), whole.z_n_per_um, contacts.z_n_per_um),
        ):
            if own and rigid:
                remark = Text(
                    "the rest is the contacts': alone they have {rigid}, and with the slide {own}",
                    rigid=Estimate(rigid, "N/µm"),
                    own=Estimate(own, "N/µm"),
                )
                yield Fact(label, Quantity(max(0, 100 * (1 - own / rigid)), "%", 0), [OWN_RULE], remark)


def report_on(result: Result) -> SlideReport | None:
    if (
        (analysis := result.analysis)
        and (structure := analysis.mountings.structure)
        and analysis.contacts.pair
    ):
        return SlideReport(result, analysis, structure, analysis.contacts.pair)
    return None
