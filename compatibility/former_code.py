"""What the project no longer uses, but a program written against an earlier release may."""

from catalog.transfer.files import FOR_ADMINS
from compatibility import install as install
from compatibility.old_names import MOVED_MODULES
from configurator.mechanics.loads import Duty, Levers, load_between

MOST_UNPACKED_BYTES = FOR_ADMINS.unpacked
MOVED = {
    old.removeprefix("configurator."): new.removeprefix("configurator.")
    for old, new in MOVED_MODULES.items()
    if new.startswith("configurator.")
}


def travel_km_per_hour(stroke_mm: float, cycles_per_min: float) -> float:
    """Distance run in an hour; a cycle is one stroke out and one back.

    >>> travel_km_per_hour(50, 100)
    0.6
    """
    return 2 * stroke_mm * cycles_per_min * 60 / 1e6


def load_along_stroke(duty: Duty, levers: Levers, shift_mm: float) -> list[tuple[float, float]]:
    return load_between(duty, levers, (-shift_mm, shift_mm))
