"""The cheapest sequence under counters that are too large to be states, by Lagrangian relaxation.

`dual` prices each window with a multiplier, which gives a lower bound, and `labels` searches the
sequences whose cost can lie within a threshold of that bound. `search` widens this to a proof.
"""
