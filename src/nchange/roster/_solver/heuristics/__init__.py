"""Heuristics that find good rosters and prove nothing."""
