"""Builds the candidates among cage guides: with the cage cut to the stroke, or as kits."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import takewhile

from django import forms

from catalog.models import (
    Accuracy,
    Availability,
    Cage,
    CageType,
    Element,
    HoleOption,
    Kit,
    Rail,
    RailProfile,
    Series,
)
from catalog.models import Family as Key
from catalog.snapshot import Catalogue, grouped
from configurator.families.base import Table, strokes_to_build_for_mm
from configurator.families.cage_guides import cages, overrunning, singles, solids, suffixes, tables
from configurator.families.cage_guides.bill_of_materials import SCREW_CHOICES
from configurator.families.cage_guides.guides import CageGuide, KitGuide, blank, usual_cages
from configurator.families.cage_guides.reading import KitReader, NeedleReader, RollerReader
from configurator.families.cage_guides.sets import CageSet
from configurator.families.cage_guides.spelling import ANTI_CREEP
from configurator.families.cage_guides.stock import stock
from configurator.families.cage_guides.suffixes import Suffixes
from configurator.families.patterns.family import PatternFamily
from configurator.families.patterns.grammar import RAIL, SET, grammar_of
from configurator.model.application import Application
from configurator.model.article import is_steep
from configurator.model.product import Product
from configurator.model.series_options import offer
from configurator.model.solids import Model
from configurator.model.verdicts import exceeds
from configurator.notation.codes import Scanner
from configurator.notation.fields import FlagField, WordField
from configurator.notation.text import Text, Words


def _option_sets(catalogue: Catalogue, series: Series, application: Application) -> Iterator[frozenset[str]]:
    """Those asked for. On a steep axis also with anti-creep, where that needs no approval."""
    yield (options := offer(catalogue).options_for(series, application.options))
    if is_steep(catalogue, application, series) and ANTI_CREEP.isdisjoint(options):
        made = offer(catalogue).options_of(series).get("ACC")
        if made and made.availability != Availability.APPROVAL:
            yield offer(catalogue).options_for(series, application.options | {"ACC"})


def _cages_for(
    catalogue: Catalogue, profiles: Iterable[RailProfile], options: frozenset[str], application: Application
) -> Iterator[tuple[RailProfile, Cage]]:
    fitting = {profile: stock(catalogue).cages(profile) for profile in profiles}
    wanted = application.choices.get("cage")
    # A cage of another series says nothing about this one.
    insist = any(cage.cage_type.code == wanted for made in fitting.values() for cage in made)
    for profile, made in fitting.items():
        if insist:
            chosen = [cage for cage in made if cage.offered and cage.cage_type.code == wanted]
            chosen = [cages.in_material(cage, made, options) for cage in chosen]
        else:
            chosen = cages.preferred(made, options, application)
        yield from ((profile, cage) for cage in chosen)


def _ladder(
    catalogue: Catalogue, profile: RailProfile, cage: Cage, found: Suffixes, application: Application
) -> Iterator[CageGuide]:
    parts, series = stock(catalogue), profile.series
    rails = [rail for rail in parts.rails(profile) if rail.active]
    share = max(catalogue.rule(series, name).value for name in ("stroke_ratio", "stroke_ratio_long"))
    can_overrun = "short_length" in grammar_of(catalogue, series).slots_of_set
    slide_mm = application.slide_length_mm if can_overrun else None
    least_mm = 0 if slide_mm else (application.stroke_mm or 0) / share
    strokes_mm = strokes_to_build_for_mm(catalogue, series, application)
    for rail in rails:
        # Of the rails that are plainly too short, only the longest says anything: why none fits.
        if rail is rails[-1] or not exceeds(least_mm, rail.length_mm):
            guide = blank(catalogue, rail, cage, found)
            guide.short_rail = overrunning.short_rail_for(parts, rail, slide_mm)
            guide.end_style = application.choices.get("end_piece")
            *reserved, bare = (guide.cut_for(cage, stroke_mm) for stroke_mm in strokes_mm)
            for shorter in reserved:
                if exceeds(strokes_mm[0], bare.usable_stroke_mm) and not exceeds(
                    strokes_mm[0], shorter.usable_stroke_mm
                ):
                    yield shorter
            yield bare


class _CageFamily(PatternFamily):
    def read_accessory(self, scanner: Scanner, catalogue: Catalogue) -> Product | None:
        return None  # the last of the three families does it for all

    def priced_options(self, catalogue: Catalogue, series: Series) -> Iterator[str]:
        offered, grammar = offer(catalogue), grammar_of(catalogue, series)
        yield from offered.options_of(series) if "options" in grammar.slots_of_set else ()
        yield from (symbol.symbol for symbol in grammar.symbols_of_set() if symbol.active)
        for grade in offered.grades_of(series):
            yield from suffixes.priced(catalogue, series, Suffixes(grade))
        yield from (
            row.code for row in suffixes.hole_options(catalogue).get(series.pk, []) if not row.standard
        )
        if RAIL not in grammar.patterns:
            parts = stock(catalogue)
            pieces = (piece for profile in parts.profiles(series.pk) for piece in parts.end_pieces(profile))
            yield from (
                piece.style for piece in pieces if piece.in_code and "end_piece" in grammar.slots_of_set
            )

    def unwritable(self, catalogue: Catalogue, series: Series) -> Iterator[str]:
        offered, grammar = offer(catalogue), grammar_of(catalogue, series)
        built_in = {"ACC"} if self.key == Key.KIT else set()
        yield from (
            code for code in offered.options_of(series).keys() - built_in if not grammar.can_write(code)
        )
        for grade in offered.grades_of(series).keys() - {Accuracy.Q8}:
            if suffixes.writable(catalogue, series, grade, frozenset()).accuracy == Accuracy.Q8:
                yield grade
        if "options" not in grammar.slots_of_set:
            yield from (
                row.code for row in suffixes.hole_options(catalogue).get(series.pk, []) if not row.standard
            )

    def model_of_size(self, catalogue: Catalogue, profile: RailProfile) -> Model:
        size = profile.diameter_mm
        rail = Rail(profile=profile, length_mm=100, hole_count=1, hole_pitch_mm=50, hole_end_distance_mm=50)
        element = Element.NEEDLE if self.key == Key.NEEDLE_CAGE else Element.ROLLER
        cage = Cage(diameter_mm=size, pitch_mm=2 * size, cage_type=CageType(element=element))
        guide = replace(blank(catalogue, rail, cage, Suffixes()), element_count=2, cut_length_mm=50)
        return solids.build_model(guide, Application(stroke_mm=10))

    def parameters(self, catalogue: Catalogue) -> dict[str, forms.Field]:
        parts = stock(catalogue)
        return {
            "cage": WordField(Text("Cage"), [(kind.code, kind.code) for kind in parts.cage_types]),
            "end_piece": WordField(Text("End pieces"), [(p.style, p.style) for p in parts.all_end_pieces()]),
            "screws": WordField(Text("Screws with a thin shank"), SCREW_CHOICES.items()),
            "holes": WordField(Text("Holes"), [(row.code, row.name) for row in catalogue.active(HoleOption)]),
            "laid_on": FlagField(Text("Slide laid on the long rails")),
        }

    def ways_out(self, application: Application) -> dict[str, Words]:
        return (
            {"laid_on": Text("Lay the slide on, held by its weight")} if application.slide_length_mm else {}
        )

    def ladders(
        self, catalogue: Catalogue, series: Series, application: Application
    ) -> Iterator[Iterable[CageGuide]]:
        if SET not in grammar_of(catalogue, series).patterns:
            return
        wanted, own_holes = (
            application.choices.get("holes"),
            suffixes.hole_options(catalogue).get(series.pk, ()),
        )
        holes = next((row for row in own_holes if row.code == wanted), None)
        for asked in _option_sets(catalogue, series, application):
            found = suffixes.writable(catalogue, series, application.accuracy, asked)._replace(holes=holes)
            profiles, options = stock(catalogue).profiles(series.pk), found.options
            for profile, cage in _cages_for(catalogue, profiles, options, application):
                with_cage = found._replace(options=options | {"SS"}) if cage.cage_type.stainless else found
                yield _ladder(catalogue, profile, cage, with_cage, application)

    def counterparts(self, series: Series, product: Product, wanted: Application) -> Iterator[Product]:
        """With rails of its length. If these do not allow the stroke, with the longest that they do."""
        if not isinstance(product, CageSet) or product.width_mm is None:
            return
        size, length_mm = (product.width_mm, product.height_mm), product.rail.length_mm
        is_long = length_mm > product.catalogue.rule(series, "long_rail_mm").value
        share = product.catalogue.rule(series, "stroke_ratio_long" if is_long else "stroke_ratio").value
        asked = replace(
            wanted,
            stroke_mm=min(wanted.stroke_mm or 1, share * length_mm),
            slide_length_mm=product.short_rail.length_mm if product.short_rail else None,
        )
        for ladder in self.ladders(product.catalogue, series, asked):
            of_its_size = takewhile(lambda guide: (guide.width_mm, guide.height_mm) == size, ladder)
            yield from (guide for guide in of_its_size if guide.rail.length_mm == length_mm)

    def sample_codes(self, catalogue: Catalogue, series: Series) -> Iterator[str]:
        yield from (guide.code for guide in self._usual_sets(catalogue, series))
        yield from singles.sample_codes(catalogue, series)

    def tables(self, catalogue: Catalogue, series: Series) -> list[Table]:
        return [*tables.rails(self._usual_sets(catalogue, series)), *tables.cages(catalogue, series)]

    def _usual_sets(self, catalogue: Catalogue, series: Series) -> Iterator[CageGuide]:
        for ladder in self.ladders(catalogue, series, Application(stroke_mm=1, stroke_reserve_mm=0)):
            for guide in ladder:
                if (usual := usual_cages(guide)[0]).cut_length_mm <= guide.rail.length_mm:
                    yield usual


class RollerFamily(_CageFamily):
    key = Key.ROLLER_CAGE
    reader_classes = (singles.SingleRailReader, singles.CageReader, singles.BallCageReader, RollerReader)


class NeedleFamily(_CageFamily):
    key = Key.NEEDLE_CAGE
    reader_classes = (singles.SingleRailReader, singles.CageReader, NeedleReader)

    def read_accessory(self, scanner: Scanner, catalogue: Catalogue) -> Product | None:
        return singles.read_by_designation(scanner, catalogue)

    def part_names(self, catalogue: Catalogue) -> Iterable[str]:
        return singles.part_names(catalogue)

    def lookalikes(self, catalogue: Catalogue) -> Iterator[str]:
        for cage_type in stock(catalogue).cage_types:  # a count of elements with its cage
            yield rf"\d ?[X×] ?\d+ ?{re.escape(cage_type.code)}(?![A-Z])"
        for rail in catalogue.rows(Rail):  # one of two unlike rails
            for name in (rail.designation, rail.mate_designation) if rail.mate_designation else ():
                yield rf"^{re.escape(name.partition('-')[0])}-\d{{4,5}} ?[X×]"
        yield from (rf"^{head}-?\d" for head in sorted(singles.telling_heads(catalogue)))


class KitFamily(_CageFamily):
    key = Key.KIT
    reader_classes = (KitReader,)

    def ladders(
        self, catalogue: Catalogue, series: Series, application: Application
    ) -> Iterator[Iterable[CageGuide]]:
        if SET not in grammar_of(catalogue, series).patterns:
            return
        asked = offer(catalogue).options_for(series, application.options)
        found = suffixes.writable(catalogue, series, application.accuracy, asked)
        by_length = sorted(self._kits(catalogue, series), key=lambda kit: kit.rail.length_mm)
        by_profile = grouped(by_length, lambda kit: kit.rail.profile)
        for profile, cage in _cages_for(catalogue, by_profile, found.options, application):
            yield self._kit_ladder(catalogue, by_profile[profile], cage, found, application)

    @staticmethod
    def _kits(catalogue: Catalogue, series: Series) -> list[Kit]:
        own = stock(catalogue).kits_of_series.get(series.pk, [])
        return [kit for kit in own if kit.active and kit.rail.offered]

    @staticmethod
    def _kit_ladder(
        catalogue: Catalogue, kits: list[Kit], cage: Cage, found: Suffixes, application: Application
    ) -> Iterator[KitGuide]:
        for kit in kits:
            guide = blank(catalogue, kit.rail, cage, found)
            guide.end_style = application.choices.get("end_piece")
            yield KitGuide.from_guide(guide, kit, kit.rollers_per_cage)

    def sample_codes(self, catalogue: Catalogue, series: Series) -> Iterator[str]:
        return (guide.code for ladder in self.ladders(catalogue, series, Application()) for guide in ladder)

    def tables(self, catalogue: Catalogue, series: Series) -> list[Table]:
        return tables.kits(self._kits(catalogue, series))

    def faults(self, catalogue: Catalogue, series: Series) -> Iterator[tuple[str, Words]]:
        yield from (faults := list(super().faults(catalogue, series)))
        for kit in () if faults else stock(catalogue).kits_of_series.get(series.pk, []):
            guide = KitGuide.from_guide(
                blank(catalogue, kit.rail, kit.cage, Suffixes()), kit, kit.rollers_per_cage
            )
            if guide.code != kit.designation:
                yield (
                    SET,
                    Text(
                        "The rail and cage of {kit} are written {code}.", kit=kit.designation, code=guide.code
                    ),
                )
