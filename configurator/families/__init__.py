"""The kinds of guide. Everything outside this package reaches them through FAMILIES."""

from catalog.models import Family as Key
from configurator.families.base import Family
from configurator.families.pm.kits import KitFamily
from configurator.families.pm.needles import NeedleFamily
from configurator.families.pm.rollers import RollerFamily

# Codes are tried in this order: a kit's code is a roller set's code with ACC.
FAMILIES: dict[str, Family] = {
    Key.KIT: KitFamily(),
    Key.ROLLER_CAGE: RollerFamily(),
    Key.NEEDLE_CAGE: NeedleFamily(),
}
