from catalog.models.base import Provenance, Record, Revision, ShippedRow
from catalog.models.cages import Cage, CageType, Element, PreloadSetting, Suitability
from catalog.models.factors import HardnessFactor, Limit, ReliabilityFactor, SetScrew, TemperatureFactor
from catalog.models.rails import EndPiece, GdScrew, Kit, Rail, RailProfile
from catalog.models.series import (
    Accuracy,
    Availability,
    Family,
    Maker,
    MotionLimit,
    Option,
    Series,
    SeriesGrade,
    SeriesOption,
)

__all__ = [
    "Accuracy",
    "Availability",
    "Cage",
    "CageType",
    "Element",
    "EndPiece",
    "Family",
    "GdScrew",
    "HardnessFactor",
    "Kit",
    "Limit",
    "Maker",
    "MotionLimit",
    "Option",
    "PreloadSetting",
    "Provenance",
    "Rail",
    "RailProfile",
    "Record",
    "ReliabilityFactor",
    "Revision",
    "Series",
    "SeriesGrade",
    "SeriesOption",
    "SetScrew",
    "ShippedRow",
    "Suitability",
    "TemperatureFactor",
]
