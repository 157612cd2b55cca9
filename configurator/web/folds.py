"""The folded groups of inputs in steps 1 and 2."""

from collections.abc import Iterable

from configurator.intake.forms import ApplicationForm
from configurator.model.inputs import STRUCTURE_PARAMETERS

GROUPS = {
    "motion": ("life", "life_hours", "cycles", "speed", "acceleration", "deceleration", "start"),
    "conditions": ("orientation", "incline", "tilt", "mx", "my", "mz", "centred", "temperature", "shocks"),
    "space": (
        "stroke_reserve",
        "rail_distance",
        "slide_length",
        "max_length",
        "max_width",
        "max_height",
        "drive_y",
        "drive_z",
    ),
    "factors": ("safety", "reliability", "load_factor", "preload", "parallelism", "block_preload"),
    "stiffness": (
        "min_stiffness",
        "max_deflection",
        "deflection_in_motion",
        "min_frequency",
        "point_x",
        "point_y",
        "point_z",
    ),
    "slide": STRUCTURE_PARAMETERS,
    "series": ("series", "other_makers"),
}
_IN_THE_OPEN_WHEN_DESCRIBING = {"orientation", "incline", "tilt", "rail_distance", "drive_y", "drive_z"}


def open_groups(form: ApplicationForm, given: Iterable[str], describing: bool) -> set[str]:
    """A group opens by itself when it holds something, or when the URL's `open` names it."""
    filled = {*given, *form.errors}
    if describing:
        filled -= _IN_THE_OPEN_WHEN_DESCRIBING
    if describing or form.move_numbers:
        filled.add("speed")
    asked = form.data.get("open")
    return {group for group, names in GROUPS.items() if filled.intersection(names) or group == asked}
