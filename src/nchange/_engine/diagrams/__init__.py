"""Weighted decision diagrams of counters, and the shortest path through several at once.

`unrolling` makes a `diagram` of one counter, `product` joins two and `reduction` minimises one.
`conjunction` decides which counters share one main diagram, and prunes it. `forest` packs many
conjunctions for the kernels, where `shortest_path` solves the main diagram, and `beam_search` adds
the counters that it lacks.
"""
