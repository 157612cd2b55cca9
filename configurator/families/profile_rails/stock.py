"""The rows of the profile rails, arranged for look-up."""

import math
from bisect import bisect_left
from collections.abc import Iterable

from catalog.models import (
    NORMAL,
    Bellows,
    Block,
    BlockLength,
    BlockTolerance,
    Clearance,
    DirectionFactor,
    Fastening,
    ProfileRail,
    RunningParallelism,
    Seal,
    Series,
    StandardLength,
)
from catalog.snapshot import Catalogue, grouped, indexed
from configurator.mechanics.blocks import Direction
from configurator.mechanics.geometry import SLACK_MM


def _by_maker(symbols: Iterable[tuple[Series, str]]) -> dict[int, list[str]]:
    by_maker = grouped(symbols, lambda pair: pair[0].maker_id)
    return {maker: list(dict.fromkeys(symbol for _series, symbol in own)) for maker, own in by_maker.items()}


class Stock:
    def __init__(self, catalogue: Catalogue) -> None:
        offered = [block for block in catalogue.active(Block) if block.rail.active]
        # With retired rows, which still decode, so that an old code is told what became of it.
        self.all_blocks = grouped(catalogue.rows(Block), lambda block: block.rail.series_id)
        self.all_rails = grouped(catalogue.rows(ProfileRail), lambda rail: rail.series_id)
        self.fastenings = grouped(catalogue.rows(Fastening), lambda row: row.rail_id)
        self.blocks_of_series = grouped(offered, lambda block: block.rail.series_id)
        self.blocks_of_rail = grouped(offered, lambda block: block.rail_id)
        # By maker: a code with a symbol of its other series is read, and told that it is not made so.
        self.seal_symbols = _by_maker((seal.series, seal.symbol) for seal in catalogue.rows(Seal))
        self.clearance_symbols = _by_maker((row.rail.series, row.symbol) for row in catalogue.rows(Clearance))
        self.bellows = {row.rail_id: row for row in catalogue.active(Bellows)}
        self.tolerances = {
            (row.rail_id, row.accuracy_class_id): row for row in catalogue.active(BlockTolerance)
        }
        self.parallelism = grouped(catalogue.active(RunningParallelism), lambda row: row.accuracy_class_id)
        self.block_lengths = {(row.block_id, row.seal.symbol): row for row in catalogue.active(BlockLength)}
        seals = grouped(catalogue.active(Seal), lambda seal: seal.series_id)
        self._seals = {series: {seal.symbol: seal for seal in rows} for series, rows in seals.items()}
        clearances = grouped(catalogue.active(Clearance), lambda row: row.rail_id)
        self._clearances = {rail: {row.symbol: row for row in rows} for rail, rows in clearances.items()}
        lengths = grouped(catalogue.active(StandardLength), lambda row: row.rail_id)
        self._lengths = {rail: [row.length_mm for row in rows] for rail, rows in lengths.items()}
        self._directions = {
            (row.series_id, row.direction): Direction(
                row.dynamic_factor, row.static_factor, row.x_factor, row.y_factor
            )
            for row in catalogue.active(DirectionFactor)
        }

    def seals(self, series: Series) -> dict[str, Seal]:
        """The default first."""
        return self._seals.get(series.pk, {})

    def clearances(self, rail: ProfileRail) -> dict[str, Clearance]:
        return self._clearances.get(rail.pk, {})

    def unwritten_seal(self, series: Series) -> str | None:
        """The one that a code without a seal means."""
        return next((symbol for symbol, seal in self.seals(series).items() if not seal.in_code), None)

    def usual_clearance(self, rail: ProfileRail) -> str:
        made = self.clearances(rail)
        if NORMAL in made:
            return NORMAL
        return next((symbol for symbol, row in made.items() if row.usual), next(iter(made), NORMAL))

    def fastening(self, rail: ProfileRail, symbol: str | None) -> Fastening | None:
        """Without a symbol, the usual one."""
        rows = self.fastenings.get(rail.pk, ())
        return next((row for row in rows if (row.symbol == symbol if symbol else row.usual)), None)

    def standard_lengths(self, rail: ProfileRail) -> list[int]:
        return self._lengths.get(rail.pk, [])

    def directions(self, series: Series) -> tuple[Direction | None, Direction | None]:
        return self._directions.get((series.pk, "lift")), self._directions.get((series.pk, "lateral"))

    def rail_length_mm(self, rail: ProfileRail, needed_mm: float) -> int:
        """The shortest standard length that suffices, and past the list 2G + n·F."""
        lengths = self.standard_lengths(rail)
        if (index := bisect_left(lengths, needed_mm - SLACK_MM)) < len(lengths):
            return lengths[index]
        ends_mm = 2 * rail.hole_end_distance_mm
        return math.ceil(
            ends_mm + math.ceil((needed_mm - SLACK_MM - ends_mm) / rail.hole_pitch_mm) * rail.hole_pitch_mm
        )


@indexed
def stock(catalogue: Catalogue) -> Stock:
    return Stock(catalogue)
