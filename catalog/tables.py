"""The catalogue's tables by name. A table stands after those it refers to."""

from catalog import models

TABLES: dict[str, type[models.Record]] = {
    "limits": models.Limit,
    "reliability_factors": models.ReliabilityFactor,
    "temperature_factors": models.TemperatureFactor,
    "hardness_factors": models.HardnessFactor,
    "set_screws": models.SetScrew,
    "makers": models.Maker,
    "series": models.Series,
    "motion_limits": models.MotionLimit,
    "options": models.Option,
    "series_options": models.SeriesOption,
    "series_grades": models.SeriesGrade,
    "cage_types": models.CageType,
    "cages": models.Cage,
    "preload_settings": models.PreloadSetting,
    "gd_screws": models.GdScrew,
    "rail_profiles": models.RailProfile,
    "rails": models.Rail,
    "end_pieces": models.EndPiece,
    "kits": models.Kit,
}
