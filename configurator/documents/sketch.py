"""The application in perspective, standing as it is mounted, so that nobody has to guess a sign."""

import math
from collections.abc import Iterable, Iterator

from django.utils.safestring import SafeString

from configurator.documents.svg import ACCENT, INK, MUTED, document, text
from configurator.mechanics.loads import Vector
from configurator.model.application import Application
from configurator.notation.text import Text

Point = tuple[float, float]

_WIDTH, _HEIGHT, _MARGIN = 360, 220, 22
_FORCE, _FORCE_PX, _AXIS_OVERSHOOT_PX = "#b0261c", 30, 10
_MOMENT = "#855200"
_USUAL_DISTANCE_MM = 100


def _turned(u: float, v: float, angle_deg: float) -> Point:
    sine, cosine = math.sin(math.radians(angle_deg)), math.cos(math.radians(angle_deg))
    return u * cosine - v * sine, u * sine + v * cosine


def _projected(angles_deg: Point, x: float, y: float, z: float) -> Point:
    # First into a room with right, away and up, in which gravity points down; then onto the screen.
    incline, tilt = angles_deg
    away, up = _turned(y, z, tilt)
    right, up = _turned(x, up, incline)
    right, away = _turned(right, away, incline**3 / 90**2)  # a steep axis turns its face to the viewer
    return 0.92 * right + 0.62 * away, 0.2 * right - 0.42 * away - up


def render(application: Application) -> SafeString:
    title = Text("Sketch of the axes, guides, masses, forces and gravity")
    return document(_WIDTH, _HEIGHT, title, "".join(_Scene(application).parts()))


