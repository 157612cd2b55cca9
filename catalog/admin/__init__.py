from catalog.admin import cage_guides, series

__all__ = ["cage_guides", "series"]
