"""Postal addresses: their parts in each country's order, and the names of countries."""
