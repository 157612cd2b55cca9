"""A result's formulas with their numbers filled in, complete enough to redo on paper."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple

from catalog.snapshot import grouped
from configurator.mechanics import loads
from configurator.mechanics.contacts import SIN_45
from configurator.mechanics.loads import Duty
from configurator.mechanics.moves import Leg
from configurator.model.analysis import Analysis
from configurator.model.application import Application
from configurator.model.product import Guide, Step
from configurator.model.rating import Capacity, Rating
from configurator.model.structure import TIGHTENING
from configurator.notation.text import Joined, Text, Words, n
from configurator.sizing.assessment import Result
from configurator.sizing.assessment.strength import life_formula, safety_formula
from configurator.sizing.phase_loads import phase_name


class Section(NamedTuple):
    title: Words
    steps: list[Step]


def write_sections(result: Result) -> list[Section]:
    guide, application, rating = result.guide, result.application, result.rating
    if guide is None or rating is None:
        return []
    sections = _sections(guide, application, rating)
    if analysis := result.analysis:
        if heat := list(_heat(analysis)):
            sections.append(Section(Text("Heat and cold †"), heat))
        sections.append(Section(Text("As mounted, with preload †"), list(_as_mounted(result, analysis))))
    elif isinstance(preloaded := result.mounted, Rating):
        sections.append(Section(Text("As mounted, with preload †"), list(_with_class_preload(preloaded))))
    return sections


def _heat(analysis: Analysis) -> Iterator[Step]:
    structure, pair = analysis.mountings.structure, analysis.contacts.pair
    if not (structure and pair):
        return
    span, width = n(structure.span_mm), n(pair.width_mm)
    for state in structure.states:
        if tightening_mm := structure.tightening_mm(state, pair.width_mm):
            slide, base = (
                (n(material.expansion_um_per_m_k), n(part_c - structure.assembly_c))
                for material, part_c in ((structure.slide, state.slide_c), (structure.base, state.base_c))
            )
            inner, outer = (slide, base) if structure.inner_rails else (base, slide)
            numbers = (
                f"({' · '.join(inner)} · ({span} − {width}) − {' · '.join(outer)} · ({span} + {width})"
                f" + {n(structure.rails.expansion_um_per_m_k)} · {width} · ({inner[1]} + {outer[1]})) / 1000"
            )
            label = Text("Tighter {state}", state=state.in_words)
            yield Step(label, TIGHTENING, numbers, 1000 * tightening_mm, "µm")


def _with_class_preload(rating: Rating) -> Iterator[Step]:
    loading, formula = rating.loading, Text("as above, with P = (F / (2.8 · V) + 1)^1.5 · V in each phase")
    yield Step(Text("Largest load with the preload"), formula, n(loading.max_n), loading.max_n, "N")
    yield Step(Text("Mean load with the preload"), formula, n(loading.mean_n), loading.mean_n, "N")
    safety, life_km = rating.static_safety or 0, rating.life_km or 0
    yield from _safety_and_life(rating.capacity, loading.mean_n, loading.max_n, safety, life_km)


def _as_mounted(result: Result, analysis: Analysis) -> Iterator[Step]:
    elements, loads, capacity = analysis.contacts.elements, analysis.rated.loads, analysis.capacity
    numbers = f"{n(analysis.preload_pct)} · {n(analysis.contacts.preloading.n_per_pct)}"
    yield Step(
        Text("Preload on one cage"), Text("V = p · the force for 1 %"), numbers, analysis.preload_n, "N"
    )
    numbers = f"2 · {n(elements.weight)} · {elements.number} · {n(SIN_45)}"
    yield Step(Text("From one contact to the set"), "N · s = 2 · b · Z · sin 45°", numbers, elements.share)
    largest_n = loads.max_n / elements.share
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
    sections = [Section(Text("The set"), list(guide.documents.rating_steps(application)))]
    for leg in application.legs if application.moves else application.legs[:1]:
        if application.stroke_mm and (application.described or leg.basis):
            name = Text("Move {number}", number=leg.number) if application.moves else Text("Motion")
            sections.append(Section(name, list(_motion(leg))))
    if application.described:
        alike = grouped(range(len(application.duties)), partial(_what_decides, application))
        for indexes in alike.values():
            title: Words = Joined((phase_name(application, index) for index in indexes), ", ")
            duty, move = application.duties[indexes[0]], application.stretches[indexes[0]].move
            steps = [
                *_wrench(application, duty, move),
                *guide.documents.load_steps(application, duty, rating),
            ]
            sections.append(Section(title, steps))
    else:
        sections.append(
            Section(
                Text("Load"), list(guide.documents.load_steps(application, application.duties[0], rating))
            )
        )
    analysed = guide.analysis(application) is not None
    title = Text("Life and safety by the catalogue's method") if analysed else Text("Life and safety")
    sections.append(Section(title, list(_verdict(application, rating, with_hours=not analysed))))
    return [section for section in sections if section.steps]


def _what_decides(application: Application, index: int) -> object:
    """Phases that agree in this have the same calculation."""
    duty = application.duties[index]
    ends, along = loads.offsets_mm(duty, 1, application.stretches[index])
    return (
        duty.wrench,
        duty.riding,
        duty.phase.acceleration_m_per_s2,
        ends,
        along and (round(along[0], 9), round(along[1], 9)),
    )


def _motion(leg: Leg) -> Iterator[Step]:
    length, speed, time = f"{n(leg.length_mm)} / 1000", n(leg.speed or 0), n(leg.allowed_s or 0)
    up, down = n(leg.acceleration or 0), n(leg.deceleration or 0)
    accelerations = {
        "speed": ("a = v² / H †", f"{speed}^2 / ({length})"),
        "speed and time": ("a = v / (T − H / v) †", f"{speed} / ({time} − {length} / {speed})"),
        "time": ("a = 4 · H / T² †", f"4 · {length} / {time}^2"),
    }
    speeds = {
        "time": ("v = 2 · H / T †", f"2 · {length} / {time}"),
        "acceleration": (
            "v = (2 · a1 · a2 / (a1 + a2) · H)^(1/2) †",
            f"(2 · {up} · {down} / ({up} + {down}) · {length})^(1/2)",
        ),
    }
    if leg.basis in accelerations:
        yield Step(Text("Assumed acceleration"), *accelerations[leg.basis], leg.acceleration or 0, "m/s²")
    if leg.basis in speeds:
        yield Step(Text("Assumed speed"), *speeds[leg.basis], leg.speed or 0, "m/s")
    if len(phases := leg.phases) == 1:
        return
    for phase, label, own, other in (
        (phases[0], Text("Distance to accelerate"), up, down),
        (phases[-1], Text("Distance to brake"), down, up),
    ):
        if len(phases) == 3:
            yield Step(label, "s = v² / (2 · a)", f"1000 · {speed}^2 / (2 · {own})", phase.distance_mm, "mm")
        else:
            numbers = f"{n(leg.length_mm)} · {other} / ({own} + {other})"
            yield Step(label, "s1 = H · a2 / (a1 + a2)", numbers, phase.distance_mm, "mm")
    if len(phases) == 3:
        numbers = " − ".join(map(n, (leg.length_mm, phases[0].distance_mm, phases[2].distance_mm)))
        yield Step(Text("Distance to run"), "s = H − s1 − s2", numbers, phases[1].distance_mm, "mm")


def _wrench(application: Application, duty: Duty, move: int) -> Iterator[Step]:
    acting, acceleration = application.forces_in(duty.phase, move), duty.phase.acceleration_m_per_s2
    gravity = [loads.GRAVITY_M_PER_S2 * part for part in application.down]
    pure_nm = iter((application.mx_nm, application.my_nm, application.mz_nm))
    for name, mass in application.masses.items():
        force = acting.get(name, loads.Force())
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
        terms = [_differences(products), n(1000 * moment_nm) if (moment_nm := next(pure_nm)) else ""]
        if numbers := " + ".join(filter(None, terms)):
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
    if application.km_per_hour and application.cycle_km and application.cycle_rate_per_min:
        way, rate = n(1e6 * application.cycle_km), n(application.cycle_rate_per_min)
        yield Step(
            Text("Life in hours"),
            "Lh = L · 10^6 / (Σ s · n · 60)",
            f"{n(life_km)} · 10^6 / ({way} · {rate} · 60)",
            life_km / application.km_per_hour,
            "h",
        )
