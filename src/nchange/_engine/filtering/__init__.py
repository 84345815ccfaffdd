"""Exact filtering (domain consistency) of a count along a sequence."""
