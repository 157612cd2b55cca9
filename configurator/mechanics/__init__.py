"""Formulas on plain numbers. Nothing here knows Django or the catalogue."""
