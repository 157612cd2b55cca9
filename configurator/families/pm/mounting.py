"""Preload torque and mounting tolerances of a PM set."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from catalog.models import Element, PreloadSetting
from configurator.application import Application
from configurator.checks import OWN_RULE, Sourced, derived_from
from configurator.families import rules
from configurator.families.pm import documents
from configurator.mechanics import preload
from configurator.product import Fact
from configurator.text import Quantity, Text, Words

if TYPE_CHECKING:
    from configurator.families.pm.guide import CageGuide


def facts(guide: "CageGuide", application: Application) -> list[Fact]:
    found = list(_preload_facts(guide, application))
    if (screw := documents.gd_screw(guide)) and documents.screw_choice(guide, application) != "none":
        remark = Text("{screw}, strength class {grade}", screw=screw, grade=screw.strength_class)
        found.append(
            Fact(Text("GD screw torque, at most"), Quantity(screw.torque_max_nm, "Nm"), [screw], remark)
        )
    return [*found, *rules.seat_facts(guide, application)]


def table_row(guide: "CageGuide") -> PreloadSetting | None:
    """The row for this element: at this rail's screw pitch if there is one, and nearest in cage pitch."""
    return min(
        guide.stock.preload_settings(guide.profile, guide.cage),
        key=lambda row: (
            row.screw_pitch_mm != guide.rail.hole_pitch_mm,
            abs(row.cage_pitch_mm - guide.cage.pitch_mm),
        ),
        default=None,
    )


def _preload_facts(guide: "CageGuide", application: Application) -> Iterator[Fact]:
    torque_label = Text("Set-screw torque")
    if (row := table_row(guide)) is None:
        yield Fact(torque_label, Quantity(None), remark=Text("The maker gives the torque on request."))
        return
    pitch_mm = guide.rail.hole_pitch_mm or row.screw_pitch_mm
    screw = row.set_screw
    torque_ncm, how, sources = _torque(guide, row, pitch_mm, application.preload_pct)
    count = guide.moving_rail.hole_count
    yield Fact(
        Text("Set screws"),
        Text("{count} × {thread}", count=count, thread=screw.thread) if count else screw.thread,
        [row],
        Text("one per hole of the adjustable rail, {pitch:mm} apart; not in the set", pitch=pitch_mm),
    )
    yield Fact(torque_label, Quantity(torque_ncm, "Ncm"), sources, how)
    yield Fact(
        Text("Force per set screw"),
        Quantity(torque_ncm / screw.factor_cm, "N"),
        [derived_from(screw)],
        Text("torque / a, with a = {factor:cm}; thread friction is not included", factor=screw.factor_cm),
    )


def _torque(
    guide: "CageGuide", row: PreloadSetting, pitch_mm: float, preload_pct: float | None
) -> tuple[float, Words, list[Sourced]]:
    cage = guide.cage
    if preload_pct:
        element = cage.cage_type.element
        factor = 1 if element == Element.ROLLER else 2
        rated_mm = 100 if element == Element.NEEDLE else cage.pitch_mm
        force_n = preload.set_screw_force_n(pitch_mm, cage.c_dyn_n / rated_mm, preload_pct, factor)
        how = Text(
            "{pitch:mm} / {rated:mm} × {rating:N} × {share:%} × {factor} × {a:cm}",
            pitch=pitch_mm,
            rated=rated_mm,
            rating=cage.c_dyn_n,
            share=preload_pct,
            factor=factor,
            a=row.set_screw.factor_cm,
        )
        return preload.set_screw_torque_ncm(force_n, row.set_screw.factor_cm), how, [derived_from(cage)]
    if pitch_mm != row.screw_pitch_mm:
        how = Text(
            "the table's {torque:Ncm} at {table:mm}, scaled to screws {pitch:mm} apart",
            torque=row.torque_ncm,
            table=row.screw_pitch_mm,
            pitch=pitch_mm,
        )
        return row.torque_ncm * pitch_mm / row.screw_pitch_mm, how, [derived_from(row)]
    if row.cage_pitch_mm != cage.pitch_mm:
        how = Text("the table's row for these rails with a cage pitch of {pitch:mm}", pitch=row.cage_pitch_mm)
        return row.torque_ncm, how, [derived_from(row), OWN_RULE]
    return row.torque_ncm, Text("tighten only the screws that stand over the cage"), [row]
