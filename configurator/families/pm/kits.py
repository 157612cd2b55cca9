"""Crossed-roller kits with anti-cage creep, rated as printed: RNG-4100x14KRE-ACC."""

from collections.abc import Iterable, Iterator

from catalog.models import Cage, Kit, Series
from catalog.snapshot import Catalogue, grouped
from configurator.families.base import Table
from configurator.families.pm import tables
from configurator.families.pm.guides import CageGuide, KitGuide, RollerGuide
from configurator.families.pm.rollers import RollerFamily
from configurator.model.application import Application
from configurator.model.series_options import offer


def _as_kit(guide: CageGuide, kit: Kit, count: int) -> KitGuide:
    return KitGuide(
        catalogue=guide.catalogue,
        series=kit.series,
        accuracy=guide.accuracy,
        options=guide.options | {"ACC"},
        rail=kit.rail,
        cage=guide.cage,
        element_count=count,
        cut_length_mm=0,
        end_style=guide.end_style,
        kit=kit,
    ).with_count(guide.cage, count)


class KitFamily(RollerFamily):
    def ladders(
        self, catalogue: Catalogue, series: Series, application: Application
    ) -> Iterator[Iterable[RollerGuide]]:
        options = offer(catalogue).options_for(series, application.options)
        kits = [kit for kit in catalogue.active(Kit) if kit.series == series and kit.rail.offered]
        by_profile = grouped(sorted(kits, key=lambda kit: kit.rail.length_mm), lambda kit: kit.rail.profile)
        for profile, cage in self.cages_for(catalogue, list(by_profile), options, application):
            yield self._kit_ladder(catalogue, by_profile[profile], cage, options, application)

    def _kit_ladder(
        self,
        catalogue: Catalogue,
        kits: list[Kit],
        cage: Cage,
        options: frozenset[str],
        application: Application,
    ) -> Iterator[KitGuide]:
        for kit in kits:
            guide = self.blank(catalogue, kit.rail, cage)
            guide.accuracy, guide.options = application.accuracy, options
            guide.end_style = application.choices.get("end_piece")
            yield _as_kit(guide, kit, kit.rollers_per_cage)

    def sample_codes(self, catalogue: Catalogue, series: Series) -> Iterator[str]:
        return (guide.code for ladder in self.ladders(catalogue, series, Application()) for guide in ladder)

    def tables(self, catalogue: Catalogue, series: Series) -> list[Table]:
        return tables.kits(catalogue, series)

    def finish(self, guide: RollerGuide, count: int) -> RollerGuide | None:
        kits = guide.stock.kits(guide.rail)
        if "ACC" not in guide.options or guide.short_rail or not kits:
            return None
        kit = min(kits, key=lambda kit: (abs(kit.rollers_per_cage - count), kit.cage != guide.cage))
        return _as_kit(guide, kit, count)
