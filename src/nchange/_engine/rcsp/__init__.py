"""Resource-constrained shortest paths (Irnich and Desaulniers, 2005), solved again and again.

The graph is a product of automata, unrolled over the positions, and each counter is a *resource*.
`simplify`, `rolling`, `product` and `network` turn the counters into arrays.

A resource is handled in one of two ways. It may be a *dimension* of the `grid`, the dynamic program
that tabulates the cost to go. Or it is *tracked*: priced in the grid by Lagrange `multipliers`, and
enforced by the labels of a `beam_search`. `search` runs these once. `solver`, the way in, chooses
the dimensions, and `restriction` narrows them where the grid would be too large.
"""
