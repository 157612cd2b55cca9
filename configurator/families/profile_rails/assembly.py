from configurator.families.profile_rails.sets import ProfileRailSet
from configurator.families.rules import HARD_STOPS
from configurator.model.product import (
    Instruction,
)
from configurator.notation.text import Joined, Text


def instructions(guide: ProfileRailSet) -> list[Instruction]:
    """Common practice for profile rails; the catalogue pages at hand give the values, but no procedure."""
    clamp = Text(
        "Press it against its shoulder and tighten the screws evenly. Keep the blocks on their rail."
    )
    no_torque = Text("No screw torque is printed; take it from the screw's class and the base's material.")
    has_torque = guide.rail.screw_torque_nm and (guide.fastening is None or guide.fastening.usual)
    check_seats = Text(
        "Check seats, shoulders and corner radii against the values below. Deburr and clean them."
    )
    steps = [
        Instruction(
            Text("Prepare"),
            Joined(filter(None, [check_seats, guide.series.advice("seat_advice")])),
        ),
        Instruction(
            Text("First rail"),
            Joined([clamp] if has_torque else [clamp, no_torque]),
        ),
    ]
    if guide.rows == 2:
        steps.append(
            Instruction(
                Text("Second rail"),
                Text("Align it to the first within the parallelism below, then tighten it."),
            )
        )
    steps.append(
        Instruction(
            Text("Slide"),
            Text(
                "Lay it on the blocks, press the first rail's blocks against their shoulder and tighten "
                "crosswise. There is no preload to set."
            ),
        )
    )
    if guide.with_caps or guide.cover_strip or guide.with_bellows:
        steps.append(
            Instruction(
                Text("Covers"), Text("Fit caps flush with the rail, then the cover strip or bellows.")
            )
        )
    if guide.seal and guide.seal.lubricator:
        first = Text("The lubricator feeds the raceways. Ask the maker for the interval.")
    elif guide.block.nipple:
        first = Text(
            "Grease each block through its nipple before the first run, and move it through the stroke."
        )
    else:
        first = Text("Oil or grease the raceways before the first run.")
    lubrication = Joined(filter(None, [first, guide.series.advice("lubrication")]))
    return [*steps, Instruction(Text("Lubrication"), lubrication), HARD_STOPS]
