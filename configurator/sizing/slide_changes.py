"""Changes to slide and base that let a set do better. Each is verified on that set."""

import math
from collections.abc import Iterator
from dataclasses import replace

from configurator.model.inputs import ATTRIBUTES
from configurator.model.structure import RailPair, Structure, structure_asked_for
from configurator.notation.text import Text, Words
from configurator.sizing.assessment import Result, assess
from configurator.sizing.assessment.slide import THICKEST

Change = tuple[Words, str, float | str]  # what it says, the parameter, and its new value
_THICKER = (1.25, 1.5, 2, 3, 5)


def helpful_changes(result: Result) -> Iterator[Change]:
    """The same material for both parts, a thicker slide, and assembling in the middle of the range."""
    structure = structure_asked_for(result.application, result.product.catalogue)
    if structure is None or not (result.objections or result.reservations):
        return

    def helps(change: Change) -> bool:
        _text, name, value = change
        application = replace(result.application, **{ATTRIBUTES[name]: value})  # type: ignore[arg-type]
        return _standing(assess(result.product, application)) < _standing(result)

    yield from filter(helps, _one_material(structure))
    if result.analysis and (pair := result.analysis.contacts.pair):
        thicker = _thicker(structure, pair)
        if thicker and helps(thicker[-1]):
            yield next(filter(helps, thicker))
    ends_c = structure.service_c.values()
    if (
        middle_c := round((min(ends_c) + max(ends_c)) / 2, 1)
    ) != structure.assembly_c and -100 <= middle_c <= 200:
        yield from filter(
            helps, [(Text("Assemble at {value:°C}", value=middle_c), "assembly_temperature", middle_c)]
        )


def _standing(result: Result) -> tuple[int, int]:
    """Reservations count only once it is ok."""
    return result.verdict, 0 if result.objections else len(result.reservations)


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
