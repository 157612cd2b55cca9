"""A result's formulas with their numbers filled in, complete enough to redo on paper."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from catalog.snapshot import grouped
from configurator.mechanics import loads
from configurator.mechanics.contacts import SIN_45
from configurator.mechanics.loads import Duty
from configurator.model.analysis import Analysis
from configurator.model.application import Application
from configurator.model.product import Guide, Step
from configurator.model.rating import Capacity, Rating
from configurator.notation.text import Joined, Text, Words, n
from configurator.sizing.assessment import Result
from configurator.sizing.assessment.strength import life_formula, safety_formula
from configurator.sizing.phase_loads import PHASE_NAMES


class Section(NamedTuple):
    title: Words
    steps: list[Step]


def of(result: Result) -> list[Section]:
    guide, application, rating = result.guide, result.application, result.rating
    if guide is None or rating is None:
        return []
    sections = _sections(guide, application, rating)
    if analysis := result.analysis:
        sections.append(Section(Text("As mounted, with preload †"), list(_as_mounted(result, analysis))))
    return sections


def _as_mounted(result: Result, analysis: Analysis) -> Iterator[Step]:
    elements, loads, capacity = analysis.contacts.elements, analysis.rated.loads, analysis.capacity
    numbers = f"{n(analysis.preload_pct)} · {n(analysis.contacts.preloading.n_per_pct)}"
    yield Step(
        Text("Preload on one cage"), Text("V = p · the force for 1 %"), numbers, analysis.preload_n, "N"
    )
    numbers = f"2 · {n(elements.weight)} · {elements.number} · {n(SIN_45)}"
    yield Step(Text("From one contact to the set"), "N · s = 2 · b · Z · sin 45°", numbers, elements.share)
    largest_n = analysis.max_element_n
    yield Step(
        Text("Largest load on a contact"),
        Text("Qmax, from the equilibrium of all"),
        n(largest_n),
        largest_n,
        "N",
    )
    yield Step(
        Text("Largest load"), "P0 = N · s · Qmax", f"{n(elements.share)} · {n(largest_n)}", loads.max_n, "N"
    )
    yield Step(
        Text("Mean load"), "P = N · s · (Σ b · Qm^(E·ε) / N)^(1/(E·ε))", n(loads.mean_n), loads.mean_n, "N"
    )
    yield from _safety_and_life(capacity, loads.mean_n, loads.max_n, analysis.static_safety, analysis.life_km)
    for label, formula, own, other, unit in (
        (Text("Governing static safety"), "S0 = min", analysis.static_safety, result.static_safety, ""),
        (Text("Governing life"), "L = min", analysis.life_km, result.life_km, "km"),
    ):
        if other is not None:
            yield Step(label, formula, f"min({n(other)}; {n(own)})", min(own, other), unit)
    yield from _hours(result.application, result.governing_life_km or 0)


def _sections(guide: Guide, application: Application, rating: Rating) -> list[Section]:
    sections = [Section(Text("The set"), list(guide.rating_steps(application)))]
    if application.described:
        sections.append(Section(Text("Motion"), list(_motion(application))))
        # Phases with the same acceleration have the same loads.
        for duties in grouped(application.duties, lambda duty: duty.phase.acceleration_m_per_s2).values():
            title: Words = Joined((PHASE_NAMES[duty.phase[:2]] for duty in duties), ", ")
            steps = [*_wrench(application, duties[0]), *guide.load_steps(application, duties[0], rating)]
            sections.append(Section(title, steps))
    else:
        sections.append(
            Section(Text("Load"), list(guide.load_steps(application, application.duties[0], rating)))
        )
    analysed = guide.analysis(application) is not None
    title = Text("Life and safety by the catalogue's method") if analysed else Text("Life and safety")
    sections.append(Section(title, list(_verdict(application, rating, with_hours=not analysed))))
    return [section for section in sections if section.steps]


def _motion(application: Application) -> Iterator[Step]:
    stroke_mm, cycles = application.stroke_mm, application.cycles_per_min
    if stroke_mm is None:
        return
    speed, least = application.implied_motion
    if cycles and speed and least:
        stroke, hertz = f"{n(stroke_mm)} / 1000", f"({n(cycles)} / 60)"
        if not application.speed_m_per_s:
            yield Step(
                Text("Speed from the cycles"), "v = 2 · H · f", f"2 · {stroke} · {hertz}", speed, "m/s"
            )
        if not application.acceleration_m_per_s2:
            yield Step(
                Text("Acceleration from the cycles"),
                "a = 16 · H · f²",
                f"16 · {stroke} · {hertz}^2",
                least,
                "m/s²",
            )
    out = [phase for phase in application.phases if phase.outward]
    ramps = [phase for phase in out if phase.kind != "run"]
    for phase, other in zip(ramps, reversed(ramps), strict=True):
        own, opposite = n(abs(phase.acceleration_m_per_s2)), n(abs(other.acceleration_m_per_s2))
        label = Text("Distance to accelerate") if phase.kind == "accelerate" else Text("Distance to brake")
        if len(out) == 3:
            numbers = f"1000 · {n(application.peak_speed_m_per_s or 0)}^2 / (2 · {own})"
            yield Step(label, "s = v² / (2 · a)", numbers, phase.distance_mm, "mm")
        else:
            yield Step(
                label,
                "s1 = H · a2 / (a1 + a2)",
                f"{n(stroke_mm)} · {opposite} / ({own} + {opposite})",
                phase.distance_mm,
                "mm",
            )
    if len(out) == 3:
        numbers = " − ".join(n(value) for value in (stroke_mm, *(phase.distance_mm for phase in ramps)))
        yield Step(Text("Distance to run"), "s = H − s1 − s2", numbers, out[1].distance_mm, "mm")


def _wrench(application: Application, duty: Duty) -> Iterator[Step]:
    acting, acceleration = application.forces_in(duty.phase), duty.phase.acceleration_m_per_s2
    gravity = [loads.GRAVITY_M_PER_S2 * part for part in loads.DOWN[application.orientation]]
    for name, mass in application.masses.items():
        force = acting[name]
        if force.fx:
            numbers = f"{n(mass.kg)} · ({n(gravity[0])} − {n(acceleration)})"
            yield Step(Text("{mass} along x", mass=name), "Fx = m · (gx − a)", numbers, force.fx, "N")
        for axis, along, value in (("y", gravity[1], force.fy), ("z", gravity[2], force.fz)):
            if value:
                yield Step(
                    Text("Weight of {mass}", mass=name),
                    f"F{axis} = m · g{axis}",
                    f"{n(mass.kg)} · {n(along)}",
                    value,
                    "N",
                )
    forces, w = list(acting.values()), duty.wrench
    dy, dz = application.drive_y_mm, application.drive_z_mm
    for label, formula, value, terms in (
        (Text("Force across"), "Fy = Σ Fy", w.fy, [n(f.fy) for f in forces if f.fy]),
        (Text("Force normal to the seat"), "Fz = Σ Fz", w.fz, [n(f.fz) for f in forces if f.fz]),
    ):
        if terms:
            yield Step(label, formula, " + ".join(terms), value, "N")
    for label, formula, value, products in (
        (Text("Roll moment"), "Mx = Σ (y · Fz − z · Fy)", w.mx, [(f.y, f.fz, f.z, f.fy) for f in forces]),
        (
            Text("Pitch moment"),
            "My = Σ ((z − zd) · Fx − x · Fz)",
            w.my,
            [(f.z - dz, f.fx, f.x, f.fz) for f in forces],
        ),
        (
            Text("Yaw moment"),
            "Mz = Σ (x · Fy − (y − yd) · Fx)",
            w.mz,
            [(f.x, f.fy, f.y - dy, f.fx) for f in forces],
        ),
    ):
        if numbers := _differences(products):
            yield Step(label, formula, numbers, value, "Nmm")


def _differences(products: Iterable[tuple[float, float, float, float]]) -> str:
    """Σ (a · b − c · d), without the terms that are zero."""
    terms = (
        f"{sign} {n(lever)} · {n(force)}"
        for a, b, c, d in products
        for sign, lever, force in (("+", a, b), ("−", c, d))
        if lever and force
    )
    return " ".join(terms).removeprefix("+ ")


def _verdict(application: Application, rating: Rating, with_hours: bool) -> Iterator[Step]:
    capacity, loading = rating.capacity, rating.loading
    if rating.life_km is None or rating.static_safety is None:
        return
    exponent = n(capacity.exponent)
    if application.described:
        row = loading.carriers[loading.deciding(capacity.exponent)[0]]
        terms = " + ".join(f"{n(load.load_n)}^{exponent} · {n(load.phase.distance_mm)}" for load in row)
        numbers = f"(({terms}) / {n(sum(load.phase.distance_mm for load in row))})^(1 / {exponent})"
        yield Step(Text("Mean load"), "P = (Σ P^E · s / Σ s)^(1/E)", numbers, loading.mean_n, "N")
        peaks = dict.fromkeys(
            n(max(load.peak_n for load in phase)) for phase in zip(*loading.carriers, strict=True)
        )
        yield Step(Text("Largest load"), "P0 = max P", f"max({'; '.join(peaks)})", loading.max_n, "N")
    yield from _safety_and_life(capacity, loading.mean_n, loading.max_n, rating.static_safety, rating.life_km)
    if with_hours:
        yield from _hours(application, rating.life_km)


def _safety_and_life(
    capacity: Capacity, mean_n: float, max_n: float, safety: float, life_km: float
) -> Iterator[Step]:
    reductions = [n(factor.value) for factor in capacity.reductions]
    numbers = f"{' · '.join([n(capacity.c0_n), *reductions])} / {n(max_n)}"
    yield Step(Text("Static safety"), safety_formula(capacity), numbers, safety)
    ratio = f"({' · '.join([n(capacity.c_dyn_n), *reductions])} / ({n(capacity.load_factor)} · {n(mean_n)}))"
    factors = [
        *(n(factor.value) for factor in capacity.life_factors),
        f"{ratio}^{n(capacity.exponent)}",
        n(capacity.basis_km),
    ]
    yield Step(Text("Life"), life_formula(capacity), " · ".join(factors), life_km, "km")


def _hours(application: Application, life_km: float) -> Iterator[Step]:
    if application.km_per_hour and application.stroke_mm and application.cycles_per_min:
        numbers = (
            f"{n(life_km)} · 10^6 / (2 · {n(application.stroke_mm)} · {n(application.cycles_per_min)} · 60)"
        )
        yield Step(
            Text("Life in hours"),
            "Lh = L · 10^6 / (2 · H · n · 60)",
            numbers,
            life_km / application.km_per_hour,
            "h",
        )
