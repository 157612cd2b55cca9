"""A block's forces and moments as the pressing load that does the same harm."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from configurator.mechanics.blocks import BlockLoad, radial_equivalent_n
from configurator.mechanics.loads import Duty
from configurator.model.product import Step
from configurator.notation.text import Text, n

if TYPE_CHECKING:
    from configurator.families.profile_rails.guide import ProfileRailGuide


def loads_n(guide: "ProfileRailGuide", load: BlockLoad, duty: Duty) -> tuple[float, float]:
    dynamic_n, static_n = radial_equivalent_n(load.fy, load.fz, *guide.directions)
    own_n = _own_moments_n(guide, load)
    if pair := _pair_loads_n(guide, load, duty):
        return max(dynamic_n, pair[0]) + own_n, max(static_n, pair[1]) + own_n
    return dynamic_n + own_n, static_n + own_n


def _own_moments_n(guide: "ProfileRailGuide", load: BlockLoad) -> float:
    if not (load.mx or load.my or load.mz):
        return 0
    block = guide.block
    used = (
        abs(load.mx) / block.roll_moment_nm
        + abs(load.my) / block.pitch_moment_nm
        + abs(load.mz) / block.yaw_moment_nm
    )
    return block.c0_n * used / 1000


def _pair_moments_n(guide: "ProfileRailGuide", duty: Duty) -> float:
    block = guide.block
    used = abs(duty.wrench.my) / block.pair_pitch_moment_nm + abs(duty.wrench.mz) / block.pair_yaw_moment_nm
    return block.c0_n * guide.contact_factor * used / 1000 / guide.rows


def _pair_loads_n(guide: "ProfileRailGuide", load: BlockLoad, duty: Duty) -> tuple[float, float] | None:
    """Two touching blocks have printed moments of their own, lower than their spacing would suggest."""
    w = duty.wrench
    if guide.per_row != 2 or not (w.my or w.mz) or not guide.touching:
        return None
    moments_n = _pair_moments_n(guide, duty)
    # Without the pitch and yaw that the spacing was given to take.
    spread = guide.carrier_count * load.x**2
    fy, fz = load.fy - w.mz * load.x / spread, load.fz + w.my * load.x / spread
    dynamic_n, static_n = radial_equivalent_n(fy, fz, *guide.directions)
    return dynamic_n + moments_n, static_n + moments_n


def steps(guide: "ProfileRailGuide", load: BlockLoad, duty: Duty) -> Iterator[Step]:
    block, (lift, lateral) = guide.block, guide.directions
    own, own_n = "", _own_moments_n(guide, load)
    if own_n:
        shares = " + ".join(
            f"{n(abs(moment))} / {n(1000 * rated_nm)}"
            for moment, rated_nm in zip(
                load[4:], (block.roll_moment_nm, block.pitch_moment_nm, block.yaw_moment_nm), strict=True
            )
            if moment
        )
        yield Step(
            Text("Moments that no spacing takes"),
            "PM = C0 · Σ |M / n| / M0 †",
            f"{n(block.c0_n)} · ({shares})",
            own_n,
            "N",
        )
        own = f" + {n(own_n)}"
    pair, totals = _pair_loads_n(guide, load, duty), loads_n(guide, load, duty)
    normal, side = n(abs(load.fz)), n(abs(load.fy))
    row = lift if load.fz >= abs(load.fy) else lateral
    labels = [Text("Equivalent load"), Text("The same against C0")][: 1 if totals[0] == totals[1] else 2]
    for index, label in enumerate(labels):
        if load.fz <= 0:
            formula, numbers = "|Fzi| + |Fyi| / kT", f"{normal} + {side} / {n(lateral[index])}"
        else:
            formula, numbers = (
                "(X · Fzi + Y · |Fyi|) / k",
                f"({n(row.x)} · {normal} + {n(row.y)} · {side}) / {n(row[index])}",
            )
        if pair:
            w = duty.wrench
            used = f"{n(abs(w.my))} / {n(1000 * block.pair_pitch_moment_nm)}"
            used += f" + {n(abs(w.mz))} / {n(1000 * block.pair_yaw_moment_nm)}"
            rest_n = pair[index] - _pair_moments_n(guide, duty)
            yield Step(
                Text("By the printed moments of a touching pair"),
                Text("P2 = P without My and Mz + C0 · fC · (|My| / MA + |Mz| / MB) / rails †"),
                f"{n(rest_n)} + {n(block.c0_n)} · {n(guide.contact_factor)} · ({used}) / {guide.rows}",
                pair[index],
                "N",
            )
            formula, numbers = f"max({formula}; P2)", f"max({numbers}; {n(pair[index])})"
        yield Step(label, f"P = {formula}{' + PM' if own else ''}", numbers + own, totals[index], "N")
