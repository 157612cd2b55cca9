"""What guides made of blocks or units share: their places under the slide, and their life formula."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django import forms
from django.utils.functional import cached_property

from catalog.models import (
    NORMAL,
    Accuracy,
    AccuracyClass,
    ContactFactor,
    LoadFactor,
    Series,
    SeriesLoadFactor,
)
from catalog.snapshot import Catalogue, grouped, indexed
from configurator.mechanics import blocks
from configurator.mechanics.blocks import BlockLoad
from configurator.mechanics.loads import Duty, Loading, PhaseLoad, summarise
from configurator.model.application import Application
from configurator.model.product import (
    ChecksOfGuide,
    CodePart,
    DocumentsOfGuide,
    GuideSet,
    Outlook,
    Step,
)
from configurator.model.rating import Capacity, Factor, Rating, reliability_factor
from configurator.model.series_options import offer
from configurator.model.verdicts import FAIL, NOTE, OWN_RULE, PASS, Check, Finding, exceeds
from configurator.notation import quantities
from configurator.notation.fields import QuantityField, WordField
from configurator.notation.text import Text, Words, n


class _Tables(NamedTuple):
    contact: list[ContactFactor]
    load: list[LoadFactor]
    own_load: dict[int, list[SeriesLoadFactor]]
    classes: dict[int, dict[str, AccuracyClass]]


@indexed
def _tables(catalogue: Catalogue) -> _Tables:
    classes = grouped(catalogue.active(AccuracyClass), lambda row: row.series_id)
    return _Tables(
        catalogue.active(ContactFactor),
        catalogue.active(LoadFactor),
        grouped(catalogue.active(SeriesLoadFactor), lambda row: row.series_id),
        {series: {row.symbol: row for row in rows} for series, rows in classes.items()},
    )


def accuracy_classes(catalogue: Catalogue, series: Series) -> dict[str, AccuracyClass]:
    return _tables(catalogue).classes.get(series.pk, {})


def classes_in_codes(catalogue: Catalogue, series: Series) -> dict[str, AccuracyClass]:
    """Retired ones too, so that an old code is told what became of it."""
    return {row.symbol: row for row in catalogue.rows(AccuracyClass) if row.series_id == series.pk}


def usual_class(catalogue: Catalogue, series: Series) -> str:
    """The symbol of the class that a code without one means."""
    grade = offer(catalogue).grades_of(series).get(Accuracy.Q8)
    has_normal = NORMAL in accuracy_classes(catalogue, series)
    return grade.maker_class if grade and grade.maker_class and not has_normal else NORMAL


def class_symbols(catalogue: Catalogue, series: Series) -> list[str]:
    """Those that cost extra."""
    usual = usual_class(catalogue, series)
    return [name for name, row in classes_in_codes(catalogue, series).items() if row.active and name != usual]


def class_for(catalogue: Catalogue, series: Series, application: Application) -> AccuracyClass | None:
    """The class named by `grade` if it is this series', else the one that stands for the accuracy."""
    classes = accuracy_classes(catalogue, series)
    grade = offer(catalogue).grades_of(series).get(application.accuracy)
    return classes.get(application.choices.get("grade", "")) or classes.get(
        grade.maker_class if grade else usual_class(catalogue, series)
    )


def accuracy_of(catalogue: Catalogue, chosen: AccuracyClass | None) -> str:
    """The finest grade that this class can stand in for."""
    return _accuracies(catalogue).get(chosen.pk if chosen else None, "Q8")


@indexed
def _accuracies(catalogue: Catalogue) -> dict[int | None, str]:
    found: dict[int | None, str] = {}
    for chosen in catalogue.rows(AccuracyClass):
        classes, grades = (
            accuracy_classes(catalogue, chosen.series),
            offer(catalogue).grades_of(chosen.series),
        )
        for name in filter(grades.__contains__, Accuracy.values):
            if (mapped := classes.get(grades[name].maker_class)) and mapped.fineness <= chosen.fineness:
                found[chosen.pk] = name
    return found


def parameters(catalogue: Catalogue) -> dict[str, forms.Field]:
    symbols = [(row.symbol, row.symbol) for row in catalogue.active(AccuracyClass)]
    return {
        "grade": WordField(Text("Accuracy class"), symbols),
        "block_distance": QuantityField(
            Text("Distance of the outer blocks"),
            quantities.LENGTH,
            100e3,
            help_text=Text("Centre to centre. If empty, they stand two lengths apart."),
        ),
    }


