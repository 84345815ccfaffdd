"""The largest ward that is accepted. Every penalty within these limits is exact as a float."""

MAX_DAYS = 2_000
MAX_STAFF = 2_000
MAX_SHIFTS = 200
MAX_ASSIGNMENTS = 20_000_000
"""Days × staff × shifts, which is what the memory for a search grows with."""

MAX_REQUESTS = 200_000
MAX_ID_LENGTH = 100
MAX_SHIFT_MINUTES = 7 * 24 * 60
MAX_REQUIRED = 10_000
MAX_WEIGHT = 1_000_000
MAX_NUMBER = 1_000_000_000
MAX_FTE = 100
"""Enough for a ward that gives each post in per cent, or in hours a week."""

MAX_RULES = 5_000
MAX_STEPS = 62
"""The days of a `sequence`: two months."""
MAX_BOUND = 1_000_000
"""A rule's Min or Max."""
