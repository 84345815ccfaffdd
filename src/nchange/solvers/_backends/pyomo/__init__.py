"""Pyomo, on the shared MILP host."""
