"""What the slide was taken to be, and whether the plate is a fair model of it."""

from collections.abc import Iterator

from configurator.mechanics.loads import GRAVITY_M_PER_S2
from configurator.model.analysis import Analysis
from configurator.model.application import Application
from configurator.model.structure import RailPair, Structure
from configurator.model.verdicts import NOTE, OWN_RULE, PASS, Check, Finding, exceeds
from configurator.notation.digits import Estimate
from configurator.notation.text import Text
from configurator.sizing.assessment.motion import Assumption

# The thickness for which a Mindlin plate with small deflections holds, as a share of its shorter side.
THICKEST, THINNEST = 1 / 2, 1 / 50
_RULE = Text("A plain plate on a rigid base, solved together with the contacts")


def slide_check(analysis: Analysis) -> Check | None:
    structure, pair = analysis.mountings.structure, analysis.mountings.pair
    if not (structure and pair):
        return None
    return Check.from_findings("slide", _findings(structure, pair, analysis.application), _RULE, OWN_RULE)


def assumed_thickness(analysis: Analysis | None) -> Iterator[Assumption]:
    structure, pair = (analysis.mountings.structure, analysis.mountings.pair) if analysis else (None, None)
    if structure and pair and structure.given_thickness_mm is None:
        thickness_mm = structure.thickness_mm(pair.height_mm)
        yield Assumption("slide_thickness", thickness_mm, "mm", _assumed(thickness_mm))


def _assumed(thickness_mm: float) -> Text:
    return Text("The slide is assumed to be {thickness:mm} thick.", thickness=thickness_mm)


def _findings(structure: Structure, pair: RailPair, application: Application) -> Iterator[Finding]:
    thickness_mm, side_mm = structure.thickness_mm(pair.height_mm), min(structure.span_mm, pair.length_mm)
    text = Text(
        "The slide is rated as a plain plate, {length:mm} long and {thickness:mm} thick ({material}). "
        "That is an estimate, and none has been measured.",
        length=pair.length_mm,
        thickness=thickness_mm,
        material=structure.slide.name,
    )
    yield Finding(PASS, text, headline=Text("The slide is rated as a plain plate"))
    if structure.given_thickness_mm is None:
        yield Finding(
            NOTE,
            Text("That is a fifth of the rail distance, and at least the rails' height. Enter your own."),
            headline=_assumed(thickness_mm),
        )
    if exceeds(thickness_mm, THICKEST * side_mm):
        yield Finding(
            NOTE,
            Text(
                "It is thicker than half its span or length. A plate is only a rough model of such a block."
            ),
            headline=Text("The slide is too thick for the plate model"),
        )
    elif exceeds(THINNEST * side_mm, thickness_mm):
        yield Finding(
            NOTE,
            Text("It is thinner than a fiftieth of its span and length. Such a sheet may buckle."),
            headline=Text("The slide is too thin for the plate model"),
        )
    own_kg = structure.plate_mass_kg(pair)
    entered_kg = sum(mass.kg for mass in application.masses.values())
    if exceeds(own_kg, entered_kg + (application.load_n or 0) / GRAVITY_M_PER_S2):
        mass = Estimate(own_kg, "kg")
        yield Finding(
            NOTE,
            Text("The plate's own {mass} are not added to the load, and exceed what you entered.", mass=mass),
            advice=Text("Add them as a mass."),
            headline=Text("The slide alone weighs {mass}, more than was entered", mass=mass),
        )
