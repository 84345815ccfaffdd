"""What the benchmarks share: a timer, random masks, and Markdown tables."""

import statistics
import time

import numpy as np


def seconds(call, budget=1.0, warm=True, clock=time.perf_counter):
    """The median time of a call, over as many runs as fit the budget and at least three."""
    if warm:
        call()
    times, deadline = [], time.perf_counter() + budget
    while len(times) < 3 or time.perf_counter() < deadline:
        start = clock()
        call()
        times.append(clock() - start)
    return statistics.median(times)


def random_mask(positions, values, seed=0):
    """Each value is kept with probability ½, and no domain is left empty."""
    rng = np.random.default_rng(seed)
    mask = rng.integers(2, size=(positions, values), dtype=bool)
    mask[~mask.any(axis=1), 0] = True
    return mask


def milliseconds(time):
    return f"{time * 1000:,.0f} ms" if time >= 0.1 else f"{time * 1000:.3g} ms"


def heading(*names):
    print()
    row(*names)
    row(*["---"] * len(names))


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
