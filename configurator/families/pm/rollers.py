"""Crossed-roller and ball guides with the cage cut to the stroke: RNG-4100x16KRE."""

from catalog.models import Cage, Family, Rail
from catalog.snapshot import Catalogue
from configurator.families import rules
from configurator.families.pm import overrunning, suffixes
from configurator.families.pm.family import CageFamily
from configurator.families.pm.guides import RollerGuide
from configurator.families.pm.stock import stock
from configurator.model.application import Application
from configurator.model.product import Product
from configurator.notation.codes import Scanner, by_code
from configurator.notation.text import Joined, Text


class RollerFamily(CageFamily[RollerGuide]):
    guide_class = RollerGuide
    key = Family.ROLLER_CAGE
    rail_pattern = r"([0-9]+\.[0-9]+X?[0-9]*|[0-9]*)"

    def read_set(self, scanner: Scanner, catalogue: Catalogue, application: Application) -> Product | None:
        if (rail := self.read_rail(scanner, catalogue)) is None:
            return None
        made = stock(catalogue).cages(rail.profile)
        if not made:
            raise scanner.fault(Text("No cage is listed for {profile}.", profile=rail.profile))
        series = rail.profile.series
        short_rail = overrunning.read_short_rail(scanner, stock(catalogue), rail)
        early = suffixes.read(scanner, catalogue, series)
        had_times = scanner.take("X")
        start = scanner.at
        if not had_times or (count := scanner.take_number()) is None:
            usual = self.usual_cages(self.blank(catalogue, rail, made[0]))
            tails = [f"{'' if had_times else 'x'}{g.element_count}{g.cage.cage_type.code}" for g in usual]
            reason = Text(
                "The number of rolling elements and the cage must follow, as in {tail}.", tail=tails[0]
            )
            raise scanner.fault(reason, start, len(scanner.text), tails)
        end = scanner.at
        cage = self._read_cage(scanner, catalogue, rail, made)
        accuracy, options, holes = suffixes.read(scanner, catalogue, series, early)
        scanner.expect_end(suffixes.known(catalogue))
        options = options | {"SS"} if cage.cage_type.stainless else options
        cage = self.in_material(cage, made, options)
        guide = self.blank(catalogue, rail, cage)
        guide.accuracy, guide.options, guide.holes, guide.short_rail = accuracy, options, holes, short_rail
        guide.end_style = application.choices.get("end_piece")
        if (finished := self.finish(guide, count)) is None:
            return None
        rules.require_offered(scanner, finished.series)
        self.require_fit(
            scanner, finished, start, end, [str(g.element_count) for g in self.usual_cages(finished)]
        )
        return finished

    def finish(self, guide: RollerGuide, count: int) -> RollerGuide | None:
        return guide.with_count(guide.cage, count)

    @staticmethod
    def _read_cage(scanner: Scanner, catalogue: Catalogue, rail: Rail, made: list[Cage]) -> Cage:
        start = scanner.at
        cage_type = scanner.take_from(by_code((kind.code, kind) for kind in stock(catalogue).cage_types))
        for cage in made:
            if cage.cage_type == cage_type:
                return cage
        names = [cage.cage_type.code for cage in made if cage.offered]
        reason = Text("{profile} takes the cages {cages}.", profile=rail.profile, cages=Joined(names, ", "))
        raise scanner.fault(reason, start, scanner.at if cage_type else scanner.word_end(), names)
