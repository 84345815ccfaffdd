"""A pump over a year of hourly prices, beside HiGHS on the usual tight model of unit commitment."""

import time

import highspy
import numpy as np
from timing import heading, milliseconds, row, seconds

from nchange import Among, Change, Problem, Stretch

HOURS, ON, STARTS, RUN = 8760, 3000, 365, 3
HIGHS_SECONDS = 10


def prices(seed=0):
    rng, hour = np.random.default_rng(seed), np.arange(HOURS)
    day = 50 + 20 * np.sin(2 * np.pi * hour / 24) + 12 * np.sin(2 * np.pi * hour / 12 + 1)
    market = day + 10 * np.sin(2 * np.pi * hour / HOURS) + rng.normal(0, 10, HOURS)
    tariff = np.repeat([0.12, 0.31, 0.2, 0.31, 0.2], [7, 4, 6, 4, 3])[hour % 24]
    return {
        "a daily wave, with noise": market,
        "the same, in whole numbers": market.round().astype(int),
        "the same, often negative": market - 55,
        "noise alone": rng.random(HOURS),
        "1, 2 or 3 at random": rng.integers(1, 4, HOURS),
        "the same every day": day[hour % 24],
        "three tariffs, cheap at weekends": np.where(hour // 24 % 7 >= 5, 0.12, tariff),
        "all equal": np.ones(HOURS, int),
    }


def nchange(price):
    """The pump has been off for a while."""
    rules = [Among({1}, ON, ON), Stretch({0: (RUN, None), 1: (RUN, None)})]
    problem = Problem(
        [(0, 1)] * HOURS, Change("<"), at_most=STARTS, subject_to=rules, history=[0] * RUN
    )
    return problem.best(np.column_stack([0 * price, price])).cost


def highs(price):
    """The model of Rajan and Takriti (2005), solved to no gap. Building it is off the clock."""
    solver = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0, "time_limit": HIGHS_SECONDS}
    for name, setting in options.items():
        solver.setOptionValue(name, setting)
    on, start, stop = columns = np.arange(3 * HOURS).reshape(3, HOURS)
    upper = np.ones(columns.shape)
    upper[1:, 1 - RUN :] = 0
    solver.addVars(columns.size, np.zeros(columns.size), upper.ravel())
    solver.changeColsCost(HOURS, on, price.astype(float))
    solver.changeColsIntegrality(HOURS, on, np.ones(HOURS, np.uint8))

    def require(least, most, plus, minus=()):
        signs = [1] * len(plus) + [-1] * len(minus)
        solver.addRow(least, most, len(signs), [*plus, *minus], signs)

    for hour in range(HOURS):
        recent = slice(max(0, hour - RUN + 1), hour + 1)
        require(0, 0, [on[hour], stop[hour]], [start[hour], *on[max(0, hour - 1) : hour]])
        require(-np.inf, 0, start[recent], [on[hour]])
        require(-np.inf, 1, [*stop[recent], on[hour]])
    require(ON, ON, on)
    require(0, STARTS, start)
    begun = time.process_time()
    solver.run()
    is_proved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return time.process_time() - begun, solver.getObjectiveValue() if is_proved else None


def main():
    heading("Prices", "HiGHS", "nchange", "Against HiGHS", "Same cost")
    for name, price in prices().items():
        (theirs, optimum), cost = highs(price), nchange(price)
        ours = seconds(lambda price=price: nchange(price), 0, False, time.process_time)
        if optimum is None:
            row(name, f"no proof in {HIGHS_SECONDS} s", milliseconds(ours), "", "")
        else:
            same = "yes" if np.isclose(cost, optimum, rtol=1e-9) else f"no: {cost}, {optimum}"
            row(name, milliseconds(theirs), milliseconds(ours), f"{ours / theirs:.2f}×", same)


if __name__ == "__main__":
    main()
