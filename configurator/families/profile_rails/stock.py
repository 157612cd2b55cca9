"""The rows of the profile rails, arranged for look-up."""

import math
from bisect import bisect_left

from catalog.models import (
    Bellows,
    Block,
    BlockLength,
    BlockTolerance,
    Clearance,
    DirectionFactor,
    ProfileRail,
    RunningParallelism,
    Seal,
    Series,
    StandardLength,
)
from catalog.snapshot import Catalogue, grouped, indexed
from configurator.mechanics.blocks import Direction
from configurator.mechanics.geometry import SLACK_MM
from configurator.notation.codes import by_code


class Stock:
    def __init__(self, catalogue: Catalogue) -> None:
        offered = [block for block in catalogue.active(Block) if block.rail.active]
        self.blocks_by_code = by_code((block.designation, block) for block in catalogue.rows(Block))
        self.blocks_of_series = grouped(offered, lambda block: block.rail.series_id)
        self.blocks_of_rail = grouped(offered, lambda block: block.rail_id)
        self.seal_symbols = list(dict.fromkeys(seal.symbol for seal in catalogue.rows(Seal)))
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
