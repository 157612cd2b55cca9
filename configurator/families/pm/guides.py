"""Each kind of set together with its checks and its documents."""

from configurator.families.pm.checks import CageChecks, RollerChecks
from configurator.families.pm.documents import CageDocuments, KitDocuments, NeedleDocuments, RollerDocuments
from configurator.families.pm.kit_checks import KitChecks
from configurator.families.rolling_cage import RollingCageGuide


class CageGuide(CageChecks, CageDocuments, RollingCageGuide):
    pass


class RollerGuide(RollerChecks, RollerDocuments, CageGuide):
    pass


class KitGuide(KitChecks, KitDocuments, RollerGuide):
    pass


class NeedleGuide(NeedleDocuments, CageGuide):
    pass
