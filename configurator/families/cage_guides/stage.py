"""The slide and the base of a cage guide, as plain machined parts. All of it is this project's proposal.

Both are built with the inner rails' part below, and turned over where the slide has the inner rails.
"""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from catalog.snapshot import grouped
from configurator.families.cage_guides import mounting, preloading, solids
from configurator.families.cage_guides.bill_of_materials import gd_screw, screw_choice
from configurator.families.cage_guides.sets import CageSet
from configurator.model.application import Application
from configurator.model.documenting import Fact, Stage
from configurator.model.solids import Bore, Model, Point, Prism, Role, SideBore, Solid
from configurator.model.stage import BASE, SLIDE, StagePart
from configurator.model.structure import Structure
from configurator.model.verdicts import OWN_RULE
from configurator.notation.digits import Estimate
from configurator.notation.text import Joined, Quantity, Text, Words

RELIEF_MM = 0.5  # where the other part's rails pass; also the undercuts' depth and the set screws' travel
# By a metric screw's diameter: its clearance hole (ISO 273, medium), and a counterbore for a socket head.
_SCREW_HOLES_MM = {
    1.6: (1.8, 3.5),
    2: (2.4, 4.4),
    2.5: (2.9, 5.5),
    3: (3.4, 6.5),
    4: (4.5, 8),
    5: (5.5, 10),
    6: (6.6, 11),
    8: (9, 15),
    10: (11, 18),
    12: (13.5, 20),
    14: (15.5, 24),
    16: (17.5, 26),
}


class _Row(NamedTuple):
    """Holes of one kind along a rail. Each step is (from, to, diameter), measured from the seat inwards."""

    xs: list[float]
    y: float
    steps: list[tuple[float, float, float]]
    words: Words


def _diameter_mm(thread: str) -> float | None:
    found = re.match(r"M\s*([0-9]+(?:[.,][0-9]+)?)", thread)
    return float(found[1].replace(",", ".")) if found else None


def _xs(rail: Solid) -> list[float]:
    return sorted({bore.x for bore in rail.bores})


def build_stage(guide: CageSet, application: Application) -> Stage | None:
    """None without a known section, or without a rail distance that leaves a land half as wide as high."""
    span_mm = application.rail_distance_mm
    if not span_mm or span_mm < (guide.width_mm or math.inf) + (guide.height_mm or 0) / 2:
        return None
    model = solids.build_model(guide, application)
    return _Builder(guide, application, model, span_mm).stage() if model.to_scale else None


