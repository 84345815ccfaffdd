"""The proved cheapest sequence, under counters that are too large to be states.

This is Lagrangian relaxation with enumeration, as Handler and Zang (1980) and Beasley and
Christofides (1989) solve constrained shortest paths. `dual` prices each window with a multiplier,
which gives a lower bound. `enumeration` lists the sequences whose cost can lie within a threshold
of that bound, and `search` raises the threshold until the gap is closed.
"""
