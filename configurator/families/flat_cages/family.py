from collections.abc import Iterable, Iterator
from dataclasses import replace

from django import forms

from catalog.models import FlatCageProfile, FlatCageSet, Series
from catalog.snapshot import Catalogue, grouped
from configurator.families import rules
from configurator.families.base import Family, Row, Table, strokes_to_build_for_mm
from configurator.families.flat_cages.checks import FlatCageChecks
from configurator.families.flat_cages.documents import FlatCageDocuments
from configurator.families.flat_cages.sets import MiniatureSet
from configurator.families.flat_cages.stock import listed_lengths, outer_length_mm
from configurator.model.application import Application
from configurator.model.product import Guide, Product
from configurator.model.series_options import offer
from configurator.model.verdicts import exceeds
from configurator.notation.codes import CodeError, Scanner, by_code
from configurator.notation.fields import FlagField
from configurator.notation.text import Joined, Text, Words


class FlatCageGuide(MiniatureSet, Guide):
    checks_class = FlatCageChecks
    documents_class = FlatCageDocuments


class FlatCageFamily(Family):
    def parameters(self, catalogue: Catalogue) -> dict[str, forms.Field]:
        return {"unequal": FlagField(Text("Longer outer rails")), "esm": FlagField(Text("Insert nuts"))}

    def ladders(
        self, catalogue: Catalogue, series: Series, application: Application
    ) -> Iterator[Iterable[Guide]]:
        for profile in catalogue.active(FlatCageProfile):
            if profile.series == series:
                for stroke_mm in strokes_to_build_for_mm(catalogue, series, application):
                    yield self._ladder(catalogue, profile, application, stroke_mm)

    def _ladder(
        self, catalogue: Catalogue, profile: FlatCageProfile, application: Application, stroke_mm: float
    ) -> Iterator[Guide]:
        for listed in listed_lengths(catalogue, profile).values():
            if not (rows := [row for row in listed if row.active]):
                continue
            row = next((row for row in rows if not exceeds(stroke_mm, row.stroke_mm)), rows[-1])
            unequal = application.choices.get("unequal")
            if outer_mm := outer_length_mm(catalogue, row, row.stroke_mm) if unequal else row.length_mm:
                guide = self._guide(catalogue, row, row.stroke_mm, outer_mm, application)
                guide.insert_nuts = bool(application.choices.get("esm"))
                yield guide

    @staticmethod
    def _guide(
        catalogue: Catalogue, row: FlatCageSet, stroke_mm: int, outer_mm: int, application: Application
    ) -> FlatCageGuide:
        series = row.profile.series
        # The code has no place for options; they stand in the order text.
        options = offer(catalogue).options_for(series, application.options)
        return FlatCageGuide(
            catalogue=catalogue,
            series=series,
            options=options,
            row=row,
            stroke_mm=stroke_mm,
            outer_mm=outer_mm,
        )

    def read(self, scanner: Scanner, catalogue: Catalogue, application: Application) -> Product | None:
        profiles = catalogue.rows(FlatCageProfile)
        if profile := scanner.take_from(by_code((profile.insert_nut, profile) for profile in profiles)):
            scanner.take(*by_code((f"{word} {profile}", word) for word in ("for", "fur", "für", "")))
            scanner.expect_end()
            rules.require_offered(scanner, profile.series)
            title = Text("Insert nut for {profile}", profile=profile)
            return rules.plain_part(catalogue, profile.series, profile, profile.insert_nut, title)
        for key, profile in by_code((profile.designation, profile) for profile in profiles).items():
            if scanner.take(key):
                rules.require_offered(scanner, profile.series)
                return self._read_set(scanner, catalogue, profile, application)
        return None

    def _read_set(
        self, scanner: Scanner, catalogue: Catalogue, profile: FlatCageProfile, application: Application
    ) -> Guide:
        lengths = listed_lengths(catalogue, profile)
        inner_mm = outer_mm = self._read_length(scanner, list(lengths))
        if scanner.take("/"):
            outer_mm = self._read_length(scanner, [length for length in lengths if length >= inner_mm])
        nuts = scanner.take(profile.insert_nut)
        times = "" if scanner.take("X") else "x"
        start, rows = scanner.at, lengths[inner_mm]
        stroke_mm = scanner.take_number() or 0
        fitting = [row for row in rows if row.stroke_mm >= stroke_mm > 0]
        if not fitting:
            reason = Text(
                "Rails of {length:mm} take a stroke of up to {longest:mm}.",
                length=inner_mm,
                longest=rows[-1].stroke_mm,
            )
            raise scanner.fault(reason, start, instead=[f"{times}{rows[-1].stroke_mm}"])
        nuts = nuts or scanner.take(profile.insert_nut)
        scanner.expect_end([profile.insert_nut])
        guide = self._guide(catalogue, fitting[0], stroke_mm, outer_mm, application)
        guide.insert_nuts = bool(nuts)
        if guide.max_stroke_mm < stroke_mm:
            reason = Text(
                "These outer rails leave room for a stroke of {room:mm} only.", room=guide.max_stroke_mm
            )
            outers = (outer_length_mm(catalogue, guide.row, stroke_mm), inner_mm)
            raise CodeError(
                reason,
                scanner.fault(reason, start).position,
                [replace(guide, outer_mm=mm).code for mm in outers if mm],
            )
        return guide

    @staticmethod
    def _read_length(scanner: Scanner, lengths: list[int]) -> int:
        start = scanner.at
        if (length_mm := scanner.take_number() or 0) in lengths:
            return length_mm
        nearest = sorted(lengths, key=lambda length: abs(length - length_mm))[:2]
        reason = Text("These rails are made in {lengths} mm.", lengths=Joined(lengths, ", "))
        raise scanner.fault(reason, start, instead=map(str, nearest))

    def part_names(self, catalogue: Catalogue) -> Iterator[str]:
        return (profile.insert_nut for profile in catalogue.rows(FlatCageProfile))

    def sample_codes(self, catalogue: Catalogue, series: Series) -> Iterator[str]:
        return (str(row) for row in self._offered(catalogue, series))

    @staticmethod
    def _offered(catalogue: Catalogue, series: Series) -> list[FlatCageSet]:
        return [
            row
            for row in catalogue.active(FlatCageSet)
            if row.profile.active and row.profile.series == series
        ]

    def tables(self, catalogue: Catalogue, series: Series) -> list[Table]:
        columns: list[Words] = [
            Text("Set"),
            Text("Stroke, mm"),
            "C, N",
            "C0, N",
            "kM, Nm",
            "W, Nm/mm",
            "M0y, Nm",
            "M0z, Nm",
        ]
        return [
            Table(
                Text("{profile}, {length:mm}", profile=profile, length=length_mm),
                columns,
                [
                    Row.from_values(
                        str(r),
                        str(r),
                        r.stroke_mm,
                        r.c_dyn_n,
                        r.c0_n,
                        r.roll_constant_nm,
                        r.roll_nm_per_mm,
                        r.pitch_moment_nm,
                        r.yaw_moment_nm,
                    )
                    for r in rows
                ],
            )
            for (profile, length_mm), rows in grouped(
                self._offered(catalogue, series), lambda r: (r.profile, r.length_mm)
            ).items()
        ]
