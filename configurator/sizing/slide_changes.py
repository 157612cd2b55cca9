"""Changes to slide and base that let a set do better. Each is verified."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from configurator.model.application import Application
from configurator.model.inputs import ATTRIBUTES, STRUCTURE_PARAMETERS
from configurator.model.structure import RailPair, Structure, structure_asked_for
from configurator.notation.text import Text, Words
from configurator.sizing.assessment import Result, assess
from configurator.sizing.assessment.slide import THICKEST
from configurator.sizing.recommendation import recommend

Change = tuple[Words, str, float | str]  # what it says, the parameter, and its new value
_FAR_LIGHTER = 0.6
_THICKER = (1.25, 1.5, 2, 3, 5)


def helpful_changes(result: Result) -> Iterator[Change]:
    """Those with which this set has a better verdict, or fewer reservations."""
    structure = structure_asked_for(result.application, result.product.catalogue)
    if structure is None or not (result.objections or result.reservations):
        return

    def helps(change: Change) -> bool:
        return _standing(assess(result.product, _changed(result, change))) < _standing(result)

    yield from filter(helps, _against_heat(structure))
    if result.analysis and (pair := result.analysis.contacts.pair):
        thicker = _thicker(structure, pair)
        if thicker and helps(thicker[-1]):
            yield next(filter(helps, thicker))


def changes_for_a_list(leader: Result) -> Iterator[Change]:
    """Those that help its first set, or else those with which a far lighter one does as well."""
    catalogue, mass_g = leader.product.catalogue, leader.product.mass_g
    if leader.objections or leader.reservations:
        yield from helpful_changes(leader)
    elif mass_g and (structure := structure_asked_for(leader.application, catalogue)):
        rigid = recommend(_without_slide_and_base(leader.application), catalogue)
        if not _is_far_lighter(rigid, leader):
            return  # so heat costs little
        for change in _against_heat(structure):
            if _is_far_lighter(recommend(_changed(leader, change), catalogue), leader):
                yield change


def _is_far_lighter(other: Result | None, leader: Result) -> bool:
    if other is None or _standing(other) > _standing(leader):
        return False
    return (other.product.mass_g or math.inf) <= _FAR_LIGHTER * (leader.product.mass_g or 0)


def _without_slide_and_base(application: Application) -> Application:
    cleared: dict[str, Any] = {ATTRIBUTES[name]: None for name in STRUCTURE_PARAMETERS}
    return replace(application, **cleared)


def _changed(result: Result, change: Change) -> Application:
    values: dict[str, Any] = {ATTRIBUTES[change[1]]: change[2]}
    return replace(result.application, **values)


def _standing(result: Result) -> tuple[int, int]:
    """Reservations count only once it is ok."""
    return result.verdict, 0 if result.objections else len(result.reservations)


def _against_heat(structure: Structure) -> Iterator[Change]:
    yield from _one_material(structure)
    ends_c = structure.service_c.values()
    middle_c = round((min(ends_c) + max(ends_c)) / 2, 1)
    if middle_c != structure.assembly_c and -100 <= middle_c <= 200:
        yield Text("Assemble at {value:°C}", value=middle_c), "assembly_temperature", middle_c
    if structure.warmer_k and structure.inner_rails:
        yield Text("Put the outer rails on the slide"), "outer_rails", "slide"
    elif structure.warmer_k:  # a warm slide then tightens the guides
        yield Text("Put the outer rails on the base"), "outer_rails", "base"


def _one_material(structure: Structure) -> Iterator[Change]:
    slide, base = structure.slide, structure.base
    if slide == base:
        return
    if base.suits_a_slide:
        yield (
            Text("Make the slide like the base: {material}", material=base.name),
            "slide_material",
            base.code,
        )
    yield Text("Make the base like the slide: {material}", material=slide.name), "base_material", slide.code


def _thicker(structure: Structure, pair: RailPair) -> list[Change]:
    """No further than the plate model goes."""
    now_mm = structure.thickness_mm(pair.height_mm)
    most_mm = min(math.floor(THICKEST * min(structure.span_mm, pair.length_mm)), 2000)
    steps_mm = sorted({min(math.ceil(now_mm * factor), most_mm) for factor in _THICKER})
    return [
        (Text("Make the slide {value:mm} thick", value=step_mm), "slide_thickness", float(step_mm))
        for step_mm in steps_mm
        if step_mm > now_mm
    ]
