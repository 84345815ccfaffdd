"""The cheapest path through a product of automata, under any number of counters.

`rolling`, `product` and `network` turn the counters into arrays, and `measure` reads them. Each
counter is then either a dimension of the `grid`, which tabulates the cost to go, or is priced there
by `multipliers` and enforced by `beam_search`. `search` runs these once, `solver` chooses the
dimensions, and `restriction` narrows them where they would be too wide.
"""
