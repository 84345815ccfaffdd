"""The tuning constants of the path search. Those of its kernels are compiled in, beside them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class PathParams:
    """*Work* is the number of cells that filling a grid relaxes."""

    quick_work: float = 30_000_000
    """The work of a few milliseconds. A whole grid is used wherever it needs no more."""
    small_work: float = 4_000_000
    """A weighted resource is a dimension from the start while the grid stays this cheap."""
    few_states: int = 40
    """A rolling window with no more states joins the automaton, where it costs less than labels."""
    new_dimensions: int = 2
    """The most that one call adds to the grid, since each means another search."""
    worth_a_try: float = 1.5
    """The plain grid goes first while it is expected to save so many times its own cost."""
    learning: float = 0.1
    """How far the odds that the plain grid suffices follow each try, as the prices drift."""
    hope: float = 0.002
    """What those odds regain in each call, so that a grid that has failed is tried again."""
    radii: tuple[tuple[int, int | None], ...] = ((3, 1), (1, 1), (1, None))
    """In a restriction, by how many of its longest steps a resource may stray: one with a least,
    and one without. The first pair that fits in memory is used. None leaves it to the labels."""
    tight: int = 2
    """In a restriction, a cap is a dimension if the given path ends within so many steps of it."""
