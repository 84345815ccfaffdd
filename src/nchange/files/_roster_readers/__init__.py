"""Rosters, read as people keep them."""
