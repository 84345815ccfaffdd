"""Sums over windows of positions, in a size that is linear however long the windows are."""

from collections.abc import Sequence

from nchange.solvers._modelling.host import Host
from nchange.solvers._modelling.number import Number, sum_of

MOST_OVERLAP = 64  # Up to this many windows on a position, plain sums beat a variable more.
_MOST_TERMS = 4  # An amount with more terms than this, on average, weighs as several.


def window_sums(
    host: Host, amounts: Sequence[Number], windows: Sequence[tuple[int, int]]
) -> list[Number]:
    """For each `(start, stop)`, the sum of `amounts[start:stop]`. No amount is negative."""
    overlap = sum(stop - start for start, stop in windows) / len(amounts)
    terms = sum(len(amount.weighted) for amount in amounts) / len(amounts)
    if overlap <= 1 or overlap * max(1, terms / _MOST_TERMS) <= MOST_OVERLAP:
        return [sum_of(host, amounts[start:stop]) for start, stop in windows]
    before = [Number.of(host, 0)]
    for amount in amounts:
        before.append((before[-1] + amount).as_new_variable())
    return [before[stop] - before[start] for start, stop in windows]
