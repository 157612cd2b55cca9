"""Quotes and orders as PDFs and as tables."""
