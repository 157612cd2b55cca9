"""The catalogue's tables by name. A table stands after those it refers to."""

from catalog import models
from catalog.models.base import Kept

TABLES: dict[str, type[models.Record]] = {
    "translations": models.Translation,
    "limits": models.Limit,
    "reliability_factors": models.ReliabilityFactor,
    "temperature_factors": models.TemperatureFactor,
    "hardness_factors": models.HardnessFactor,
    "materials": models.Material,
    "set_screws": models.SetScrew,
    "contact_factors": models.ContactFactor,
    "load_factors": models.LoadFactor,
    "makers": models.Maker,
    "series": models.Series,
    "maker_limits": models.MakerLimit,
    "series_limits": models.SeriesLimit,
    "series_load_factors": models.SeriesLoadFactor,
    "motion_limits": models.MotionLimit,
    "options": models.Option,
    "series_options": models.SeriesOption,
    "series_grades": models.SeriesGrade,
    "accuracy_classes": models.AccuracyClass,
    "symbols": models.Symbol,
    "misprints": models.Misprint,
    "hole_options": models.HoleOption,
    "request_items": models.RequestItem,
    "cage_types": models.CageType,
    "cages": models.Cage,
    "preload_settings": models.PreloadSetting,
    "gd_screws": models.GdScrew,
    "rail_profiles": models.RailProfile,
    "rails": models.Rail,
    "end_pieces": models.EndPiece,
    "kits": models.Kit,
    "flat_cage_profiles": models.FlatCageProfile,
    "flat_cage_sets": models.FlatCageSet,
    "short_stroke_factors": models.ShortStrokeFactor,
    "profile_rails": models.ProfileRail,
    "fastenings": models.Fastening,
    "standard_lengths": models.StandardLength,
    "blocks": models.Block,
    "seals": models.Seal,
    "block_lengths": models.BlockLength,
    "clearances": models.Clearance,
    "block_tolerances": models.BlockTolerance,
    "running_parallelism": models.RunningParallelism,
    "bellows": models.Bellows,
    "direction_factors": models.DirectionFactor,
    "fixtures": models.Fixture,
    "spring_pads": models.SpringPad,
    "roller_units": models.RollerUnit,
}

# These, and the tables that other apps add: all that have a history and can be imported.
KEPT: dict[str, type[Kept]] = dict(TABLES)


def table_name(model: type[Kept]) -> str:
    return next(name for name, kept in KEPT.items() if kept is model)
