"""A rail with its blocks, with its checks and its documents."""

from catalog.models import NORMAL, Block
from catalog.snapshot import Catalogue
from configurator.families import carriers
from configurator.families.patterns.grammar import grammar_of
from configurator.families.profile_rails.checks import ProfileRailChecks
from configurator.families.profile_rails.documents import ProfileRailDocuments
from configurator.families.profile_rails.sets import ProfileRailSet
from configurator.families.profile_rails.stock import stock
from configurator.model.application import Application
from configurator.model.product import Guide
from configurator.model.series_options import offer


class ProfileRailGuide(ProfileRailSet, Guide):
    checks_class = ProfileRailChecks
    documents_class = ProfileRailDocuments


def as_asked(catalogue: Catalogue, block: Block, application: Application) -> ProfileRailGuide:
    """With a rail that is yet to be cut. An option that its code cannot say is left out, and so missed."""
    parts, chosen, series = stock(catalogue), application.choices, block.rail.series
    grammar, options = (
        grammar_of(catalogue, series),
        offer(catalogue).options_for(series, application.options),
    )
    seal = chosen.get("seal") or next(iter(parts.seals(series)), "none")
    clearance = chosen.get("clearance", NORMAL)
    stainless = "SS" in options and grammar.can_write("SS")
    return ProfileRailGuide(
        catalogue=catalogue,
        series=series,
        options=frozenset(filter(grammar.can_write, options)),
        block=block,
        rows=chosen.get("rails", 2),
        per_row=chosen.get("blocks", 2),
        given_distance_mm=chosen.get("block_distance"),
        accuracy_class=carriers.class_for(catalogue, series, application),
        length_mm=0,
        seal_symbol=parts.unwritten_seal(series) if seal == "none" else seal,
        clearance_symbol=parts.usual_clearance(block.rail) if clearance == NORMAL else clearance,
        stainless_blocks=stainless,
        stainless_rail=stainless,
        y_rail=block.rail.y_suffix,
        cover_strip=bool(chosen.get("cover_strip")),
        with_bellows=bool(chosen.get("bellows")),
        with_caps=bool(chosen.get("caps")),
        fastening=parts.fastening(block.rail, None),
    )
