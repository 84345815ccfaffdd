"""Dynamic programming over the unrolled automaton: optimising, counting, sampling and listing."""
