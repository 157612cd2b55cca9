"""Needle guides: N/O-2025x600-Q4 HW-15x425 GF."""

from catalog.models import Family, Rail
from catalog.snapshot import Catalogue
from configurator.families import rules
from configurator.families.pm import overrunning, suffixes
from configurator.families.pm.cages import require_whole_segments
from configurator.families.pm.family import CageFamily
from configurator.families.pm.guides import NeedleGuide
from configurator.families.pm.stock import stock
from configurator.model.application import Application
from configurator.model.product import Product
from configurator.notation.codes import Scanner, by_code
from configurator.notation.text import Joined, Text


class NeedleFamily(CageFamily[NeedleGuide]):
    guide_class = NeedleGuide
    key = Family.NEEDLE_CAGE
    rail_pattern = r"[0-9]*(X[0-9]*)?"

    def read_set(self, scanner: Scanner, catalogue: Catalogue, application: Application) -> Product | None:
        if (rail := self.read_rail(scanner, catalogue)) is None:
            return None
        series = rail.profile.series
        rules.require_offered(scanner, series)
        short_rail = overrunning.read_short_rail(scanner, stock(catalogue), rail)
        found = suffixes.read(scanner, catalogue, series)
        guide = self._read_cage(scanner, catalogue, rail)
        guide.short_rail = short_rail
        found = suffixes.read(scanner, catalogue, series, found)
        styles = by_code((style, style) for style in guide.end_styles)
        # An A of the next suffix (ACC) is not the A of GH-A.
        style = scanner.take(*(key for key in styles if not scanner.peek(f"{key}CC")))
        guide.end_style = styles[style] if style else application.choices.get("end_piece")
        guide.accuracy, guide.options, guide.holes = suffixes.read(scanner, catalogue, series, found)
        scanner.expect_end([*styles, *suffixes.known(catalogue)])
        return guide

    def _read_cage(self, scanner: Scanner, catalogue: Catalogue, rail: Rail) -> NeedleGuide:
        made = stock(catalogue).cages(rail.profile)
        if not made:
            raise scanner.fault(Text("No cage is listed for {profile}.", profile=rail.profile))
        if (cage := scanner.take_from(by_code((cage.designation, cage) for cage in made))) is None:
            names = [cage.designation for cage in made if cage.offered]
            reason = Text(
                "{profile} takes the cages {cages}.", profile=rail.profile, cages=Joined(names, ", ")
            )
            raise scanner.fault(reason, end=scanner.at + len(scanner.peek("[^X]*(?=X[0-9])")), instead=names)
        guide = self.blank(catalogue, rail, cage)
        usual = [f"{guide.cut_length_mm:.0f}" for guide in self.usual_cages(guide)]
        had_times = scanner.take("X")
        start = scanner.at
        if not had_times or (length_mm := scanner.take_number()) is None:
            reason = Text("The cage's length must follow, as in {cage}x{length}.", cage=cage, length=usual[0])
            raise scanner.fault(reason, instead=[length if had_times else f"x{length}" for length in usual])
        if fraction := scanner.peek(r"\.[0-9]*"):
            raise scanner.fault(
                Text("Cages are ordered in whole mm."), end=scanner.at + len(fraction), instead=[""]
            )
        require_whole_segments(scanner, cage, length_mm, start, scanner.at)
        guide = guide.with_length(cage, length_mm)
        self.require_fit(scanner, guide, start, scanner.at, usual)
        scanner.take("MM")
        return guide
