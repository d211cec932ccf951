"""Diffs, bills and listings, as people read them."""
