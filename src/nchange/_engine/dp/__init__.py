"""Dynamic programs over a graph: the cheapest sequence, its frontier, counting and listing."""
