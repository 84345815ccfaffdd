"""Column generation, and the bounds, dives and branch and price that rest on it."""
