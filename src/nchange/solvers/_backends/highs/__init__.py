"""HiGHS, through highspy, on the shared MILP host."""
