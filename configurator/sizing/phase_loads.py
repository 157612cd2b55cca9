"""A result phase by phase, with the friction and the force that the drive needs."""

from collections.abc import Sequence
from typing import NamedTuple

from configurator.mechanics.motion import Phase
from configurator.model.application import Application
from configurator.model.product import Fact
from configurator.model.verdicts import OWN_RULE
from configurator.notation.digits import Estimate
from configurator.notation.text import Joined, Quantity, Text, Words
from configurator.sizing.assessment import Result

PHASE_NAMES = {
    ("accelerate", True): Text("Accelerate out"),
    ("run", True): Text("Run out"),
    ("brake", True): Text("Brake out"),
    ("accelerate", False): Text("Accelerate back"),
    ("run", False): Text("Run back"),
    ("brake", False): Text("Brake back"),
}
_KINDS = {"accelerate": Text("accelerate"), "run": Text("run"), "brake": Text("brake")}


class Row(NamedTuple):
    phase: Phase
    loads_n: list[float]
    peak_n: float
    friction_n: float
    drive_force_n: float | None  # along +x
    move: int = 1
    label: Words = ""

    @property
    def name(self) -> Words:
        return self.label or PHASE_NAMES[self.phase[:2]]


class Cycle(NamedTuple):
    carriers: list[Words]
    rows: list[Row]
    facts: list[Fact]
    has_distances: bool
    drive_facts: Sequence[Fact] = ()  # those of `facts` that a drive is sized by

    @property
    def friction_n(self) -> float:
        return max(row.friction_n for row in self.rows)

    @property
    def drive_force_n(self) -> float | None:
        return max(
            (abs(row.drive_force_n) for row in self.rows if row.drive_force_n is not None), default=None
        )


def work_out_cycle(result: Result) -> Cycle | None:
    guide, application = result.guide, result.application
    if guide is None or result.rating is None:
        return None
    coefficient, drag_n = guide.series.friction, guide.seal_drag_n
    # `load` is rated as pressing at any incline, but the drive still has to lift it.
    lifted_n = -(application.load_n or 0) * application.down[0]
    by_phase = zip(*result.rating.loading.carriers, strict=True)
    pressing = result.analysis.pressing_by_phase_n if result.analysis else [0.0] * len(application.duties)
    rows: list[Row] = []
    for duty, loads, pressing_n in zip(application.duties, by_phase, pressing, strict=True):
        friction_n = (coefficient or 0) * max(pressing_n, sum(load.load_n for load in loads)) + drag_n
        drive_n = lifted_n - duty.wrench.fx + (friction_n if duty.phase.outward else -friction_n)
        peak_n = max(load.peak_n for load in loads)
        rows.append(
            Row(
                duty.phase,
                [load.load_n for load in loads],
                peak_n,
                friction_n,
                drive_n if application.described else None,
                application.stretches[len(rows)].move,
                phase_name(application, len(rows)),
            )
        )
    cycle = Cycle(list(guide.documents.carrier_names()), rows, [], application.stroke_mm is not None)
    how = [Text("µ = {value}", value=coefficient) if coefficient else Text("no rolling friction is printed")]
    if drag_n:
        how.append(Text("{drag:N} of seal drag", drag=drag_n))
    with_preload = result.analysis or (application.block_preload_n and guide.rail_length_mm)
    how.append(Text("with the preload") if with_preload else Text("without preload"))
    source = guide.series if guide.series.friction_printed else OWN_RULE
    friction = Estimate(cycle.friction_n, "N", at_most=True)
    drive_facts = [Fact(Text("Friction, at most"), friction, [source], Joined(how, ", "))]
    if application.described:
        drive_force = Estimate(cycle.drive_force_n, "N", at_most=True)
        remark = Text("inertia, weight, forces along x and friction")
        drive_facts.append(Fact(Text("Drive force, at most"), drive_force, remark=remark))
    worst = max(rows, key=lambda row: row.peak_n)
    load_facts = [
        Fact(Text("Mean load, for the life"), Quantity(result.equivalent_load_n, "N")),
        Fact(Text("Largest load, for the safety"), Quantity(result.max_load_n, "N"), remark=worst.name),
    ]
    return cycle._replace(facts=[*load_facts, *drive_facts], drive_facts=drive_facts)


def phase_name(application: Application, index: int) -> Words:
    phase = application.phases[index]
    if not application.moves:
        return PHASE_NAMES[phase[:2]]
    kind = _KINDS[phase.kind] if phase.distance_mm else Text("stand")
    return Text("Move {number}: {what}", number=application.stretches[index].move, what=kind)
