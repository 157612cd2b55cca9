"""The calculation of a block's equivalent load, line by line."""

from collections.abc import Iterator

from catalog.models import LoadLaw
from configurator.families.profile_rails.sets import ProfileRailSet
from configurator.mechanics.blocks import BlockLoad
from configurator.mechanics.loads import Duty
from configurator.model.product import (
    Step,
)
from configurator.notation.text import Text, n


def steps(guide: ProfileRailSet, load: BlockLoad, duty: Duty) -> Iterator[Step]:
    block, (lift, lateral) = guide.block, guide.directions
    own, own_n = "", guide.own_moments_n(load)
    if own_n:
        shares = " + ".join(
            f"{n(abs(moment))} / {n(1000 * rated_nm)}"
            for moment, rated_nm in guide.rated_moments(load)
            if moment and rated_nm
        )
        yield Step(
            Text("Moments that no spacing takes"),
            "PM = C0 · Σ |M / n| / M0 †",
            f"{n(block.c0_n)} · ({shares})",
            own_n,
            "N",
        )
        own = f" + {n(own_n)}"
    pair, totals = guide.pair_loads_n(load, duty), guide.equivalent_n(load, duty)
    normal, side = n(abs(load.fz)), n(abs(load.fy))
    row = lift if load.fz >= abs(load.fy) else lateral
    labels = [Text("Equivalent load"), Text("The same against C0")][: 1 if totals[0] == totals[1] else 2]
    for index, label in enumerate(labels):
        if guide.series.load_law == LoadLaw.LARGER_PLUS_HALF:
            larger, smaller = (normal, side) if abs(load.fz) >= abs(load.fy) else (side, normal)
            formula, numbers = "max(|Fzi|; |Fyi|) + min(|Fzi|; |Fyi|) / 2", f"{larger} + {smaller} / 2"
        elif guide.series.load_law == LoadLaw.SUM:
            formula, numbers = "|Fzi| + |Fyi|", f"{normal} + {side}"
        elif load.fz <= 0:
            formula, numbers = "|Fzi| + |Fyi| / kT", f"{normal} + {side} / {n(lateral[index])}"
        else:
            formula, numbers = (
                "(X · Fzi + Y · |Fyi|) / k",
                f"({n(row.x)} · {normal} + {n(row.y)} · {side}) / {n(row[index])}",
            )
        if pair and (pair_nm := guide.pair_moments_nm):
            w = duty.wrench
            used = f"{n(abs(w.my))} / {n(1000 * pair_nm[0])}"
            used += f" + {n(abs(w.mz))} / {n(1000 * pair_nm[1])}"
            rest_n = pair[index] - guide.pair_moments_n(duty)
            yield Step(
                Text("By the printed moments of a touching pair"),
                Text("P2 = P without My and Mz + C0 · fC · (|My| / MA + |Mz| / MB) / rails †"),
                f"{n(rest_n)} + {n(block.c0_n)} · {n(guide.contact_factor)} · ({used}) / {guide.rows}",
                pair[index],
                "N",
            )
            formula, numbers = f"max({formula}; P2)", f"max({numbers}; {n(pair[index])})"
        yield Step(label, f"P = {formula}{' + PM' if own else ''}", numbers + own, totals[index], "N")
