"""The solids of a cage guide. docs/geometry.md says how the drawing letters are read.

The inner rail stands on the base and the outer one hangs under the slide, with its counterbores below.
Where the base has the outer rails, the guide is mirrored.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from catalog.models import Element, Rail
from configurator.families.cage_guides.sets import CageSet
from configurator.model.application import Application
from configurator.model.dimensions import across, diameter, upright
from configurator.model.shapes import Dimension, Holes
from configurator.model.solids import Bore, Model, Point, Prism, Role, RollingElement, Solid
from configurator.notation.text import Text, Words

_S = math.sqrt(0.5)
_ROLLER_LENGTH = 0.9  # † of D, for pictures: the catalogues print none


class _Section(NamedTuple):
    width: float  # B
    height: float  # C
    rail: float  # E or N
    body: float = 0  # O
    tip: float = 0  # O1


def holes(rail: Rail) -> Holes | None:
    if rail.hole_count and rail.hole_pitch_mm and rail.hole_end_distance_mm:
        return Holes(
            rail.hole_end_distance_mm, rail.hole_pitch_mm, rail.hole_count, rail.profile.hole_diameter_mm
        )
    return None


def build_model(guide: CageSet, application: Application) -> Model:
    size, needles = guide.cage.diameter_mm, guide.cage.cage_type.element == Element.NEEDLE
    known = _known_section(guide, needles)
    shares = (15.5, 7.5, 8, 5.5, 9) if needles else (4.75, 2.25, 2.25)  # those of N/O-62015 and RNG-4
    section = known or _Section(*(share * size for share in shares))
    inner, outer, swept = _with_prism(section, size) if needles else _with_grooves(section, size)
    fixed, moving = guide.rail, guide.moving_rail
    bored = known is not None and bool(guide.profile.hole_offset_mm and guide.profile.hole_diameter_mm)
    solids = [
        Solid(
            f"Rail {name}, {role}",
            role,
            (Prism.centred(outline, rail.length_mm),),
            tuple(_bores(rail, section, way)) if bored else (),
            apart=(way, 0),
        )
        for name, role, rail, outline, way in (
            (fixed.designation, Role.FIXED, fixed, inner, -1),
            (moving.mate_designation or moving.designation, Role.MOVING, moving, outer, 1),
        )
    ]
    elements = tuple(_needles(guide, swept) if needles else _rollers(guide, section))
    solids.append(
        Solid(f"Cage {guide.cage}", Role.CAGE, (Prism.centred(swept, guide.cut_length_mm),), (), elements)
    )
    dimensions = list(_dimensions(guide, section, bored))
    if application.outer_rails == "base":
        solids, dimensions = [solid.placed(way=-1) for solid in solids], list(map(_mirrored, dimensions))
    return Model(
        solids,
        min(guide.stroke_for(application), guide.max_stroke_mm),
        application.rail_distance_mm,
        section_dimensions=dimensions,
        remarks=_remarks(bored and bool(solids[0].bores)) if known else [_why_unknown(guide)],
        to_scale=known is not None,
        set_screws=True,
    )


def _mirrored(dimension: Dimension) -> Dimension:
    if dimension.upright:
        return dimension._replace(foot=-dimension.foot, level=-dimension.level)
    return dimension._replace(start=-dimension.end, end=-dimension.start)


def _known_section(guide: CageSet, needles: bool) -> _Section | None:
    profile = guide.profile
    figures = [profile.width_mm, profile.height_mm, profile.rail_width_mm]
    figures += [profile.mate_width_mm, profile.mate_tip_mm] if needles else []
    given = [figure for figure in figures if figure]
    return _Section(*given) if given == figures and not profile.section_fault else None


def _why_unknown(guide: CageSet) -> Words:
    if fault := guide.profile.section_fault:
        return Text(
            "The section entered for {profile} cannot be. {fault}", profile=guide.profile, fault=fault
        )
    return Text("The tables at hand don't give the cross-section of {profile}.", profile=guide.profile)


def _remarks(bored: bool) -> list[Words]:
    return [
        Text("The section is inferred from the printed dimensions, without chamfers and reliefs."),
        Text("A cage is the room that its elements sweep. End pieces, racks and end holes are left out."),
        *([] if bored else [Text("The holes are not known, and left out.")]),
    ]


def _grooved(back: float, face: float, apex: float, height: float) -> tuple[Point, ...]:
    """A rail whose 90° groove opens towards +y."""
    middle, half = height / 2, face - apex
    groove = (face, middle - half), (apex, middle), (face, middle + half)
    return (back, 0), (face, 0), *groove, (face, height), (back, height)


def _with_grooves(section: _Section, size: float) -> tuple[tuple[Point, ...], ...]:
    """The outlines of the inner rail, the outer one and the room between them."""
    back, middle, reach = -section.width / 2, section.height / 2, size * _S
    inner = _grooved(back, back + section.rail, -reach, section.height)
    outer = tuple((-y, z) for y, z in reversed(inner))
    return inner, outer, ((0, middle - reach), (reach, middle), (0, middle + reach), (-reach, middle))


def _with_prism(section: _Section, size: float) -> tuple[tuple[Point, ...], ...]:
    width, height, rail, body, tip = section
    back, middle, step = width / 2, height / 2, size * _S
    apex, face = back - body - middle, rail - back  # of the prism, were it not cut off; of the N rail
    blunt = back - tip - apex
    nose = dict.fromkeys([(back - tip, middle + blunt), (back - tip, middle - blunt)])
    outer = ((back, 0), (back, height), (back - body, height), *nose, (back - body, 0))
    reach = min(middle, face + step - apex)  # as far as both flanks go
    lower, upper = (apex + reach, middle - reach), (apex + reach, middle + reach)
    swept = (
        *(lower, (apex, middle), upper),
        *((upper[0] - step, upper[1] + step), (apex - 2 * step, middle), (lower[0] - step, lower[1] - step)),
    )
    return _grooved(-back, face, apex - 2 * step, height), outer, swept


def _bores(rail: Rail, section: _Section, way: int) -> Iterator[Bore]:
    profile, pattern = rail.profile, holes(rail)
    y, depth = way * (section.width / 2 - (profile.hole_offset_mm or 0)), profile.counterbore_depth_mm
    for position in pattern.positions_mm() if pattern else ():
        x = position - rail.length_mm / 2
        yield Bore(x, y, 0, section.height, profile.hole_diameter_mm or 0)
        if profile.counterbore_mm and depth:
            bottom = section.height - depth if way < 0 else 0
            yield Bore(x, y, bottom, bottom + depth, profile.counterbore_mm)


def _positions(guide: CageSet) -> list[float]:
    return [(index - (guide.element_count - 1) / 2) * guide.pitch_mm for index in range(guide.element_count)]


def _rollers(guide: CageSet, section: _Section) -> Iterator[RollingElement]:
    size, balls = guide.cage.diameter_mm, guide.cage.cage_type.element == Element.BALL
    for index, x in enumerate(_positions(guide)):
        ball, flank = RollingElement(x, 0, section.height / 2, size), 1 if index % 2 else -1
        yield (
            ball
            if balls
            else ball._replace(length=_ROLLER_LENGTH * size, flank=flank, axis=(-flank * _S, _S))
        )


def _needles(guide: CageSet, swept: tuple[Point, ...]) -> Iterator[RollingElement]:
    """Each row lies in the middle of the flank that both rails share."""
    size, (end, _z), (apex, middle) = guide.cage.diameter_mm, swept[0], swept[1]
    room = (end - apex) / _S
    length = min(guide.cage.element_length_mm or 0.75 * room, room)
    along, off = (room - min(0.15 * length, room - length) - length / 2) * _S, size / 2 * _S
    for x in _positions(guide):
        for flank in (1, -1):
            z = middle - flank * (along + off)
            yield RollingElement(x, apex + along - off, z, size, length, flank, (_S, -flank * _S))


def _dimensions(guide: CageSet, section: _Section, bored: bool) -> Iterator[Dimension]:
    profile, (width, height, rail, body, tip) = guide.profile, section
    left, right = -width / 2, width / 2
    yield across(left, right, height, 2 if bored else 1, "B")
    yield upright(0, height, right, 1)
    if body:
        yield across(left, left + rail, 0, -2, "N")
        yield across(right - body, right, 0, -1, "O")
        yield across(right - tip, right, 0, -3, "O1")
    else:
        yield across(right - rail, right, 0, -1, "E")
    if bored and (offset := profile.hole_offset_mm) and profile.hole_diameter_mm:
        yield across(left, left + offset, 0, -1, "h")
        yield diameter(right - offset, profile.hole_diameter_mm, height, 1)
        if profile.counterbore_mm and (depth := profile.counterbore_depth_mm):
            yield diameter(left + offset, profile.counterbore_mm, height, 1)
            yield upright(height - depth, height, left + offset, -1)
