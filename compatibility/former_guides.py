"""The classes from which programs built their own guides up to 0.2.0. `old_methods` makes them work."""

from typing import Any

from compatibility.old_methods import inherited
from configurator.families.carriers import CarrierChecks, CarrierDocuments, CarrierSet
from configurator.families.rolling_cage import RollingCageChecks, RollingCageDocuments, RollingCageSet
from configurator.mechanics.loads import Loading
from configurator.model.application import Application
from configurator.model.article import Article, GuideSet
from configurator.model.checking import ChecksOfGuide, ChecksOfProduct
from configurator.model.documenting import DocumentsOfGuide, DocumentsOfProduct
from configurator.model.product import Guide, Product


def _former(name: str, article: type, holder_class: type, holder: str, heir: type, **more: Any) -> Any:
    former: Any = type(article)(name, (article, inherited(holder_class, holder)), more)
    former.register(heir)
    return former


ProductChecks = _former("ProductChecks", Article, ChecksOfProduct, "checks", Product)
ProductDocuments = _former("ProductDocuments", Article, DocumentsOfProduct, "documents", Product)
GuideChecks = _former("GuideChecks", GuideSet, ChecksOfGuide, "checks", Guide, analysis=Guide.analysis)
GuideDocuments = _former("GuideDocuments", GuideSet, DocumentsOfGuide, "documents", Guide)


class CarrierGuide(CarrierSet, Guide):
    checks_class = CarrierChecks
    documents_class = CarrierDocuments


class RollingCageGuide(RollingCageSet, Guide):
    checks_class = RollingCageChecks
    documents_class = RollingCageDocuments

    def riding_loading(self, application: Application) -> Loading | None:
        return self.checks.loading(riding) if (riding := self.checks.riding_case(application)) else None
