"""URL parameters in, `Application` out. Pages, API and datasheet all read their input here."""

import difflib
from collections.abc import Mapping
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from catalog.models import Accuracy
from catalog.snapshot import Catalogue
from configurator.families import FAMILIES, sizable_series
from configurator.intake import masses_and_forces
from configurator.intake.masses_and_forces import MAX_FORCE_N, MAX_LENGTH_MM
from configurator.model.application import ATTRIBUTES, Application
from configurator.model.product import Product
from configurator.model.rating import reliability_factors
from configurator.model.series_options import offer
from configurator.model.verdicts import exceeds
from configurator.notation import quantities as q
from configurator.notation.codes import CodeError
from configurator.notation.fields import (
    FlagField,
    Parameter,
    PercentChoiceField,
    QuantityField,
    WordField,
    WordsField,
    refuse,
    shortened,
)
from configurator.notation.text import Quantity, Text, Words
from configurator.sizing.decoding import decode

ORIENTATIONS = {
    "horizontal": _("Horizontal"),
    "inverted": _("Inverted"),
    "wall": _("On a wall"),
    "vertical": _("Vertical travel"),
}


def _coordinate(label: Words) -> QuantityField:
    return QuantityField(label, q.LENGTH, MAX_LENGTH_MM, lowest=-MAX_LENGTH_MM, placeholder="0")


