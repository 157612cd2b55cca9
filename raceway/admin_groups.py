"""The admin's tables by task, for its first page and its side bar."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.urls import reverse
from django.utils.translation import gettext_lazy as _


class Group(NamedTuple):
    key: str
    name: Any
    models: str
    folded: bool = False


GROUPS = (
    Group(
        "cage-guides", _("Cage guides"), "RailProfile Rail Cage EndPiece GdScrew Kit CageType PreloadSetting"
    ),
    Group(
        "other-guides",
        _("Other makers' guides"),
        "FlatCageProfile FlatCageSet ProfileRail Block Seal Bellows RollerUnit Fixture SpringPad",
    ),
    Group("prices", _("Prices"), "PriceList Price OptionSurcharge Markup QuantityBreak OwnArticle TaxRate"),
    Group("company", _("Company"), "Company User Group ApiToken Mail"),
    Group(
        "range",
        _("Makers, series and options"),
        "Maker Series Symbol RequestItem Option SeriesOption SeriesGrade HoleOption AccuracyClass "
        "Translation Misprint Change",
        folded=True,
    ),
    # With whatever is named nowhere else.
    Group("factors", _("Factors, limits and tolerances"), "", folded=True),
)


def grouped(apps: list[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    """In the form of Django's list of apps, which holds only what the user may see."""
    models = {model["object_name"]: model for app in apps for model in app["models"]}
    for group in GROUPS:
        names = group.models.split() or sorted(models, key=lambda name: str(models[name]["name"]))
        if found := [models.pop(name) for name in names if name in models]:
            url = reverse("admin:index", fragment=group.key)
            yield {
                "name": group.name,
                "app_label": group.key,
                "app_url": url,
                "models": found,
                "folded": group.folded,
            }
