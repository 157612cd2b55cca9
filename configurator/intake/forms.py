"""URL parameters in, `Application` out. Pages, API and datasheet all read their input here."""

import difflib
import re
from collections.abc import Mapping
from typing import Any, cast

from django import forms
from django.http import QueryDict

from catalog.snapshot import Catalogue, indexed
from configurator.families import FAMILIES, known_series
from configurator.intake import consistency, masses_and_forces, moves
from configurator.intake.parameters import ParameterForm
from configurator.model.application import Application
from configurator.model.inputs import ATTRIBUTES
from configurator.model.product import Guide, Product
from configurator.model.rating import reliability_factors
from configurator.model.series_options import offer
from configurator.model.structure import materials
from configurator.notation import quantities as q
from configurator.notation.codes import CodeError
from configurator.notation.fields import (
    Cycles,
    Parameter,
    QuantityField,
    Seconds,
    WordField,
    WordsField,
    refuse,
    shortened,
)
from configurator.notation.text import Quantity, Text, Words
from configurator.sizing.recognition import Found, RecognitionError, recognise

_TRACKING = re.compile(
    r"(utm|mtm|pk|mc|hsa?)_\w+|\w*clid|[gw]braid|gad_\w+|_(ga|gl|hs\w+)|mkt_tok|srsltid|li_fat_id",
    re.IGNORECASE,
)
# Links of version 0.1.0 may carry any name that it did not take for a misspelling, and they must still open.
_ONLY_LISTED_IF_MISSPELT = re.compile(
    r"incline|tilt|m[xyz]|start|move\d+_\w+|\w+_moves|point_[xyz]|parallelism|block_preload"
    r"|max_deflection|min_stiffness|min_frequency|stroke_reserve|deflection_in_motion"
    r"|(slide|base)_material|slide_thickness|slide_warmer|outer_rails|assembly_temperature|temperature_min"
)


def _shallow_copy(field: forms.Field) -> forms.Field:
    twin = object.__new__(type(field))
    vars(twin).update(vars(field))
    return twin


@indexed
def _family_parameters(catalogue: Catalogue) -> dict[str, forms.Field]:
    found: dict[str, forms.Field] = {}
    for family in FAMILIES.values():
        for name, field in family.parameters(catalogue).items():
            shared = found.setdefault(name, field)
            if isinstance(shared, WordField) and isinstance(field, WordField):
                shared.words = shared.words | field.words
    return found


@indexed
def _catalogue_words(catalogue: Catalogue) -> dict[str, Mapping[str, Words]]:
    """The choices of the fields that take theirs from the catalogue."""
    return {
        "options": {option.code: option.name for option in offer(catalogue).known_options.values()},
        "series": {code: series.name for code, series in known_series(catalogue).items()},
        "reliability": {q.write(pct): Quantity(pct, "%") for pct in sorted(reliability_factors(catalogue))},
        "slide_material": {code: row.name for code, row in materials(catalogue).items() if row.suits_a_slide},
        "base_material": {code: row.name for code, row in materials(catalogue).items()},
    }


