"""Each kind of set with its checks and its documents."""

from catalog.models import Cage, Family, Kit, Rail
from catalog.snapshot import Catalogue
from configurator.families.cage_guides.checks import CageChecks, RollerChecks
from configurator.families.cage_guides.documents import (
    CageDocuments,
    KitDocuments,
)
from configurator.families.cage_guides.kinds import KitSet, NeedleSet, RollerSet
from configurator.families.cage_guides.kit_checks import KitChecks
from configurator.families.cage_guides.suffixes import Suffixes
from configurator.model.product import Guide
from configurator.model.series_options import offer


class RollerGuide(RollerSet, Guide):
    checks_class = RollerChecks
    documents_class = CageDocuments


class KitGuide(KitSet, Guide):
    checks_class = KitChecks
    documents_class = KitDocuments

    @classmethod
    def from_guide(cls, guide: "CageGuide", kit: Kit, count: int) -> "KitGuide":
        """With that guide's cage and options."""
        has_rack = kit.series != guide.profile.series or "ACC" in offer(guide.catalogue).options_of(
            kit.series
        )
        return cls(
            catalogue=guide.catalogue,
            series=kit.series,
            accuracy=guide.accuracy,
            options=guide.options | {"ACC"} if has_rack else guide.options,
            extras=guide.extras,
            rail=kit.rail,
            cage=guide.cage,
            element_count=count,
            cut_length_mm=0,
            end_style=guide.end_style,
            kit=kit,
        ).with_count(guide.cage, count)


class NeedleGuide(NeedleSet, Guide):
    checks_class = CageChecks
    documents_class = CageDocuments


CageGuide = RollerGuide | KitGuide | NeedleGuide


def blank(catalogue: Catalogue, rail: Rail, cage: Cage, found: Suffixes) -> CageGuide:
    """A guide whose cage is yet to be cut."""
    series = rail.profile.series
    guide_class = NeedleGuide if series.family == Family.NEEDLE_CAGE else RollerGuide
    return guide_class(
        catalogue=catalogue,
        series=series,
        rail=rail,
        cage=cage,
        element_count=0,
        cut_length_mm=0,
        **found._asdict(),
    )


def usual_cages(guide: CageGuide) -> list[CageGuide]:
    """The guide with its standard cage, or with cages for strokes of a half and a quarter of its rail."""
    shares = (1,) if guide.standard_count and not isinstance(guide, KitGuide) else (0.75, 0.875)
    return [guide.with_cage(guide.cage, share * guide.rail.length_mm) for share in shares]