class ApplicationForm(forms.Form):
    """After validation `application` is set if the form is valid, and `product` if it has a code too.

    `draft` holds whatever was valid, also when something else was not.
    """

    suggest_codes = True

    code = Parameter(_("Order code"))
    load = QuantityField(
        _("Load"), q.FORCE, MAX_FORCE_N, help_text=_("On the whole set, in N, kN, kg or lbf.")
    )
    stroke = QuantityField(_("Stroke"), q.LENGTH, MAX_LENGTH_MM, help_text=_("From one end to the other."))
    centred = FlagField(
        _("The load stays over the cage's centre"),
        help_text=_("Also for an equivalent load. Otherwise it rides on the slide."),
    )
    orientation = WordField(_("Orientation"), ORIENTATIONS.items())
    life = QuantityField(_("Required travel"), q.DISTANCE, 1e9, placeholder="1000")
    life_hours = QuantityField(_("Required hours"), q.HOURS, 1e7)
    cycles = QuantityField(_("Cycles"), q.CYCLES, 1e5, help_text=_("Out and back."))
    speed = QuantityField(_("Speed"), q.SPEED, 100)
    acceleration = QuantityField(_("Acceleration"), q.ACCELERATION, 1e5)
    deceleration = QuantityField(_("Deceleration"), q.ACCELERATION, 1e5, placeholder=_("the same"))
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
        help_text=_("Of C. If empty, the maker's, or less if the life needs it."),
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
    max_deflection = QuantityField(_("Largest deflection"), q.MICRONS, 1e5)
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
    slide_length = QuantityField(
        _("Slide length"), q.LENGTH, MAX_LENGTH_MM, help_text=_("If the rails may be longer.")
    )
    max_length = QuantityField(_("Longest rail"), q.LENGTH, MAX_LENGTH_MM)
    max_width = QuantityField(_("Widest guide"), q.LENGTH, MAX_LENGTH_MM)
    max_height = QuantityField(_("Highest guide"), q.LENGTH, MAX_LENGTH_MM)
    accuracy = WordField(_("Accuracy"), [(grade, grade) for grade in Accuracy.values])
    options = WordsField(_("Options"))
    series = WordsField(_("Series"))

    def __init__(
        self,
        data: QueryDict | Mapping[str, Any],
        catalogue: Catalogue,
        *,
        decimal_mark: str | None = None,
        required: tuple[str, ...] = (),
    ) -> None:
        """`decimal_mark` settles `1,200`; without it, that is refused."""
        super().__init__(data)
        self.catalogue, self.required = catalogue, required
        self.application: Application | None = None
        self.product: Product | None = None
        self.nearest_codes: list[str] = []
        self.family_parameters: dict[str, forms.Field] = {}
        for family in FAMILIES.values():
            for name, field in family.parameters(catalogue).items():
                shared = self.family_parameters.setdefault(name, field)
                if isinstance(shared, WordField) and isinstance(field, WordField):
                    shared.words = shared.words | field.words
        self.fields.update(self.family_parameters)
        self.rows = masses_and_forces.rows_in(data)
        for row in self.rows:
            self.fields.update(masses_and_forces.fields(row))
        self.draft = Application()
        for field in self.fields.values():
            if isinstance(field, QuantityField):
                field.decimal_mark = decimal_mark
        self._offer(
            "options", {option.code: option.name for option in offer(catalogue).known_options.values()}
        )
        self._offer("series", {code: series.name for code, series in sizable_series(catalogue).items()})
        self._offer(
            "reliability", {q.write(p): Quantity(p, "%") for p in sorted(reliability_factors(catalogue))}
        )

    def _offer(self, name: str, words: Mapping[str, Any]) -> None:
        field = self.fields[name]
        assert isinstance(field, WordField)
        field.words = dict(words)

    def clean(self) -> dict[str, Any]:
        self._refuse_lost_input()
        given = {name: value for name, value in self.cleaned_data.items() if value is not None}
        self._require(given)
        masses, forces = masses_and_forces.clean(self, self.rows, given)
        self.draft = application = Application(
            masses=masses,
            forces=forces,
            **{attribute: given[name] for name, attribute in ATTRIBUTES.items() if name in given},
            choices={name: given[name] for name in self.family_parameters if name in given},
        )
        self._check_motion(application)
        product = self._decode(given["code"], application) if "code" in given else None
        if not self.errors:
            self.application, self.product = application, product
        return self.cleaned_data

    def _refuse_lost_input(self) -> None:
        # A requirement that is silently dropped could turn into a wrong "ok".
        for name in self.data:
            if name not in self.fields:
                if meant := self._meant(name):
                    text = Text(
                        "There is no parameter “{name}”. Is “{meant}” meant?",
                        name=shortened(name),
                        meant=meant[0],
                    )
                    self.add_error(None, refuse(text, "unknown_parameter"))
            elif self._contradicts_itself(name):
                self.add_error(name, refuse(Text("This is given more than once, with different values.")))

    def _meant(self, name: str) -> list[str]:
        known = [*self.fields, *masses_and_forces.fields("m1"), *masses_and_forces.fields("f1")]
        cutoff = 0 if masses_and_forces.looks_like_one(name) else 0.8
        return difflib.get_close_matches(name.lower()[:40], known, 1, cutoff)

    def _contradicts_itself(self, name: str) -> bool:
        if not isinstance(self.data, QueryDict) or isinstance(self.fields[name], WordsField):
            return False
        return len({value.strip() for value in self.data.getlist(name)}) > 1

    def _require(self, given: Mapping[str, Any]) -> None:
        needed = {
            "load": Text("Enter the load."),
            "stroke": Text("Enter the stroke."),
            "code": Text("Enter an order code."),
        }
        missing = {name: needed[name] for name in self.required}
        if any(masses_and_forces.is_filled(self, row) for row in self.rows):
            missing.pop("load", None)
            missing["rail_distance"] = Text("Masses and forces need the distance between the guides.")
        elif self.rows and "load" in missing and not self["load"].data:
            del missing["load"]
            missing[next(iter(masses_and_forces.fields(self.rows[0])))] = Text("Enter a mass or a force.")
        if "life_hours" in given:
            missing["cycles"] = Text("Hours need the cycles per minute.")
        if "cycles" in given:
            missing.setdefault("stroke", Text("Cycles need the stroke."))
        for name, text in missing.items():
            if name not in given and name not in self.errors:
                self.add_error(name, refuse(text, "required"))

    def _check_motion(self, application: Application) -> None:
        speed, acceleration = application.implied_motion
        # A harder start leaves time for softer braking: 1/a + 1/d must not exceed 2/amin.
        start = max(application.acceleration_m_per_s2 or 0, acceleration or 0)
        braking = 1 / (2 / acceleration - 1 / start) if acceleration else None
        for name, least in (("speed", speed), ("acceleration", acceleration), ("deceleration", braking)):
            field, value = self.fields[name], self.cleaned_data.get(name)
            assert isinstance(field, QuantityField)
            if least and value and exceeds(least, value):
                text = Text(
                    "{cycles} cycles a minute over this stroke need at least {least}.",
                    cycles=application.cycles_per_min,
                    least=field.describe(q.rounded_up(least)),
                )
                self.add_error(name, refuse(text, "range"))

    def _decode(self, code: str, application: Application) -> Product | None:
        try:
            return decode(code, self.catalogue, application, suggest=self.suggest_codes)
        except CodeError as error:
            self.nearest_codes = list(error.nearest)
            params = {"position": error.position, "nearest": self.nearest_codes}
            # Django fills params into the message, so a typed % must not look like a placeholder.
            self.add_error("code", forms.ValidationError(str(error).replace("%", "%%"), "code", params))
            return None

    def describe(self) -> list[tuple[Any, Any]]:
        """Label and understood value of what was given, bar the code. A mass or force is one entry."""
        apart = {"code", *(name for row in self.rows for name in masses_and_forces.fields(row))}
        plain = [
            (field.label, field.describe(value))
            for name, field in self.fields.items()
            if name not in apart and isinstance(field, Parameter)
            if (value := self.cleaned_data.get(name)) is not None
        ]
        return [*plain, *masses_and_forces.describe(self.draft)]

    def typed_parameters(self) -> dict[str, str]:
        """What was typed, without blanks and defaults, for a URL that means the same in every language."""
        typed = {}
        defaults = {"accuracy": "Q8", "orientation": "horizontal", "reliability": "90"}
        for name, field in self.fields.items():
            value = self[name].data
            if isinstance(field, WordsField):
                value = ",".join(dict.fromkeys(field.split(value)))
            if not value or not (value := str(value).strip()) or value == defaults.get(name):
                continue
            understood = self.cleaned_data.get(name)
            if isinstance(field, QuantityField) and understood is not None:
                value = q.for_link(value, field.decimal_mark)
            typed[name] = value
        return typed