class _Builder:
    def __init__(self, guide: CageSet, application: Application, model: Model, span_mm: float) -> None:
        self.guide, self.application = guide, application
        self.structure = Structure.from_inputs(application, guide.catalogue, span_mm)
        rails = (solid for solid in model.solids if solid.side > 0 and solid.role != Role.CAGE)
        self.inner, self.outer = sorted(rails, key=lambda rail: rail.bounds[1])
        self.height_mm = self.inner.bounds[5]
        self.screw_mm = _diameter_mm(guide.profile.hole_thread)
        self.thin_screw = gd_screw(guide) if screw_choice(guide, application) != "none" else None
        row = preloading.table_row(guide)
        self.set_screw = row.set_screw.thread if row else ""
        shoulder_mm = math.ceil(max(model.width_mm / 2, 2.5 * (_diameter_mm(self.set_screw) or 0)))
        self.edge_mm = self.outer.bounds[4] + RELIEF_MM + shoulder_mm

    def stage(self) -> Stage:
        parts: list[StagePart] = []
        facts: list[Fact] = []
        for name, title, role in ((SLIDE, Text("Slide"), Role.MOVING), (BASE, Text("Base"), Role.FIXED)):
            rail = self.inner if self.inner.role == role else self.outer
            thickness_mm = self._thickness_mm(role)
            rows = list(self._rows(rail, thickness_mm))
            parts.append(self._part(name, title, rail, thickness_mm, rows))
            facts += self._facts(parts[-1], rail, rows)
        facts += mounting.seat_facts(self.guide, self.application)
        return Stage((parts[0], parts[1]), facts, list(self._remarks()))

    def _thickness_mm(self, role: Role) -> float:
        """The base is as thick as the slide, unless that is too thin for its screws."""
        slide_mm = self.structure.thickness_mm(self.height_mm)
        if role == Role.MOVING:
            return slide_mm
        return max(slide_mm, math.ceil(max(self._sunk_from_mm, self._tapped_mm + 1)))

    @property
    def _sunk_from_mm(self) -> float:
        """The thickness that takes a screw's head, and leaves as much below it."""
        return 2 * self.screw_mm + RELIEF_MM if self.screw_mm else 0

    @property
    def _tapped_mm(self) -> float:
        """How deep the maker's screw reaches, and half its diameter more."""
        if (screw := self.thin_screw) is None:
            return 0
        in_rail_mm = self.height_mm - (self.guide.profile.counterbore_depth_mm or 0)
        return math.ceil(max(screw.length_mm - in_rail_mm, 0) + (_diameter_mm(screw.thread) or 0) / 2)

    def _takes_thin_screws(self, rail: Solid, side: int) -> bool:
        is_adjustable = rail is self.outer and side > 0
        return bool(self.thin_screw) and (
            is_adjustable or screw_choice(self.guide, self.application) == "all"
        )

    def _rows(self, rail: Solid, thickness_mm: float) -> Iterator[_Row]:
        for side in (-1, 1) if rail.bores else ():
            xs, y = _xs(rail), side * rail.bores[0].y
            if self.thin_screw and self._takes_thin_screws(rail, side):
                depth_mm, thread = min(self._tapped_mm, thickness_mm), self.thin_screw.thread
                words = Text("{thread}, {depth:mm} deep", thread=thread, depth=depth_mm)
                if size_mm := _diameter_mm(thread):
                    yield _Row(xs, y, [(0, depth_mm, size_mm)], words)
            elif self.screw_mm in _SCREW_HOLES_MM:
                yield self._clearance_row(xs, y, thickness_mm, self.screw_mm)
        if rail is self.inner and self.outer.bores and self._takes_thin_screws(self.outer, 1):
            size_mm = max(bore.diameter for bore in self.outer.bores)
            xs = [x for x in _xs(self.outer) if abs(x) + size_mm / 2 < rail.bounds[3] - RELIEF_MM]
            words = Text("Ø {size}, to reach the adjustable rail's screws", size=size_mm)
            if xs:
                yield _Row(xs, self.outer.bores[0].y, [(RELIEF_MM, thickness_mm, size_mm)], words)

    def _clearance_row(self, xs: list[float], y: float, thickness_mm: float, screw_mm: float) -> _Row:
        hole_mm, head_mm = _SCREW_HOLES_MM[screw_mm]
        figures = {"size": hole_mm, "thread": self.guide.profile.hole_thread}
        through = (0.0, thickness_mm, hole_mm)
        if thickness_mm < self._sunk_from_mm:
            return _Row(xs, y, [through], Text("Ø {size} for {thread}", **figures))
        depth_mm = screw_mm + RELIEF_MM
        words = Text(
            "Ø {size} for {thread}, counterbored Ø {head} × {depth}", head=head_mm, depth=depth_mm, **figures
        )
        return _Row(xs, y, [through, (thickness_mm - depth_mm, thickness_mm, head_mm)], words)

    def _undercut_mm(self, rail: Solid) -> float:
        """Its width. It stays clear of the fixing holes."""
        if not rail.bores or self.screw_mm not in _SCREW_HOLES_MM:
            return RELIEF_MM
        room_mm = (self.guide.profile.hole_offset_mm or 0) - _SCREW_HOLES_MM[self.screw_mm][0] / 2
        return min(1.0, max(0.1, math.floor(6 * room_mm) / 10))

    def _seat_edges_mm(self) -> tuple[float, float]:
        """Where the inner rail's foot ends, and where the outer one's begins."""
        feet = [[y for y, z in rail.prisms[0].outline if z == 0] for rail in (self.inner, self.outer)]
        return max(feet[0]), min(feet[1])

    def _half_profile(self, rail: Solid, side: int) -> list[Point]:
        """From the middle outwards: y, and how far the surface lies inside the seat's plane."""
        undercut, between = self._undercut_mm(rail), round(sum(self._seat_edges_mm()) / 2, 2)
        if rail is self.inner:
            wall, land = rail.bounds[1], RELIEF_MM - self.height_mm
            corner = [(wall, land), (wall, RELIEF_MM), (wall + undercut, RELIEF_MM), (wall + undercut, 0)]
            return [*corner, (between, 0), (between, RELIEF_MM), (self.edge_mm, RELIEF_MM)]
        wall, passing = rail.bounds[4] + (RELIEF_MM if side > 0 else 0), self.inner.bounds[1] - RELIEF_MM / 2
        relief = [(passing, 0), (passing, RELIEF_MM), (between, RELIEF_MM), (between, 0)]
        corner = [
            (wall - undercut, 0),
            (wall - undercut, RELIEF_MM),
            (wall, RELIEF_MM),
            (wall, -self.height_mm),
        ]
        return [*relief, *corner, (self.edge_mm, -self.height_mm)]

    def _part(self, name: str, title: Words, rail: Solid, thickness_mm: float, rows: list[_Row]) -> StagePart:
        is_slide = rail.role == Role.MOVING

        def z_at(inside_mm: float) -> float:
            return self.height_mm + inside_mm if is_slide else -inside_mm + 0.0

        face = [
            *((-y, inside) for y, inside in reversed(self._half_profile(rail, -1))),
            *self._half_profile(rail, 1),
        ]
        outline = [
            (y, z_at(inside))
            for y, inside in (*face, (self.edge_mm, thickness_mm), (-self.edge_mm, thickness_mm))
        ]
        bores = [
            Bore(x, row.y, min(z_at(start), z_at(end)), max(z_at(start), z_at(end)), size)
            for row in rows
            for x in row.xs
            for start, end, size in row.steps
        ]
        lift = max(3, self.structure.span_mm / self.height_mm / 2)  # far enough to look between the two
        solid = Solid(
            name,
            rail.role,
            (Prism.centred(outline if is_slide else outline[::-1], 2 * rail.bounds[3]),),
            tuple(bores),
            apart=(0, lift if is_slide else -1.5),
            side_bores=self._set_screw_holes() if rail is self.outer else (),
        )
        wall_mm = rail.bounds[1] if rail is self.inner else rail.bounds[4]
        shoulders_mm = -wall_mm, wall_mm + (RELIEF_MM if rail is self.outer else 0)
        return StagePart(title, solid, shoulders_mm, z_at(0), z_at(thickness_mm))

    def _set_screw_holes(self) -> tuple[SideBore, ...]:
        size_mm, wall_mm = _diameter_mm(self.set_screw), self.outer.bounds[4] + RELIEF_MM
        if not size_mm or size_mm >= self.height_mm:
            return ()
        return tuple(SideBore(x, self.height_mm / 2, wall_mm, self.edge_mm, size_mm) for x in _xs(self.outer))

    def _facts(self, part: StagePart, rail: Solid, rows: list[_Row]) -> Iterator[Fact]:
        material = self.structure.slide if rail.role == Role.MOVING else self.structure.base
        start, left, bottom, end, right, top = part.solid.bounds
        size = Joined([Joined(map(Quantity, (end - start, right - left, top - bottom)), " × "), "mm"])
        mass = Estimate(
            _area_mm2(part.solid.prisms[0].outline) * (end - start) * material.density_g_per_cm3 / 1e6, "kg"
        )
        yield Fact(
            part.title, size, [OWN_RULE], Text("{material}; about {mass}", material=material.name, mass=mass)
        )
        for row, *mirrored in grouped(rows, lambda row: (abs(row.y), *row.steps)).values():
            y = (
                Joined(["±", Quantity(abs(row.y), decimals=2)], "")
                if mirrored
                else Quantity(row.y, decimals=2)
            )
            label = Text("{part}, holes at y = {y}", part=part.title, y=y)
            yield Fact(label, _places(row.xs, start), [OWN_RULE], row.words)
        if holes := part.solid.side_bores:
            label = Text("{part}, set screws in the +y shoulder", part=part.title)
            words = Text(
                "{thread}, {height:mm} from the seat", thread=self.set_screw, height=self.height_mm / 2
            )
            yield Fact(label, _places([hole.x for hole in holes], start), [OWN_RULE], words)
        undercut = Text("{width} × {depth:mm}", width=self._undercut_mm(rail), depth=RELIEF_MM)
        relief = Text("reliefs are {depth:mm} deep", depth=RELIEF_MM)
        yield Fact(Text("{part}, undercuts", part=part.title), undercut, [OWN_RULE], relief)

    def _remarks(self) -> Iterator[Words]:
        yield Text(
            "Slide and base are a starting point for the designer, without drive, stops or payload holes."
        )
        yield Text(
            "Threads are shown at their nominal diameter. x counts from a part's end, y from its middle."
        )
        if self.structure.given_thickness_mm is None:
            yield Text("The slide's thickness is assumed.")
        if not (base := self.structure.base).suits_a_slide:
            yield Text(
                "The base is drawn as if of metal. "
                "In {material}, plan inserts for threads and bolted shoulders.",
                material=base.name,
            )
        if not (self.inner.bores and self.screw_mm in _SCREW_HOLES_MM):
            yield Text("The rails' fixing holes are not known, and left out.")
        if not self._set_screw_holes():
            yield Text("The set screws are not known, and left out.")
        slide = self.inner if self.inner.role == Role.MOVING else self.outer
        if self._takes_thin_screws(slide, 1) and self._tapped_mm > self._thickness_mm(Role.MOVING):
            yield Text("The slide is too thin for the maker's screws, which may stand out of it.")


def _places(xs: list[float], start_mm: float) -> Words:
    first = Quantity(xs[0] - start_mm, decimals=2)
    if len(xs) == 1:
        return Joined(["x =", first])
    return Joined(["x =", first, "+", len(xs) - 1, "×", Quantity(xs[1] - xs[0], decimals=2)])


def _area_mm2(outline: tuple[Point, ...]) -> float:
    corners = zip(outline, (*outline[1:], outline[0]), strict=True)
    return abs(sum(y1 * z2 - y2 * z1 for (y1, z1), (y2, z2) in corners)) / 2