class _Scene:
    def __init__(self, application: Application) -> None:
        self.application = application
        self.half_y = (application.rail_distance_mm or _USUAL_DISTANCE_MM) / 2
        # The guides' length is not known before a set is picked; this one just looks right.
        self.half_x = max(1.3 * self.half_y, 0.6 * (application.stroke_mm or 0))
        self.masses = {name: (mass.x, mass.y, mass.z) for name, mass in application.masses.items()}
        self.forces = {name: (force.x, force.y, force.z) for name, force in application.forces.items()}
        dy, dz = application.drive_y_mm, application.drive_z_mm
        self.drive: list[Vector] = [(side * 1.35 * self.half_x, dy, dz) for side in (-1, 1)]
        self.axes: dict[str, Vector] = {
            "x": (1.5 * self.half_x, 0, 0),
            "y": (0, 1.7 * self.half_y, 0),
            "z": (0, 0, 0.6 * self.half_x),
        }
        self.corners: list[Vector] = [
            (sx * self.half_x, sy * self.half_y, 0) for sx, sy in ((-1, -1), (1, -1), (1, 1), (-1, 1))
        ]
        everything = (
            *self.corners,
            *self.drive,
            *self.axes.values(),
            *self.masses.values(),
            *self.forces.values(),
        )
        # A force's arrow needs room behind its point.
        margin = _MARGIN + (_FORCE_PX / 2 if self.forces else 0)
        us, vs = zip(*(_projected(application.angles_deg, *point) for point in everything), strict=True)
        self.scale = min(
            (_WIDTH - 4 * margin) / (max(us) - min(us)), (_HEIGHT - 2 * margin) / (max(vs) - min(vs))
        )
        self.centre = (max(us) + min(us)) / 2, (max(vs) + min(vs)) / 2

    def at(self, point: Vector) -> Point:
        u, v = _projected(self.application.angles_deg, *point)
        return (_WIDTH + _MARGIN / 2) / 2 + (u - self.centre[0]) * self.scale, _HEIGHT / 2 + (
            v - self.centre[1]
        ) * self.scale

    def parts(self) -> Iterator[str]:
        corners, origin = [self.at(corner) for corner in self.corners], self.at((0, 0, 0))
        yield _path(corners, 'fill="#f1f4f8" stroke="#c5ced8"', close=True)
        for guide in (corners[:2], corners[2:]):
            yield _path(guide, 'stroke="#8793a1" stroke-width="6"')
        yield _path(map(self.at, self.drive), f'stroke="{MUTED}" stroke-dasharray="9 3 2 3"')
        u, v = self.at(self.drive[0])
        yield text(u, v + 13, Text("drive"), fill=MUTED)
        for name, tip in self.axes.items():
            end = self.at(tip)
            yield _arrow(origin, end, INK, 1)
            u, v = _along(origin, end, math.dist(origin, end) + _AXIS_OVERSHOOT_PX)
            yield text(u, v + 4, name)
        for name, place in self.masses.items():
            u, v = self.at(place)
            yield self._plumb_line(place, ACCENT)
            yield f'<circle cx="{u:.1f}" cy="{v:.1f}" r="6" fill="{ACCENT}" stroke="#fff"/>' + text(
                u + 9, v + 4, name, "start", ACCENT
            )
        for name, place in self.forces.items():
            yield self._plumb_line(place, _FORCE)
            yield self._force(name, self.at(place), self.application.forces[name][:3])
        yield from self._moments(origin)
        yield from self._angles()
        yield _arrow((16, 22), (16, 58), MUTED, 1.5) + text(16, 14, "g", fill=MUTED)

    def _moments(self, origin: Point) -> Iterator[str]:
        """As vectors with two heads, by the right-hand rule."""
        application = self.application
        for (name, tip), moment in zip(
            self.axes.items(), (application.mx_nm, application.my_nm, application.mz_nm), strict=True
        ):
            if moment:
                start, end = (_along(origin, self.at(tip), math.copysign(px, moment)) for px in (8, 44))
                yield _arrow(start, end, _MOMENT, 2) + _arrow(start, _along(end, start, 6), _MOMENT, 2)
                yield text(end[0] + 6, end[1] + 13, f"M{name}", "start", _MOMENT)

    def _angles(self) -> Iterator[str]:
        incline, tilt = self.application.incline_deg, self.application.tilt_deg
        said = [Text("incline {angle}°", angle=incline)] if incline else []
        said += [Text("tilt {angle}°", angle=tilt)] if tilt else []
        yield from (text(_WIDTH - 4, 13 * line, words, "end", MUTED) for line, words in enumerate(said, 1))

    def _plumb_line(self, place: Vector, colour: str) -> str:
        x, y, _z = place
        return _path(
            map(self.at, [(x, 0, 0), (x, y, 0), place]),
            f'stroke="{colour}" stroke-width=".8" stroke-dasharray="2 2"',
        )

    def _force(self, name: str, point: Point, components: Vector) -> str:
        du, dv = _projected(self.application.angles_deg, *components)
        dot = f'<circle cx="{point[0]:.1f}" cy="{point[1]:.1f}" r="2" fill="{_FORCE}"/>'
        if not (size := math.hypot(du, dv)):
            return dot + text(point[0] + 6, point[1] - 4, name, "start", _FORCE)
        tail = point[0] - du / size * _FORCE_PX, point[1] - dv / size * _FORCE_PX
        side = 8 if du <= 0 else -8  # away from the arrow
        label = text(tail[0] + side, tail[1] + 10, name, "start" if side > 0 else "end", _FORCE)
        return dot + _arrow(tail, point, _FORCE, 2) + label


def _along(start: Point, end: Point, distance_px: float) -> Point:
    share = distance_px / (math.dist(start, end) or 1)
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def _path(points: Iterable[Point], style: str, close: bool = False) -> str:
    steps = "L".join(f"{u:.1f} {v:.1f}" for u, v in points)
    return f'<path d="M{steps}Z" {style}/>' if close else f'<path d="M{steps}" fill="none" {style}/>'


def _arrow(start: Point, end: Point, colour: str, width: float) -> str:
    base = _along(end, start, 8)
    du, dv = (end[1] - base[1]) * 0.4, (base[0] - end[0]) * 0.4
    head = [end, (base[0] + du, base[1] + dv), (base[0] - du, base[1] - dv)]
    return _path([start, base], f'stroke="{colour}" stroke-width="{width}"') + _path(
        head, f'fill="{colour}"', close=True
    )
