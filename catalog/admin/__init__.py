from catalog.admin import cage_guides, flat_cages, profile_rails, roller_units, series, upkeep

__all__ = ["cage_guides", "flat_cages", "profile_rails", "roller_units", "series", "upkeep"]
