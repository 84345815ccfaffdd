"""The compact mixed-integer program of a ward, on HiGHS."""