class ApplicationForm(ParameterForm):
    """After validation `application` is set if the form is valid, and `product` if it has a code too.

    `draft` holds whatever was valid, also when something else was not.
    """

    suggest_codes = True
    # Only where the answer says what was left aside; elsewhere the code must stand alone.
    takes_words_around_the_code = False

    def __init__(
        self,
        data: QueryDict | Mapping[str, Any],
        catalogue: Catalogue,
        *,
        decimal_mark: str | None = None,
        required: tuple[str, ...] = (),
    ) -> None:
        """`decimal_mark` settles `1,200`; without it, that is refused."""
        # Django would copy each field in depth, which takes longer than sizing a set.
        declared, vars(self)["base_fields"] = self.base_fields, {}
        super().__init__(data)
        del vars(self)["base_fields"]
        self.fields = {name: _shallow_copy(field) for name, field in declared.items()}
        self.family_parameters = {
            name: _shallow_copy(field) for name, field in _family_parameters(catalogue).items()
        }
        self.fields.update(self.family_parameters)
        for name, words in _catalogue_words(catalogue).items():
            cast(WordField, self.fields[name]).words = dict(words)
        self.catalogue, self.required = catalogue, required
        self.application: Application | None = None
        self.product: Product | None = None
        self.nearest_codes: list[str] = []
        self.found: Found | None = None
        self.code_error: CodeError | None = None
        self.rows = masses_and_forces.rows_in(data)
        for row in self.rows:
            self.fields.update(masses_and_forces.fields(row) | masses_and_forces.moves_field(row))
        self.move_numbers = moves.numbers_in(data)
        for number in self.move_numbers:
            self.fields.update(moves.fields(number))
        self.ignored: list[str] = []  # parameters that mean nothing
        self.draft = Application()
        for field in self.fields.values():
            if isinstance(field, QuantityField):
                field.decimal_mark = decimal_mark

    def _clean_fields(self) -> None:
        """Only those that are given. Django would take longer over the others than sizing does."""
        every = self.fields
        self.cleaned_data.update(dict.fromkeys(every))
        self.fields = {name: field for name, field in every.items() if name in self.data}
        try:
            super()._clean_fields()  # type: ignore[misc]
        finally:
            self.fields = every

    def clean(self) -> dict[str, Any]:
        self._refuse_lost_input()
        self._turn_ramp_times_into_accelerations()
        given = {name: value for name, value in self.cleaned_data.items() if value is not None}
        masses, forces = masses_and_forces.clean(self, self.rows, given)
        stroke_given = "stroke" in given
        if table := moves.clean(self, self.move_numbers, given):
            farthest_mm = max(given.get("start", 0), *(move.to_mm for move in table.values()))
            given.setdefault("stroke", farthest_mm or None)
        elif given.pop("start", None):
            self.ignored.append("start")
        values = {attribute: given[name] for name, attribute in ATTRIBUTES.items() if name in given}
        if isinstance(given.get("life"), Cycles):
            values["life_cycles"] = float(values.pop("life_km"))
        self.draft = application = Application(
            masses=masses,
            forces=forces,
            moves=table,
            stroke_assumed=bool(table) and not stroke_given,
            during={row: given[f"{row}_moves"] for row in (*masses, *forces) if f"{row}_moves" in given},
            choices={name: given[name] for name in self.family_parameters if name in given},
            **values,
        )
        # With a move missing for its own fault, the rest of the cycle would be judged wrongly.
        if not any(name.startswith("move") for name in self.errors):
            for name, text in consistency.faults(application):
                self.add_error(name, refuse(text, "range"))
        product = self._decode(given["code"], application) if "code" in given else None
        self._require(given, product)
        if not self.errors:
            self.application, self.product = application, product
        return self.cleaned_data

    def _turn_ramp_times_into_accelerations(self) -> None:
        values = self.cleaned_data
        speeds = {
            f"move{number}_acceleration": speed
            for number in self.move_numbers
            if (speed := values.get(f"move{number}_speed"))
        }
        if isinstance(values.get("acceleration"), Seconds):  # it stays a time for moves of another speed
            values |= {name: values["acceleration"] for name in speeds if name in values and not values[name]}
        # There is one deceleration for all moves, which the fastest must manage too.
        speeds["deceleration"] = max([values.get("speed") or 0, *speeds.values()])
        for name, value in list(values.items()):
            if not isinstance(value, Seconds):
                continue
            if not (speed := speeds.get(name) or values.get("speed")):
                self.add_error(name, refuse(Text("A ramp time needs the speed."), "required"))
                continue
            try:
                values[name] = self.fields[name].to_python(q.write(speed / value))
            except forms.ValidationError as error:
                self.add_error(name, error)

    def _refuse_lost_input(self) -> None:
        # A requirement that is silently dropped could turn into a wrong "ok".
        for name in self.data:
            if name in self.fields:
                if self._contradicts_itself(name):
                    self.add_error(name, refuse(Text("This is given more than once, with different values.")))
            elif meant := self._meant(name):
                text = Text(
                    "There is no parameter “{name}”. Is “{meant}” meant?",
                    name=shortened(name),
                    meant=meant[0],
                )
                self.add_error(None, refuse(text, "unknown_parameter"))
            elif name and not _TRACKING.fullmatch(name):
                self.ignored.append(name)

    def _meant(self, name: str) -> list[str]:
        known = [known for known in self.fields if not _ONLY_LISTED_IF_MISSPELT.fullmatch(known)]
        known += [*masses_and_forces.fields("m1"), *masses_and_forces.fields("f1")]
        cutoff = 0 if masses_and_forces.looks_like_one(name) else 0.8
        return difflib.get_close_matches(name.lower()[:40], known, 1, cutoff)

    def _contradicts_itself(self, name: str) -> bool:
        if not isinstance(self.data, QueryDict) or isinstance(self.fields[name], WordsField):
            return False
        return len({value.strip() for value in self.data.getlist(name)}) > 1

    def _require(self, given: Mapping[str, Any], product: Product | None) -> None:
        needed = {
            "load": Text("Enter the load."),
            "stroke": Text("Enter the stroke."),
            "code": Text("Enter an order code."),
        }
        missing = {name: needed[name] for name in self.required}
        application, filled = self.draft, any(masses_and_forces.is_filled(self, row) for row in self.rows)
        if filled or application.described:
            missing.pop("load", None)
        elif self.rows and "load" in missing and not self["load"].data:
            del missing["load"]
            missing[next(iter(masses_and_forces.fields(self.rows[0])))] = Text("Enter a mass or a force.")
        if isinstance(product, Guide):
            side_by_side = product.side_by_side
        else:  # selection then leaves out the series that have two guides
            side_by_side = product is None and given.get("rails") != 1 and given.get("units", 2) % 2 == 0
        if side_by_side and application.has_structure:
            missing["rail_distance"] = Text("Slide and base need the distance between the guides.")
        if side_by_side and (filled or application.mx_nm):
            missing["rail_distance"] = (
                Text("Masses and forces need the distance between the guides.")
                if filled
                else Text("A roll moment needs the distance between the guides.")
            )
        if "life_hours" in given and not application.cycle_rate_per_min:
            missing["stroke" if "speed" in given else "cycles"] = Text(
                "Hours need the stroke, and the cycles per minute or a speed."
            )
        if "cycles" in given or application.life_cycles:
            missing.setdefault("stroke", Text("Cycles need the stroke."))
        for name, text in missing.items():
            if name not in given and name not in self.errors:
                self.add_error(name, refuse(text, "required"))

    def _decode(self, code: str, application: Application) -> Product | None:
        try:
            found = recognise(code, self.catalogue, application, suggest=self.suggest_codes)
            if found.left_aside and not self.takes_words_around_the_code:
                reason = Text("There is more here than the order code {code}.", code=found.product.code)
                raise RecognitionError(reason, 1, [found.product.code])
            self.found = found
            return found.product
        except CodeError as error:
            self.code_error = error.with_traceback(None)
            self.nearest_codes = list(error.nearest)
            params = {"position": error.position, "nearest": self.nearest_codes}
            # Django fills params into the message, so a typed % must not look like a placeholder.
            self.add_error("code", forms.ValidationError(str(error).replace("%", "%%"), "code", params))
            return None

    def describe(self) -> list[tuple[Any, Any]]:
        """Label and understood value of what was given, bar the code. A mass or force is one entry."""
        apart = {
            "code",
            *(name for row in self.rows for name in (*masses_and_forces.fields(row), f"{row}_moves")),
        }
        apart.update(name for number in self.move_numbers for name in moves.names(number))
        plain = [
            (field.label, field.describe(value))
            for name, field in self.fields.items()
            if name not in apart and isinstance(field, Parameter)
            if (value := self.cleaned_data.get(name)) is not None
        ]
        return [*plain, *masses_and_forces.describe(self.draft), *moves.describe(self.draft)]

    def typed_parameters(self) -> dict[str, str]:
        """What was typed, without blanks and defaults, for a URL that means the same in every language."""
        typed = {}
        defaults = {"accuracy": "Q8", "orientation": "horizontal", "reliability": "90"}
        for name, field in self.fields.items():
            if name not in self.data:
                continue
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