@dataclass(kw_only=True, eq=False)
class CarrierSet(GuideSet):
    typed_parameters = ("block_distance",)

    rows: int
    per_row: int
    accuracy_class: AccuracyClass | None
    given_distance_mm: float | None = None

    def __post_init__(self) -> None:
        self.accuracy = accuracy_of(self.catalogue, self.accuracy_class)

    @property
    @abstractmethod
    def carrier_length_mm(self) -> float | None: ...

    @property
    @abstractmethod
    def exponent(self) -> float: ...

    @abstractmethod
    def equivalent_n(self, load: BlockLoad, duty: Duty) -> tuple[float, float]:
        """The load on one carrier, as it counts against C and against C0."""

    @property
    def carrier_count(self) -> int:
        return self.rows * self.per_row

    @property
    def side_by_side(self) -> bool:
        return self.rows > 1

    @property
    def maker_class(self) -> str | None:
        return self.accuracy_class.symbol if self.accuracy_class else None

    def class_parts(self, separator: str) -> list[CodePart]:
        chosen = self.accuracy_class
        if chosen is None or chosen.symbol == NORMAL:
            return []
        return [CodePart(separator, chosen.symbol, Text("Accuracy class: {name}", name=chosen.name))]

    @property
    def distance_mm(self) -> float:
        """Between the centres of a row's outer carriers."""
        if self.per_row == 1:
            return 0
        return self.given_distance_mm or (self.per_row - 1) * 2 * (self.carrier_length_mm or 0)

    @property
    def gap_mm(self) -> float | None:
        if self.per_row == 1 or not self.carrier_length_mm:
            return None
        return round(self.distance_mm / (self.per_row - 1) - self.carrier_length_mm, 6)

    @cached_property
    def touching(self) -> bool:
        return (gap_mm := self.gap_mm) is not None and gap_mm <= self.catalogue.rule(
            self.series, "touching_gap_mm"
        ).value

    def moving_length_mm(self, application: Application) -> float | None:
        return self.carrier_length_mm and self.distance_mm + self.carrier_length_mm

    @property
    def contact_factor(self) -> float:
        count = self.per_row if self.touching else 1
        return next(
            (row.factor for row in reversed(_tables(self.catalogue).contact) if row.touching <= count), 1
        )

    def carrier_loads(self, application: Application) -> Iterator[tuple[Duty, list[BlockLoad]]]:
        xs = blocks.spaced(self.per_row, self.distance_mm)
        ys = blocks.spaced(self.rows, application.rail_distance_mm or 0)
        return ((duty, blocks.block_loads(duty.wrench, xs, ys)) for duty in application.duties)


class CarrierChecks(ChecksOfGuide):
    guide: CarrierSet

    def outlook(self, application: Application) -> Outlook:
        return Outlook(none_lighter=True)  # its ladder is one rail at its lengths

    def load_factor(self, application: Application) -> float:
        guide = self.guide
        if application.load_factor or not guide.series.load_factor_by_speed:
            return application.load_factor or 1.0
        tables = _tables(guide.catalogue)
        bands: Sequence[LoadFactor | SeriesLoadFactor] = tables.own_load.get(guide.series.pk) or tables.load
        speed = application.peak_speed_m_per_s or 0
        band = next((row for row in reversed(bands) if exceeds(speed, row.speed_over_m_per_s)), bands[0])
        return max(
            band.factor,
            guide.limit("shock_load_factor").value if application.shocks else 1,
        )

    def capacity(self, application: Application) -> Capacity:
        guide = self.guide
        factors = [reliability_factor(guide.catalogue, application)]
        if guide.series.life_factor != 1:
            factors.append(Factor("", guide.series.life_factor))
        return Capacity(
            *guide.ratings_n,
            exponent=guide.exponent,
            basis_km=guide.series.life_basis_km,
            reductions=(Factor("fC", guide.contact_factor),),
            load_factor=self.load_factor(application),
            life_factors=tuple(factors),
        )

    def loading(self, application: Application) -> Loading:
        guide = self.guide
        by_phase = [
            [PhaseLoad(duty.phase, *guide.equivalent_n(load, duty)) for load in loads]
            for duty, loads in guide.carrier_loads(application)
        ]
        return summarise(zip(*by_phase, strict=True), guide.exponent)

    def life_findings(self, rating: Rating) -> Iterator[Finding]:
        text = Text(
            "That is the load on the worst of {count}, with a load factor fW of {factor}.",
            count=self.guide.carrier_count,
            factor=rating.capacity.load_factor,
        )
        yield Finding(PASS, text)

    def arrangement_findings(self, application: Application) -> Iterator[Finding]:
        guide = self.guide
        gap_mm, length_mm = guide.gap_mm, guide.carrier_length_mm or 0
        rows = Text("Rows: {rows}, each with {count}.", rows=guide.rows, count=guide.per_row)
        if gap_mm is not None and gap_mm < 0:
            text = Text(
                "At {distance:mm} they would overlap; the outer ones must be at least {least:mm} apart.",
                distance=guide.distance_mm,
                least=(guide.per_row - 1) * length_mm,
            )
            yield Finding(
                FAIL,
                text,
                guide.distance_mm / (guide.per_row - 1) / length_mm,
                headline=Text("The blocks or units would overlap"),
            )
        elif guide.touching:
            yield Finding(
                NOTE,
                Text(
                    "They touch, so their ratings are taken with fC = {factor}.", factor=guide.contact_factor
                ),
                headline=Text("The blocks or units touch, which lowers their ratings"),
            )
        elif guide.distance_mm:
            text = Text(
                "Rows: {rows}, each with {count}; the outer ones {distance:mm} apart.",
                rows=guide.rows,
                count=guide.per_row,
                distance=guide.distance_mm,
            )
            yield Finding(PASS, text, headline=rows)
        else:
            yield Finding(PASS, rows)

    def own_checks(self, application: Application) -> Iterator[Check]:
        rule = Text("Rigid slide on equally stiff blocks or units")
        yield Check.from_findings(
            "arrangement", self.arrangement_findings(application), rule, self.guide.series, OWN_RULE
        )


