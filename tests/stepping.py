"""Running the parts of a search, which are generators, without the portfolio."""

from contextlib import suppress

from nchange.roster._solver.incumbent import Stop


def finished(steps):
    """What it returns."""
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return end.value


def until_idle(steps):
    """Or until it ends, or the search does."""
    with suppress(Stop):
        any(steps)
