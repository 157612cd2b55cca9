"""The URL parameters that every application has: their labels, units and ranges."""

from django import forms
from django.utils.translation import gettext_lazy as _

from catalog.models import Accuracy
from configurator.intake.masses_and_forces import MAX_FORCE_N, MAX_LENGTH_MM
from configurator.notation import quantities as q
from configurator.notation.fields import (
    AccelerationField,
    FlagField,
    LifeField,
    Parameter,
    PercentChoiceField,
    QuantityField,
    WordField,
    WordsField,
)
from configurator.notation.text import Words

ORIENTATIONS = {
    "horizontal": _("Horizontal"),
    "inverted": _("Inverted"),
    "wall": _("On a wall"),
    "vertical": _("Vertical travel"),
}


def _moment(label: Words) -> QuantityField:
    return QuantityField(label, q.MOMENT, 1e7, lowest=-1e7, placeholder="0")


def _coordinate(label: Words) -> QuantityField:
    return QuantityField(label, q.LENGTH, MAX_LENGTH_MM, lowest=-MAX_LENGTH_MM, placeholder="0")


class ParameterForm(forms.Form):
    """Only the fields. `ApplicationForm` fills in the catalogue's choices, and reads them."""

    code = Parameter(_("Order code"))
    load = QuantityField(
        _("Load"), q.FORCE, MAX_FORCE_N, help_text=_("On the whole set, in N, kN, kg or lbf.")
    )
    stroke = QuantityField(_("Stroke"), q.LENGTH, MAX_LENGTH_MM, help_text=_("From one end to the other."))
    stroke_reserve = QuantityField(
        _("Stroke in reserve"),
        q.LENGTH,
        MAX_LENGTH_MM,
        lowest=0,
        placeholder=_("automatic"),
        help_text=_("Extra travel for switches, stops and mounting errors."),
    )
    centred = FlagField(
        _("The load stays over the cage's centre"),
        help_text=_("Also for an equivalent load. Otherwise it rides on the slide."),
    )
    orientation = WordField(_("Orientation"), ORIENTATIONS.items())
    incline = QuantityField(
        _("Incline"), q.ANGLE, 90, lowest=0, placeholder="0", help_text=_("Of the travel, upwards along x.")
    )
    tilt = QuantityField(
        _("Tilt"), q.ANGLE, 180, lowest=0, placeholder="0", help_text=_("About the travel; 90° is a wall.")
    )
    mx = _moment(_("Roll moment Mx"))
    my = _moment(_("Pitch moment My"))
    mz = _moment(_("Yaw moment Mz"))
    life = LifeField(
        _("Required travel"), q.DISTANCE, 1e9, placeholder="1000", help_text=_("Or as “300000 cycles”.")
    )
    life_hours = QuantityField(_("Required hours"), q.HOURS, 1e7)
    cycles = QuantityField(_("Cycles"), q.CYCLES, 1e5, help_text=_("Out and back."))
    speed = QuantityField(_("Speed"), q.SPEED, 100)
    acceleration = AccelerationField(_("Acceleration"), help_text=_("Or a ramp time, as “0.1 s”."))
    deceleration = AccelerationField(_("Deceleration"), placeholder=_("the same"))
    start = QuantityField(_("Start of the cycle"), q.LENGTH, MAX_LENGTH_MM, lowest=0, placeholder="0")
    drive_y = _coordinate(_("Drive line y"))
    drive_z = _coordinate(_("Drive line z"))
    temperature = QuantityField(_("Temperature"), q.TEMPERATURE, 1000, lowest=-273.15, placeholder="20")
    reliability = PercentChoiceField(_("Reliability"))
    shocks = FlagField(_("Vibration or impact"), help_text=_("Asks for a higher static safety."))
    safety = QuantityField(_("Least static safety"), q.PLAIN, 100, lowest=1)
    load_factor = QuantityField(
        _("Load factor fW"), q.PLAIN, 10, lowest=1, help_text=_("Divides the rating C.")
    )
    preload = QuantityField(
        _("Preload"),
        q.PERCENT,
        100,
        help_text=_("Of C. If empty, the maker's, or less if life or safety need it."),
    )
    parallelism = QuantityField(
        _("Rails out of parallel"),
        q.MICRONS,
        1000,
        lowest=0,
        placeholder="0",
        help_text=_("Over the cage's length."),
    )
    block_preload = QuantityField(
        _("Block preload"), q.FORCE, MAX_FORCE_N, help_text=_("Of a profile-rail block, from its maker.")
    )
    max_deflection = QuantityField(
        _("Largest deflection"), q.MICRONS, 1e5, help_text=_("At rest, unless you tick “in motion”.")
    )
    deflection_in_motion = FlagField(
        _("The deflection limit holds in motion too"), help_text=_("While the slide speeds up and brakes.")
    )
    min_stiffness = QuantityField(_("Least stiffness"), q.STIFFNESS, 1e7, help_text=_("Across and normal."))
    min_frequency = QuantityField(
        _("Least natural frequency"), q.FREQUENCY, 1e6, help_text=_("Needs masses.")
    )
    point_x = _coordinate(_("Point of interest x"))
    point_y = _coordinate(_("Point of interest y"))
    point_z = _coordinate(_("Point of interest z"))
    rail_distance = QuantityField(
        _("Rail distance"), q.LENGTH, MAX_LENGTH_MM, help_text=_("Between the two guides.")
    )
    slide_material = WordField(_("Slide's material"), help_text=_("Steel, if not given."))
    base_material = WordField(_("Base's material"), help_text=_("Steel, if not given."))
    slide_thickness = QuantityField(
        _("Slide's thickness h"),
        q.LENGTH,
        2000,
        lowest=1,
        placeholder=_("assumed"),
        help_text=_("Above the rails."),
    )
    outer_rails = WordField(_("Outer rails"), [("slide", _("On the slide")), ("base", _("On the base"))])
    assembly_temperature = QuantityField(
        _("Assembled at"),
        q.TEMPERATURE,
        200,
        lowest=-100,
        placeholder="20",
        help_text=_("When the preload is set."),
    )
    temperature_min = QuantityField(
        _("Coldest in service"),
        q.TEMPERATURE,
        1000,
        lowest=-273.15,
    )
    slide_warmer = QuantityField(
        _("Slide warmer by"),
        q.TEMPERATURE_DIFFERENCE,
        300,
        lowest=-300,
        placeholder="0",
        help_text=_("Than the base, as under a linear motor."),
    )
    slide_length = QuantityField(
        _("Slide length"), q.LENGTH, MAX_LENGTH_MM, help_text=_("If the rails may be longer.")
    )
    max_length = QuantityField(_("Longest rail"), q.LENGTH, MAX_LENGTH_MM)
    max_width = QuantityField(_("Widest guide"), q.LENGTH, MAX_LENGTH_MM)
    max_height = QuantityField(_("Highest guide"), q.LENGTH, MAX_LENGTH_MM)
    accuracy = WordField(_("Accuracy"), [(grade, grade) for grade in Accuracy.values])
    options = WordsField(_("Options"))
    series = WordsField(_("Series"))
    other_makers = FlagField(
        _("Also other makers' series"),
        help_text=_("They are there for reference, and cannot be ordered here."),
    )
