"""Choosing among rosters with the same objective."""
