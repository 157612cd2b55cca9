"""The state of the configurator page, all of it derived from the URL."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from django.forms import BoundField
from django.http import QueryDict
from django.utils.safestring import SafeString

from catalog.models import Option, RequestItem, Series
from catalog.snapshot import Catalogue
from configurator.documents import sketch
from configurator.families import known_series, on_request, sizable_series
from configurator.intake import masses_and_forces, moves
from configurator.intake.forms import ApplicationForm
from configurator.intake.starting_points import STARTING_POINTS
from configurator.mechanics.loads import GRAVITY_M_PER_S2
from configurator.model.product import Choice
from configurator.model.series_options import offer
from configurator.notation.fields import Parameter, QuantityField, WordsField, shortened
from configurator.notation.links import link
from configurator.notation.quantities import write
from configurator.notation.text import Text, Words, decimal_mark
from configurator.sizing.assessment import Result, assess
from configurator.sizing.assessment.motion import Assumption, assumptions
from configurator.sizing.decoding import example_code
from configurator.sizing.recognition import HalfCodeError, NotCarriedError
from configurator.sizing.recommendation import recommend
from configurator.sizing.selection import SORT_KEYS, Rejection, Selection, adapt, select
from configurator.sizing.slide_changes import helpful_changes
from configurator.sizing.suggestions import has_an_answer, suggest_for
from configurator.web import folds, form_buttons

SORT_LABELS = {
    "": Text("Best fit"),
    "mass": Text("Mass"),
    "length": Text("Length"),
    "life": Text("Life"),
    "stiffness": Text("Stiffness"),
}
REPLACEMENT = "REPLACEMENT"  # the item on request under which one asks for another maker's guide
# What the page itself reads from its URL.
OWN_PARAMETERS = ("sort", "compare", "mode", "do", "pasted", "csv", "short", "stage", "open")


class Link(NamedTuple):
    label: Words
    href: str
    selected: bool = False


class Page:
    def __init__(
        self,
        query: QueryDict,
        catalogue: Catalogue,
        *,
        just_ticked: str | None = None,
        required: tuple[str, ...] = ("load", "stroke"),
        recommendation_first: bool = False,
    ) -> None:
        """With `recommendation_first`, the other sets may be left to a second request."""
        self.catalogue, self._recommendation_first = catalogue, recommendation_first
        self.sort = query.get("sort", "") if query.get("sort") in SORT_LABELS else ""
        self.compared = query.getlist("compare")
        self.cleared: list[Option] = []
        self.ticked = offer(catalogue).known_options.get(just_ticked or "")
        self.started = any(name in ApplicationForm.base_fields for name in query) or bool(
            masses_and_forces.rows_in(query) or moves.numbers_in(query)
        )
        self.paste_error = ""
        if query.get("do") == "paste":
            try:
                query = form_buttons.with_pasted_moves(query)
            except moves.PasteError as error:
                self.paste_error = str(error)
        self.pasted = query.get("pasted", "")
        query = form_buttons.apply(self._without_excluded_options(query))
        self.describing = bool(masses_and_forces.rows_in(query))
        # An edit of the form's shape is no attempt to submit it.
        self.only_reshaped = "do" in query
        if not self.started or query.get("code", "").strip():
            required = ()
        self.form = ApplicationForm(query, catalogue, decimal_mark=decimal_mark(), required=required)
        self.form.takes_words_around_the_code = True
        self.form.is_valid()
        self.application = self.form.application
        self.parameters = self.form.typed_parameters()

    def _without_excluded_options(self, query: QueryDict) -> QueryDict:
        """Ticking an option unticks those that it excludes, and nothing else."""
        chosen = WordsField.split(query.getlist("options"))
        if not (self.ticked and self.ticked.exclusive_group and self.ticked.code in chosen):
            return query
        self.cleared = [
            option
            for option in offer(self.catalogue).in_code_order(chosen)
            if option.exclusive_group == self.ticked.exclusive_group and option != self.ticked
        ]
        query = query.copy()
        query.setlist("options", [code for code in chosen if all(code != o.code for o in self.cleared)])
        return query

    def link(self, **changes: str | None) -> str:
        mode = form_buttons.DESCRIBE if self.describing and not self.form.draft.described else ""
        return link("configure", {**self.parameters, "sort": self.sort, "mode": mode}, changes)

    @property
    def title(self) -> str:
        subject = self.result.code if self.result else Text("Configure a linear guide")
        return f"{subject} · {self.catalogue.brand.name}"

    @property
    def bodies(self) -> dict[str, list[dict[str, Any]]]:
        """The rows of masses and of forces, each with its fields."""
        rows: dict[str, list[dict[str, Any]]] = {"m": [], "f": []}
        for row in self.form.rows:
            fields = [self.form[name] for name in masses_and_forces.fields(row)]
            during = self.form[f"{row}_moves"] if self.shows_moves else None
            rows[row[0]].append(
                {"name": row, "label": row, "kind": row[0], "fields": fields, "during": during}
            )
        return rows

    @property
    def moves(self) -> list[dict[str, Any]]:
        return [
            {
                "name": f"move{number}",
                "label": number,
                "kind": "move",
                "fields": [self.form[name] for name in moves.names(number)],
            }
            for number in self.form.move_numbers
        ]

    @cached_property
    def shows_moves(self) -> bool:
        return bool(self.form.move_numbers) or any(f"{row}_moves" in self.form.data for row in self.form.rows)

    @cached_property
    def assumed(self) -> dict[str, Assumption]:
        """By the field that it stands in for."""
        return {found.parameter: found for found in assumptions(self.form.draft)}

    @property
    def ignored(self) -> list[str]:
        return [shortened(name) for name in self.form.ignored if name not in OWN_PARAMETERS][:10]

    @property
    def as_mass_url(self) -> str:
        """For a plain load whose inertia or weight along the travel is left out."""
        application = self.application
        if not (application and application.load_n and "load" in application.pushes_off_the_drive_mm):
            return ""
        free = (f"m{n}" for n in range(1, masses_and_forces.MOST + 1) if f"m{n}" not in application.masses)
        if (row := next(free, None)) is None:
            return ""
        mass = write(float(f"{application.load_n / GRAVITY_M_PER_S2:.5g}"))
        return self.link(load=None, do=form_buttons.DESCRIBE, **{row: mass})

    @property
    def starting_points(self) -> list[Link]:
        return [Link(point.name, link("configure", point.parameters)) for point in STARTING_POINTS]

    @property
    def sketch(self) -> SafeString:
        return sketch.render(self.form.draft)

    @property
    def url(self) -> str:
        return self.link()

    @property
    def sets_url(self) -> str:
        return self.link(code=None)

    @property
    def sets_step_url(self) -> str:
        """The list is on this page already, unless a code has taken its place."""
        return f"{self.sets_url}#sets" if "code" in self.parameters else "#sets"

    @property
    def options(self) -> list[Option]:
        """Those on offer, and any other that the URL names, so that it can be unticked."""
        offered, chosen = offer(self.catalogue), self.form.cleaned_data.get("options") or ()
        return [o for o in offered.known_options.values() if o in offered.options or o.code in chosen]

    @property
    def open_groups(self) -> set[str]:
        return folds.open_groups(self.form, self.parameters, self.describing)

    @property
    def drive_is_placed(self) -> bool:
        return "drive_y" in self.parameters or "drive_z" in self.parameters

    @property
    def fields(self) -> list[BoundField]:
        """Those of steps 1 and 2, each of which has a place for its message."""
        hidden = {"code", *self.form.family_parameters}
        if not (self.describing or self.drive_is_placed):
            hidden |= {"drive_y", "drive_z"}
        if not self.form.move_numbers:
            hidden.add("start")
        if not self.shows_moves:
            hidden |= {f"{row}_moves" for row in self.form.rows}
        return [field for field in self.form if field.name not in hidden]

    @property
    def faults(self) -> list[tuple[BoundField, str]]:
        return [(field, str(error)) for field in self.form for error in field.errors]

    @property
    def only_incomplete(self) -> bool:
        """Nothing is wrong; something is just not typed yet."""
        return all(
            error.code == "required" for errors in self.form.errors.as_data().values() for error in errors
        )

    @cached_property
    def result(self) -> Result | None:
        return assess(self.form.product, self.application) if self.form.product and self.application else None

    @property
    def lists_sets(self) -> bool:
        return bool(self.application and self.application.can_select and not self.result)

    @cached_property
    def selection(self) -> Selection | None:
        return select(self.application, self.catalogue) if self.application and self.lists_sets else None

    @cached_property
    def recommended_early(self) -> Result | None:
        """The recommendation, if the other sets are left to a second request."""
        if self._recommendation_first and self.application and self.lists_sets and not self.sort:
            return recommend(self.application, self.catalogue)
        return None

    @property
    def recommended(self) -> Result | None:
        return self.recommended_early or next(iter(self.selection.results if self.selection else ()), None)

    @property
    def sets(self) -> list[tuple[Result, str]]:
        """All of them, in the order asked for."""
        results = self.selection.results if self.selection else []
        if self.sort:
            results = sorted(results, key=SORT_KEYS[self.sort])
        return [(result, self.link(code=result.code)) for result in results]

    @property
    def rejected(self) -> list[tuple[Rejection, str]]:
        rejected = self.selection.rejected if self.selection else []
        return [(miss, self.link(code=miss.nearest.code) if miss.nearest else "") for miss in rejected]

    @property
    def rejected_series(self) -> list[str]:
        return [miss.series.code for miss in self.selection.rejected] if self.selection else []

    @property
    def reasons_unfolded(self) -> bool:
        """The reasons against other series stand in the open if they are few, or all there is."""
        return not (self.selection and self.selection.results) or len(self.rejected_series) < 4

    @property
    def shows_stiffness(self) -> bool:
        return self.sort == "stiffness" or self.form.draft.asks_for_stiffness

    @cached_property
    def suggestions(self) -> list[Link]:
        if not (self.application and self.selection):
            return []
        found = suggest_for(self.selection, self.application, self.catalogue)
        return [self._changed(*suggestion) for suggestion in found]

    def _changed(self, label: Words, change: dict[str, float | str]) -> Link:
        return Link(label, self.link(**{k: v if isinstance(v, str) else write(v) for k, v in change.items()}))

    @cached_property
    def slide_changes(self) -> list[Link]:
        """Those with which the picked set does better."""
        found = helpful_changes(self.result) if self.result else ()
        return [self._changed(label, {name: value}) for label, name, value in found]

    @property
    def suggests_fewer_reservations(self) -> bool:
        return bool(self.application and self.selection and has_an_answer(self.selection, self.application))

    @property
    def series(self) -> dict[str, Series]:
        """Those on offer, and those for reference once they are asked for."""
        asked = self.form.draft
        return {
            code: series
            for code, series in known_series(self.catalogue).items()
            if series.offered or asked.other_makers or code in asked.series
        }

    @property
    def has_series_for_reference(self) -> bool:
        return len(known_series(self.catalogue)) > len(sizable_series(self.catalogue))

    @property
    def on_request(self) -> list[RequestItem]:
        return on_request(self.catalogue)

    @property
    def example_code(self) -> str:
        return example_code(self.catalogue)

    @property
    def typed_choices(self) -> list[BoundField]:
        """The picked set's own inputs. One with an error stays, so that it can be corrected."""
        names = self.result.guide.typed_parameters if self.result and self.result.guide else ()
        return [
            self.form[name]
            for name, field in self.form.family_parameters.items()
            if name in names or (name in self.form.errors and isinstance(field, QuantityField))
        ]

    @property
    def sort_links(self) -> list[Link]:
        return [Link(label, self.link(sort=key), key == self.sort) for key, label in SORT_LABELS.items()]

    @property
    def nearest_codes(self) -> list[Link]:
        return [Link(code, self.link(code=code)) for code in self.form.nearest_codes]

    @property
    def code_is_half(self) -> bool:
        return isinstance(self.form.code_error, HalfCodeError)

    @property
    def code_is_not_carried(self) -> bool:
        return isinstance(self.form.code_error, NotCarriedError)

    @property
    def replacement_item(self) -> RequestItem | None:
        return next((item for item in self.on_request if item.code == REPLACEMENT), None)

    @cached_property
    def adapted(self) -> Link | None:
        """The picked set's size, built anew for the application, if that does better."""
        if not (self.result and self.result.guide and self.result.objections):
            return None
        better = adapt(self.result.guide, self.result.application)
        if better is None or better.verdict >= self.result.verdict:
            return None
        return Link(better.code, self.link(code=better.code))

    @property
    def choices(self) -> list[tuple[Choice, list[Link]]]:
        if not self.result:
            return []
        return [
            (
                choice,
                [
                    Link(v.label, self._variant_link(choice, v.code, v.parameter), v.selected)
                    for v in choice.variants
                ],
            )
            for choice in self.result.product.documents.choices(self.result.application)
        ]

    def _variant_link(self, choice: Choice, code: str, value: str | None) -> str:
        return self.link(code=code, **{choice.parameter: value})

    @property
    def carried(self) -> Iterator[dict[str, Any]]:
        """The families' parameters that are in force, each with a link that drops it."""
        typed = [field.name for field in self.typed_choices]
        for name, field in self.form.family_parameters.items():
            if name in self.parameters and name not in typed and isinstance(field, Parameter):
                value = self.form.cleaned_data.get(name)
                yield {
                    "field": self.form[name],
                    "typed": self.parameters[name],
                    "value": self.parameters[name] if value is None else field.describe(value),
                    "drop": self.link(**{name: None}),
                }
