"""PuLP, on the shared MILP host."""
