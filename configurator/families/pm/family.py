"""What the families of PM's cage guides share in building candidates and reading codes."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import ClassVar, Generic, TypeVar

from django import forms

from catalog.models import (
    Accuracy,
    Availability,
    Cage,
    CageType,
    Element,
    HoleOption,
    Rail,
    RailProfile,
    Series,
)
from catalog.models import Family as Key
from catalog.snapshot import Catalogue
from configurator.families.base import Family, Table, strokes_to_build_for_mm
from configurator.families.pm import cages, overrunning, singles, solids, suffixes, tables
from configurator.families.pm.bill_of_materials import SCREW_CHOICES
from configurator.families.pm.guides import CageGuide
from configurator.families.pm.sets import ANTI_CREEP
from configurator.families.pm.stock import stock
from configurator.mechanics import geometry
from configurator.model.application import Application
from configurator.model.article import is_steep
from configurator.model.product import Product
from configurator.model.series_options import offer
from configurator.model.solids import Model
from configurator.model.verdicts import exceeds
from configurator.notation.codes import Scanner, closest, squeeze
from configurator.notation.fields import FlagField, WordField
from configurator.notation.text import Text, Words

G = TypeVar("G", bound=CageGuide)


def _option_sets(catalogue: Catalogue, series: Series, application: Application) -> Iterator[frozenset[str]]:
    """Those asked for. On a steep axis also with anti-creep, where that needs no approval."""
    yield (options := offer(catalogue).options_for(series, application.options))
    if is_steep(catalogue, application) and ANTI_CREEP.isdisjoint(options):
        made = offer(catalogue).options_of(series).get("ACC")
        if made and made.availability != Availability.APPROVAL:
            yield offer(catalogue).options_for(series, application.options | {"ACC"})


class CageFamily(Family, Generic[G]):
    guide_class: type[G]
    key: ClassVar[str]
    # How a rail of this family looks in a squeezed code, after its series.
    rail_pattern: ClassVar[str]

    @abstractmethod
    def read_set(
        self, scanner: Scanner, catalogue: Catalogue, application: Application
    ) -> Product | None: ...

    def read(self, scanner: Scanner, catalogue: Catalogue, application: Application) -> Product | None:
        if part := singles.read(scanner, catalogue):
            return part
        scanner.at = 0
        return self.read_set(scanner, catalogue, application)

    def blank(self, catalogue: Catalogue, rail: Rail, cage: Cage) -> G:
        """A guide whose cage is yet to be cut."""
        return self.guide_class(
            catalogue=catalogue,
            series=rail.profile.series,
            rail=rail,
            cage=cage,
            element_count=0,
            cut_length_mm=0,
        )

    def priced_options(self, catalogue: Catalogue, series: Series) -> Iterator[str]:
        yield from super().priced_options(catalogue, series)
        yield from (grade for grade in offer(catalogue).grades_of(series) if grade != Accuracy.Q8)
        yield from (
            row.code for row in suffixes.hole_options(catalogue).get(series.pk, []) if not row.standard
        )

    def model_of_size(self, catalogue: Catalogue, profile: RailProfile) -> Model:
        size = profile.diameter_mm
        rail = Rail(profile=profile, length_mm=100, hole_count=1, hole_pitch_mm=50, hole_end_distance_mm=50)
        element = Element.NEEDLE if self.key == Key.NEEDLE_CAGE else Element.ROLLER
        cage = Cage(diameter_mm=size, pitch_mm=2 * size, cage_type=CageType(element=element))
        guide = replace(self.blank(catalogue, rail, cage), element_count=2, cut_length_mm=50)
        return solids.build_model(guide, Application(stroke_mm=10))

    def parameters(self, catalogue: Catalogue) -> dict[str, forms.Field]:
        parts = stock(catalogue)
        return {
            "cage": WordField(Text("Cage"), [(kind.code, kind.code) for kind in parts.cage_types]),
            "end_piece": WordField(Text("End pieces"), [(p.style, p.style) for p in parts.all_end_pieces()]),
            "screws": WordField(Text("GD screws"), SCREW_CHOICES.items()),
            "holes": WordField(Text("Holes"), [(row.code, row.name) for row in catalogue.active(HoleOption)]),
            "laid_on": FlagField(Text("Slide laid on the long rails")),
        }

    def ways_out(self, application: Application) -> dict[str, Words]:
        return (
            {"laid_on": Text("Lay the slide on, held by its weight")} if application.slide_length_mm else {}
        )

    def ladders(
        self, catalogue: Catalogue, series: Series, application: Application
    ) -> Iterator[Iterable[G]]:
        for options in _option_sets(catalogue, series, application):
            profiles = stock(catalogue).profiles(series.pk)
            for profile, cage in self.cages_for(catalogue, profiles, options, application):
                with_cage = options | {"SS"} if cage.cage_type.stainless else options
                yield self.ladder(catalogue, profile, cage, with_cage, application)

    def cages_for(
        self,
        catalogue: Catalogue,
        profiles: list[RailProfile],
        options: frozenset[str],
        application: Application,
    ) -> Iterator[tuple[RailProfile, Cage]]:
        fitting = {profile: stock(catalogue).cages(profile) for profile in profiles}
        wanted = application.choices.get("cage")
        # A cage of another series says nothing about this one.
        insist = any(cage.cage_type.code == wanted for made in fitting.values() for cage in made)
        for profile, made in fitting.items():
            if insist:
                chosen = [cage for cage in made if cage.offered and cage.cage_type.code == wanted]
                chosen = [self.in_material(cage, made, options) for cage in chosen]
            else:
                chosen = cages.preferred(made, options, application)
            yield from ((profile, cage) for cage in chosen)

    @staticmethod
    def in_material(cage: Cage, siblings: list[Cage], options: frozenset[str]) -> Cage:
        """AA becomes AA-SS in a stainless set."""
        version = cages.stainless_version(cage, siblings) if "SS" in options else None
        return version if version and version.cage_type.code == f"{cage.cage_type.code}-SS" else cage

    def ladder(
        self,
        catalogue: Catalogue,
        profile: RailProfile,
        cage: Cage,
        options: frozenset[str],
        application: Application,
    ) -> Iterator[G]:
        parts, wanted = stock(catalogue), application.choices.get("holes")
        holes = next(
            (h for h in suffixes.hole_options(catalogue).get(profile.series_id, ()) if h.code == wanted), None
        )
        rails = [rail for rail in parts.rails(profile) if rail.active]
        share = max(catalogue.limit("stroke_ratio"), catalogue.limit("stroke_ratio_long"))
        least_mm = 0 if application.slide_length_mm else (application.stroke_mm or 0) / share
        strokes_mm = strokes_to_build_for_mm(catalogue, profile.series, application)
        for rail in rails:
            # Of the rails that are plainly too short, only the longest says anything: why none fits.
            if rail is rails[-1] or not exceeds(least_mm, rail.length_mm):
                guide = self.blank(catalogue, rail, cage)
                guide.accuracy, guide.options, guide.holes = application.accuracy, options, holes
                guide.short_rail = overrunning.short_rail_for(parts, rail, application.slide_length_mm)
                guide.end_style = application.choices.get("end_piece")
                *reserved, bare = (
                    guide.with_cage(cage, geometry.cage_length_mm(rail.length_mm, stroke_mm))
                    for stroke_mm in strokes_mm
                )
                for shorter in reserved:
                    if exceeds(strokes_mm[0], bare.max_stroke_mm) and not exceeds(
                        strokes_mm[0], shorter.max_stroke_mm
                    ):
                        yield shorter
                yield bare

    def sample_codes(self, catalogue: Catalogue, series: Series) -> Iterator[str]:
        yield from (guide.code for guide in self._usual_sets(catalogue, series))
        yield from singles.sample_codes(catalogue, series)

    def tables(self, catalogue: Catalogue, series: Series) -> list[Table]:
        return [*tables.rails(self._usual_sets(catalogue, series)), tables.cages(catalogue, series)]

    def _usual_sets(self, catalogue: Catalogue, series: Series) -> Iterator[CageGuide]:
        for ladder in self.ladders(catalogue, series, Application(stroke_mm=1, stroke_reserve_mm=0)):
            for guide in ladder:
                if (usual := self.usual_cages(guide)[0]).cut_length_mm <= guide.rail.length_mm:
                    yield usual

    def read_rail(self, scanner: Scanner, catalogue: Catalogue) -> Rail | None:
        """The rail that opens the code; None if the code opens with no series of this family."""
        index = stock(catalogue).rails_by_code
        if rail := scanner.take_from(stock(catalogue).rails_as_typed):
            series = rail.profile.series
            return rail if series.family == self.key else None
        for series in catalogue.series.values():
            prefix = squeeze(series.code)
            if series.family == self.key and (typed := scanner.peek(f"{prefix}(?![A-Z]){self.rail_pattern}")):
                made = [key for key, rail in index.items() if rail.offered and rail.profile.series == series]
                reason = Text("There is no rail {rail}.", rail=scanner.as_typed(0, len(typed)))
                error = scanner.fault(reason, 0, len(typed), closest(typed, made))
                error.position = scanner.fault(reason, len(prefix)).position
                raise error
        return None

    @staticmethod
    def require_fit(scanner: Scanner, guide: CageGuide, start: int, end: int, fitting: Iterable[str]) -> None:
        """Refuse a cage that can't be made for this rail. `start` and `end` mark its count or length."""
        fewest = guide.catalogue.limit("elements_min")
        longest_mm = min(guide.rail.length_mm, guide.cage.length_max_mm or guide.rail.length_mm)
        if guide.element_count < fewest:
            reason = Text("A cage needs at least {count} rolling elements.", count=fewest)
        elif guide.cut_length_mm > longest_mm + geometry.SLACK_MM:
            reason = Text(
                "The cage would be {cage:mm} long; this rail takes {longest:mm} at most.",
                cage=guide.cut_length_mm,
                longest=longest_mm,
            )
        else:
            return
        raise scanner.fault(reason, start, end, fitting)

    @staticmethod
    def usual_cages(guide: CageGuide) -> list[CageGuide]:
        """The guide with cages for strokes of a half and a quarter of its rail."""
        return [guide.with_cage(guide.cage, share * guide.rail.length_mm) for share in (0.75, 0.875)]
