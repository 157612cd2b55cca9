from collections.abc import Iterable, Iterator

from django import forms

from catalog.models import NORMAL, AccuracyClass, Fixture, RollerUnit, Series, SpringPad
from catalog.snapshot import Catalogue, grouped, indexed
from configurator.families import carriers, rules
from configurator.families.base import Family, Row, Table
from configurator.families.roller_units.checks import RollerUnitChecks
from configurator.families.roller_units.documents import RollerUnitDocuments
from configurator.families.roller_units.sets import SEAL, RollerUnitSet
from configurator.model.application import Application
from configurator.model.product import (
    Fact,
    Guide,
    Product,
)
from configurator.model.series_options import offer
from configurator.model.single_part import Part
from configurator.notation.codes import Scanner, by_code, closest, squeeze
from configurator.notation.fields import CountField, FlagField, WordField
from configurator.notation.text import Quantity, Text, Words

MOST_UNITS = 10  # in two rows; the contact factors end at five


class RollerUnitGuide(RollerUnitSet, Guide):
    checks_class = RollerUnitChecks
    documents_class = RollerUnitDocuments


@indexed
def _offered(catalogue: Catalogue) -> dict[int, list[RollerUnit]]:
    return grouped(catalogue.active(RollerUnit), lambda unit: unit.series_id)


def _guide(
    catalogue: Catalogue,
    unit: RollerUnit,
    sealed: bool,
    accuracy_class: AccuracyClass | None,
    application: Application,
) -> RollerUnitGuide:
    chosen = application.choices
    count = chosen.get("units", 4)
    rows = 1 if count % 2 else 2
    return RollerUnitGuide(
        catalogue=catalogue,
        series=unit.series,
        options=offer(catalogue).options_for(unit.series, application.options),
        unit=unit,
        rows=rows,
        per_row=count // rows,
        given_distance_mm=chosen.get("block_distance"),
        accuracy_class=accuracy_class,
        sealed=sealed,
        fixture_style=chosen.get("fixture"),
        with_pad=bool(chosen.get("spring_pad")),
    )


class RollerUnitFamily(Family):
    def parameters(self, catalogue: Catalogue) -> dict[str, forms.Field]:
        return {
            **carriers.parameters(catalogue),
            "units": CountField(Text("Units"), MOST_UNITS),
            "seal": WordField(Text("Seals"), [(SEAL, SEAL), ("none", "none")]),
            "fixture": WordField(
                Text("Fixtures"), [(row.style, row.style) for row in catalogue.rows(Fixture)]
            ),
            "spring_pad": FlagField(Text("Spring pad")),
        }

    def priced_options(self, catalogue: Catalogue, series: Series) -> list[str]:
        return [SEAL, *carriers.class_symbols(catalogue, series)]

    def ladders(
        self, catalogue: Catalogue, series: Series, application: Application
    ) -> Iterator[Iterable[RollerUnitGuide]]:
        accuracy_class = carriers.class_for(catalogue, series, application)
        for unit in _offered(catalogue).get(series.pk, []):
            yield [
                _guide(catalogue, unit, application.choices.get("seal") == SEAL, accuracy_class, application)
            ]

    def read(self, scanner: Scanner, catalogue: Catalogue, application: Application) -> Product | None:
        if (
            unit := scanner.take_from(
                by_code((unit.designation, unit) for unit in catalogue.rows(RollerUnit))
            )
        ) is None:
            self._refuse_unknown_unit(scanner, catalogue)
            return self._read_accessory(scanner, catalogue)
        rules.require_offered(scanner, unit.series)
        classes = carriers.classes_in_codes(catalogue, unit.series)
        symbols = {symbol: row for symbol, row in classes.items() if symbol != NORMAL}
        sealed = scanner.take(SEAL)
        accuracy_class = scanner.take_from(symbols) or classes.get(NORMAL)
        sealed = sealed or scanner.take(SEAL)
        scanner.expect_end([SEAL, *symbols])
        return _guide(catalogue, unit, bool(sealed), accuracy_class, application)

    @staticmethod
    def _refuse_unknown_unit(scanner: Scanner, catalogue: Catalogue) -> None:
        for series in catalogue.known_series.values():
            units = _offered(catalogue).get(series.pk)
            if units and (typed := scanner.peek(f"{squeeze(series.code)}[0-9][0-9.]*Z?")):
                reason = Text("There is no unit {unit}.", unit=scanner.as_typed(0, len(typed)))
                made = [squeeze(unit.designation) for unit in units]
                raise scanner.fault(
                    reason,
                    0,
                    len(typed),
                    [key for key in made if typed.rstrip("Z") == key.rstrip("Z")] or closest(typed, made),
                )

    @staticmethod
    def _read_accessory(scanner: Scanner, catalogue: Catalogue) -> Part | None:
        rows: list[Fixture | SpringPad] = [*catalogue.rows(Fixture), *catalogue.rows(SpringPad)]
        if (row := scanner.take_from(by_code((row.designation, row) for row in rows))) is None:
            return None
        scanner.expect_end()
        units = [
            u
            for u in catalogue.rows(RollerUnit)
            if u.series.known and row in (u.spring_pad, *u.fixtures.all())
        ]
        if not units:
            raise scanner.fault(Text("No series offered here takes this part."), 0)
        fits = ", ".join(unit.designation for unit in units)
        title: Words
        if isinstance(row, SpringPad):
            title, fact = (
                Text("Spring pad for {units}", units=fits),
                Fact(Text("Highest load"), Quantity(row.load_max_n, "N"), [row]),
            )
        else:
            title, fact = (
                Text("Fixture for {units}", units=fits),
                Fact(Text("Mass"), Quantity(row.mass_g, "g"), [row]),
            )
        return rules.plain_part(catalogue, units[0].series, row, row.designation, title, [fact])

    def sample_codes(self, catalogue: Catalogue, series: Series) -> Iterator[str]:
        for unit in _offered(catalogue).get(series.pk, []):
            yield from (
                row.designation for row in (unit, unit.spring_pad, *unit.fixtures.all()) if row and row.active
            )

    def tables(self, catalogue: Catalogue, series: Series) -> list[Table]:
        rows = [
            Row.from_values(
                u.designation,
                u.designation,
                u.length_mm,
                u.width_mm,
                u.height_mm,
                u.c_dyn_n,
                u.c0_n,
                u.mass_g,
            )
            for u in _offered(catalogue).get(series.pk, [])
        ]
        columns: list[Words] = [
            Text("Unit"),
            Text("Length, mm"),
            Text("Width, mm"),
            Text("Height, mm"),
            "C, N",
            "C0, N",
            Text("Mass, g"),
        ]
        return [Table(Text("Units"), columns, rows, Text("Ratings are per unit."))]
