"""Judging a roster, and the report on it."""
