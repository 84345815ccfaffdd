"""The search for a roster. A plan flows one way, from `solve` down this list.

- `solve` divides the time; `repair` mends a given roster; `verdict` has the result judged.
- `circle` has a search of its own, for rosters that repeat.
- `tiebreak` chooses among equal rosters, and `conflicts` explains why there is none.
- `portfolio` runs `heuristics`, `colgen` and the `prover`'s `mip` side by side on an `incumbent`.
- `lagrangian_bound` bounds the objective, and prunes what `pricing` has to search.
- `evaluator` costs a roster, and `pricing` finds one person's cheapest schedule.

Here a person is an index. Their *schedule* is an array with an index into the program's values for
each day, and a roster is an array of schedules.
"""
