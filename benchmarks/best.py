import numba, numpy as np
@numba.njit
def plain_loop(mask, costs, most):
    """The cheapest sequence with at most `most` changes. Only each position's minima are kept."""
    positions, size = costs.shape
    least = np.empty((positions, most + 1))
    cells = np.zeros((size, most + 1))
    switch = np.full(most + 1, np.inf)
    for position in range(positions):
        best = least[position]
        best[:] = np.inf
        for value in range(size):
            cost, row = costs[position, value] if mask[position, value] else np.inf, cells[value]
            for count in range(most + 1):
                row[count] = cell = min(row[count], switch[count]) + cost
                best[count] = min(best[count], cell)
        for count in range(most):
            switch[count + 1] = best[count]
    return least[-1,most]
