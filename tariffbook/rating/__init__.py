"""Mileage, usage summaries and pricing."""
