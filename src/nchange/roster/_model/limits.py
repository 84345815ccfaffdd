"""The largest ward that is accepted. Every penalty within these limits is exact as a float."""

MAX_DAYS = 2_000
MAX_STAFF = 2_000
MAX_SHIFTS = 200
MAX_ASSIGNMENTS = 20_000_000
"""Days × staff × shifts, which is what the memory for a search grows with."""

MAX_LABELS = 200
MAX_DISTANCE = 100_000
"""How many days from the period a first or last day in post may lie: over two centuries."""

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

MAX_RULE_DAYS = 10_000_000
"""People × days, summed over the rules, which is what the time to judge a roster grows with."""

MAX_WINDOWS = 1_000_000
MAX_WINDOW_DAYS = 20_000_000
MAX_ROWS = 500_000
MAX_ROW_CELLS = 50_000_000
"""What a program may hold: windows, the days in one rule's, and linear rows with their cells."""

MAX_MARKS = 64
"""By how much the `people` rules may multiply a program's values."""

MAX_PARTIAL_MATCHES = 4_096
"""The states of a `sequence`, each of which multiplies those of the person's other rules."""