class CarrierDocuments(DocumentsOfGuide):
    guide: CarrierSet

    @abstractmethod
    def equivalent_steps(self, load: BlockLoad, duty: Duty) -> Iterator[Step]: ...

    def carrier_names(self) -> list[Words]:
        guide = self.guide
        across = blocks.spaced(guide.rows, 2)
        return [
            Text("{side}x {x:mm}", side={-1: "−y, ", 0: "", 1: "+y, "}[round(y)], x=x)
            for y in across
            for x in blocks.spaced(guide.per_row, guide.distance_mm)
        ]

    def rating_steps(self, application: Application) -> Iterator[Step]:
        guide = self.guide
        if application.described:
            for label, symbol, places, times in (
                (Text("Spread along"), "Σx²", blocks.spaced(guide.per_row, guide.distance_mm), guide.rows),
                (
                    Text("Spread across"),
                    "Σy²",
                    blocks.spaced(guide.rows, application.rail_distance_mm or 0),
                    guide.per_row,
                ),
            ):
                numbers = f"{times} · ({' + '.join(f'{n(place)}^2' for place in places)})"
                yield Step(label, symbol, numbers, times * sum(place**2 for place in places), "mm²")

    def load_steps(self, application: Application, duty: Duty, rating: Rating) -> Iterator[Step]:
        """For the carrier that decides the life, and for the one that decides the safety if it is another."""
        guide = self.guide
        loads = dict(guide.carrier_loads(application))[duty]
        xx, yy = sum(load.x**2 for load in loads), sum(load.y**2 for load in loads)
        w, count, names = duty.wrench, guide.carrier_count, self.carrier_names()
        for index in dict.fromkeys(rating.loading.deciding(guide.exponent)):
            load = loads[index]
            fz_formula, fz = "Fzi = Fz / n", f"{n(w.fz)} / {count}"
            fy_formula, fy = "Fyi = Fy / n", f"{n(w.fy)} / {count}"
            if yy and w.mx:
                fz_formula, fz = f"{fz_formula} + Mx · yi / Σy²", f"{fz} + {n(w.mx)} · {n(load.y)} / {n(yy)}"
            if xx and w.my:
                fz_formula, fz = f"{fz_formula} − My · xi / Σx²", f"{fz} − {n(w.my)} · {n(load.x)} / {n(xx)}"
            if xx and w.mz:
                fy_formula, fy = f"{fy_formula} + Mz · xi / Σx²", f"{fy} + {n(w.mz)} · {n(load.x)} / {n(xx)}"
            yield Step(Text("Normal force at {place}", place=names[index]), fz_formula, fz, load.fz, "N")
            if w.fy or load.fy:
                yield Step(Text("Lateral force there"), fy_formula, fy, load.fy, "N")
            yield from self.equivalent_steps(load, duty)
