"""The kinds of guide. Everything outside this package reaches them through FAMILIES."""

from catalog.models import Family as Key
from catalog.models import RequestItem, Series
from catalog.snapshot import Catalogue, indexed
from configurator.families.base import Family
from configurator.families.cage_guides.family import KitFamily, NeedleFamily, RollerFamily
from configurator.families.flat_cages.family import FlatCageFamily
from configurator.families.profile_rails.family import ProfileRailFamily
from configurator.families.roller_units.family import RollerUnitFamily
from configurator.families.trade_names import SHOP_SUFFIXES as SHOP_SUFFIXES
from configurator.families.trade_names import SHORT_SERIES as SHORT_SERIES
from configurator.families.trade_names import not_carried_in as not_carried_in

# Codes are tried in this order: a kit's code is a roller set's code with ACC.
FAMILIES: dict[str, Family] = {
    Key.KIT: KitFamily(),
    Key.ROLLER_CAGE: RollerFamily(),
    Key.NEEDLE_CAGE: NeedleFamily(),
    Key.FLAT_CAGE: FlatCageFamily(),
    Key.PROFILE_RAIL: ProfileRailFamily(),
    Key.ROLLER_UNIT: RollerUnitFamily(),
}


@indexed
def known_series(catalogue: Catalogue) -> dict[str, Series]:
    """The series that are switched on and have rows to size: those offered, then those for reference."""
    return {
        code: series
        for code, series in catalogue.known_series.items()
        if next(iter(FAMILIES[series.family].sample_codes(catalogue, series)), None)
    }


@indexed
def sizable_series(catalogue: Catalogue) -> dict[str, Series]:
    """Of those, the ones that are offered."""
    return {code: series for code, series in known_series(catalogue).items() if series.offered}


@indexed
def on_request(catalogue: Catalogue) -> list[RequestItem]:
    return [
        item
        for item in catalogue.active(RequestItem)
        if item.maker.active
        and not item.maker.for_reference
        and (
            item.series is None or (item.series.offered and item.series.code not in sizable_series(catalogue))
        )
    ]
