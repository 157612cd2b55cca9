"""Single changes that give a fit where nothing fits, or a set with fewer reservations. Each is verified."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from catalog.models import Accuracy
from catalog.snapshot import Catalogue
from configurator.families import FAMILIES
from configurator.model.application import Application
from configurator.model.inputs import ATTRIBUTES
from configurator.model.product import Guide
from configurator.model.series_options import offer
from configurator.model.verdicts import NOTE
from configurator.notation.fields import SMALLEST
from configurator.notation.text import Text, Words
from configurator.sizing.assessment import Result
from configurator.sizing.selection import Selection, anything_fits, select
from configurator.sizing.slide_changes import changes_for_a_list

LONGEST_MM = 100_000
_MORE_ROOM = {
    "slide_length": Text("Allow a slide of {value:mm}"),
    "max_length": Text("Allow rails of {value:mm}"),
    "max_width": Text("Allow a width of {value:mm}"),
    "max_height": Text("Allow a height of {value:mm}"),
}


class Suggestion(NamedTuple):
    message: Words
    change: dict[str, float | str]  # parameters to replace; an empty one is dropped


def has_an_answer(found: Selection, application: Application) -> bool:
    """A limit on stiffness leaves the sets whose stiffness is unknown, which is no answer to it."""
    return bool(found.ok_count if application.asks_for_stiffness else found.results)


def suggest_for(found: Selection, application: Application, catalogue: Catalogue) -> list[Suggestion]:
    if not found.results:
        return suggest(application, catalogue)
    of_the_slide = [
        Suggestion(text, {name: value}) for text, name, value in changes_for_a_list(found.results[0])
    ]
    if has_an_answer(found, application):
        return [*_fewer_reservations(found.results[0], catalogue), *of_the_slide]

    def is_ok(**values: Any) -> bool:
        return anything_fits(replace(application, **values), catalogue, at_worst=NOTE)

    return [*of_the_slide, *_stiffness(application, is_ok)]


def _fewer_reservations(leader: Result, catalogue: Catalogue) -> Iterator[Suggestion]:
    """For a limit that keeps a better set out: what that set needs."""
    application = leader.application

    def better_with(**values: Any) -> Guide | None:
        other = next(iter(select(replace(application, **values), catalogue).results), None)
        if other is None or other.guide is None or other.guide.needs_raceway:
            return None
        is_better = other.verdict <= leader.verdict and len(other.reservations) < len(leader.reservations)
        return other.guide if is_better else None

    if not leader.reservations:
        return
    needs: dict[str, Callable[[Guide], float | None]] = {
        "slide_length": lambda guide: guide.moving_length_mm(application),
        "max_length": lambda guide: guide.track_length_mm(application),
        "max_width": lambda guide: guide.width_mm,
        "max_height": lambda guide: guide.height_mm,
    }
    for name, need_mm in needs.items():
        attribute = ATTRIBUTES[name]
        if getattr(application, attribute) and (guide := better_with(**{attribute: None})):
            value = math.ceil(need_mm(guide) or 0)
            if value > getattr(application, attribute) and better_with(**{attribute: value}):
                yield Suggestion(Text(_MORE_ROOM[name].template, value=value), {name: value})
    if application.series and better_with(series=frozenset()):
        yield Suggestion(Text("Look at all series"), {"series": ""})


def _stiffness(application: Application, fits: Callable[..., bool]) -> Iterator[Suggestion]:
    deflection_um = application.max_deflection_um
    larger = [
        step
        for step in reversed(_below(deflection_um and 1000 * deflection_um, 3))
        if step > (deflection_um or 0)
    ]
    yield from _nearest_figures(
        fits,
        ("max_deflection", Text("Allow a deflection of {value:µm}"), larger),
        (
            "min_stiffness",
            Text("Ask for a stiffness of {value:N/µm}"),
            _below(application.min_stiffness_n_per_um, 3),
        ),
        ("min_frequency", Text("Ask for a frequency of {value:Hz}"), _below(application.min_frequency_hz, 3)),
    )


def suggest(application: Application, catalogue: Catalogue) -> list[Suggestion]:
    def fits(**values: Any) -> bool:
        return anything_fits(replace(application, **values), catalogue)

    found = [
        *_figures(application, fits),
        *_stiffness(application, fits),
        *_fewer_cycles(application, fits),
        *_lighter(application, fits),
        *_words(application, catalogue, fits),
    ]
    return list({str(suggestion.change): suggestion for suggestion in found}.values())


def _figures(application: Application, fits: Callable[..., bool]) -> Iterator[Suggestion]:
    life_km = None if application.life_hours or application.life_cycles else application.required_life_km
    return _nearest_figures(
        fits,
        ("load", Text("Lower the load to {value:N}"), _below(application.load_n, decades=4)),
        ("life", Text("Ask for a life of {value:km}"), _below(life_km, decades=3)),
        ("life_hours", Text("Ask for a life of {value:h}"), _below(application.life_hours, decades=3)),
        (
            "stroke",
            Text("Shorten the stroke to {value:mm}"),
            _below(None if application.moves else application.stroke_mm, decades=1),
        ),
        *((name, text, _above(getattr(application, ATTRIBUTES[name]))) for name, text in _MORE_ROOM.items()),
        (
            "block_preload",
            Text("Lower the block preload to {value:N}"),
            _below(application.block_preload_n, 2),
        ),
    )


def _nearest_figures(
    fits: Callable[..., bool], *figures: tuple[str, Text, Sequence[float]]
) -> Iterator[Suggestion]:
    for name, template, steps in figures:
        if (value := _nearest_fit(steps, partial(_fits_with, fits, ATTRIBUTES[name]))) is not None:
            yield Suggestion(Text(template.template, value=value), {name: value})


def _fewer_cycles(application: Application, fits: Callable[..., bool]) -> Iterator[Suggestion]:
    if count := _nearest_fit(_below(application.life_cycles, 3), partial(_fits_with, fits, "life_cycles")):
        yield Suggestion(
            Text("Ask for a life of {value} cycles", value=count), {"life": f"{count:.0f} cycles"}
        )


def _fits_with(fits: Callable[..., bool], attribute: str, value: float) -> bool:
    return fits(**{attribute: value})


def _lighter(application: Application, fits: Callable[..., bool]) -> Iterator[Suggestion]:
    def scaled(share: float) -> dict[str, Any]:
        return {
            "masses": {
                name: mass._replace(kg=max(mass.kg * share, SMALLEST))
                for name, mass in application.masses.items()
            },
            "forces": {
                name: f._replace(fx=f.fx * share, fy=f.fy * share, fz=f.fz * share)
                for name, f in application.forces.items()
            },
            **{name: getattr(application, name) * share for name in ("mx_nm", "my_nm", "mz_nm")},
        }

    steps = _below(1, decades=3) if application.described else []
    if (share := _nearest_fit(steps, lambda share: fits(**scaled(share)))) is not None:
        before, after = application.parameters, replace(application, **scaled(share)).parameters
        text = Text("Lower all masses and forces to {share:%}", share=100 * share)
        yield Suggestion(text, {name: float(value) for name, value in after.items() if before[name] != value})


def _words(application: Application, catalogue: Catalogue, fits: Callable[..., bool]) -> Iterator[Suggestion]:
    options = application.options
    for option in sorted(options):
        if fits(options=options - {option}):
            yield Suggestion(
                Text("Do without {option}", option=option), {"options": ",".join(sorted(options - {option}))}
            )
    if "ACC" not in options and offer(catalogue).series_with("ACC"):
        # A series' ACC version can be a series of its own, so a filter has to go with it.
        change: dict[str, float | str] = {"options": ",".join(sorted(options | {"ACC"}))}
        if fits(options=options | {"ACC"}):
            yield Suggestion(Text("Add anti-cage creep (ACC)"), change)
        elif (
            application.series
            and application.highest_acceleration_m_per_s2
            and fits(options=options | {"ACC"}, series=frozenset())
        ):
            yield Suggestion(Text("Add anti-cage creep (ACC), in any series"), change | {"series": ""})
    for family in FAMILIES.values():
        for name, text in family.ways_out(application).items():
            if fits(choices={**application.choices, name: True}):
                yield Suggestion(text, {name: "1"})
    coarser = reversed(Accuracy.values[: Accuracy.values.index(application.accuracy)])
    if grade := next((grade for grade in coarser if fits(accuracy=grade)), None):
        yield Suggestion(Text("Accept grade {grade}", grade=grade), {"accuracy": grade})
    if application.series and fits(series=frozenset()):
        yield Suggestion(Text("Look at all series"), {"series": ""})
    for name in application.choices:
        if fits(choices={key: value for key, value in application.choices.items() if key != name}):
            yield Suggestion(Text("Drop the choice “{name}”", name=name), {name: ""})


def _below(value: float | None, decades: int) -> list[float]:
    """Round figures (two significant digits) downwards from just below the value."""
    if value is None:
        return []
    top = math.floor(math.log10(value)) - 1
    steps = (
        float(f"{digits}e{power}")
        for power in range(top, top - decades - 1, -1)
        for digits in range(99, 9, -1)
    )
    return [step for step in steps if max(value / 10**decades, 0.001) <= step < value]


def _above(value: float | None) -> Sequence[float]:
    return () if value is None else range(math.floor(value) + 1, LONGEST_MM + 1)


def _nearest_fit(steps: Sequence[float], fits: Callable[[float], bool]) -> float | None:
    """Bisects for the first step that fits. Whatever it returns has been tried."""
    if not steps or not fits(steps[-1]):
        return None
    failing, fitting = -1, len(steps) - 1
    while fitting - failing > 1:
        middle = (failing + fitting) // 2
        if fits(steps[middle]):
            fitting = middle
        else:
            failing = middle
    return steps[fitting]
