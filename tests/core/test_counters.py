"""Each rule's counters, and their layers, against the brute force."""

import itertools
import math
import random

import harness
import numpy as np
import pytest

from nchange import Change, InputError, Limit, Total
from nchange._engine.automata.automaton import NEVER
from nchange._engine.automata.counter import Counter, Term, Window
from nchange._engine.automata.layers import layers_of
from nchange._rules.base import Setting


def walk(layers, path):
    """The misses along a path of value indices, or None where it is forbidden."""
    state, misses = 0, 0
    for number, value in zip(layers.at, path, strict=True):
        target, add = layers.steps[number]
        state, misses = target[state, value], misses + add[state, value]
        if state == NEVER:
            return None
    assert state == 0
    return misses


@pytest.mark.parametrize("make", dict.fromkeys(harness.ALL_SIDES))
def test_layers_forbid_or_add_the_misses(make):
    for seed in range(200 if "limit" in make.__name__ else 30):
        rng = random.Random(seed)
        values = harness.some_values(rng, rng.choice([1, 2, 2, 3]))
        side, positions = make(rng, values), rng.randint(1, 10)
        history = tuple(rng.choices(values, k=rng.randint(0, 3) * side.takes_history))
        counters = side.rule._counters(Setting(values, positions, history))
        layers = [layers_of(counter, positions, "the rule") for counter in counters]
        for _ in range(20):
            path = rng.choices(range(len(values)), k=positions)
            sequence, misses = tuple(values[i] for i in path), [walk(e, path) for e in layers]
            holds = side.holds(history, sequence)
            assert (None not in misses) == holds == side.rule._holds(sequence, history), side
            if holds:
                cost = sum((c.weight or 0) * m for c, m in zip(counters, misses, strict=True))
                assert cost == side.penalty(history, sequence), side
                assert cost == side.rule._penalty(sequence, history), side


def test_layers_of_any_windows_terms_and_units():
    for seed in range(200):
        rng = random.Random(seed)
        positions, values = rng.randint(1, 9), [0, 1]
        rules = [rng.choice(harness.AMOUNTS)(rng, values) for _ in range(rng.randint(1, 2))]
        masks = [
            rng.choice([None, np.array(rng.choices([True, False], k=positions))]) for _ in rules
        ]
        automata = [each.rule._describe(Setting(values, positions)).automaton() for each in rules]
        spans = [sorted(rng.sample(range(positions + 1), 2)) for _ in range(rng.randint(0, 4))]
        if rng.random() < 0.5:
            width, first = rng.randint(1, 4), rng.randint(1, positions)
            spans = [(max(0, stop - width), stop) for stop in range(first, positions + 1)]
        windows = [
            Window(start, stop, least, rng.choice([None, least, least + 3]))
            for start, stop in zip(*map(sorted, zip(*spans, strict=True)), strict=True)
            for least in [rng.choice([0, 0, 2])]
        ]
        weight, unit = rng.choice([None, 1]), rng.randint(1, 3)
        counter = Counter(tuple(map(Term, automata, masks)), tuple(windows), weight, unit)
        layers = layers_of(counter, positions, "the counter")
        for path in itertools.islice(itertools.product(values, repeat=positions), 0, None, 13):
            expected = None
            if all(each.count((), path) is not None for each in rules):
                landed = sum(
                    np.array(each.amounts((), path)) * (1 if mask is None else mask)
                    for each, mask in zip(rules, masks, strict=True)
                )
                expected = sum(-(-w.miss(landed[w.start : w.stop].sum()) // unit) for w in windows)
            assert walk(layers, path) == (None if expected and not weight else expected), seed


def layers_for(limit, positions=500):
    (counter,) = limit._counters(Setting([0, 1], positions))
    return layers_of(counter, positions, repr(limit))


@pytest.mark.parametrize("weight", [None, 1])
@pytest.mark.parametrize("bounds", [(0, 2), (0, 28), (2, None), (28, None)])
def test_a_rolling_window_remembers_only_the_rarer_outcome(bounds, weight):
    layers = layers_for(Limit(Total({1: 1}), *bounds, window=30, weight=weight))
    assert len(layers.steps[layers.at[250]].target) == math.comb(30, 2)
    assert len(layers.steps) <= (34 if weight else 5)


def test_blocks_share_their_steps():
    assert len(layers_for(Limit(Change("!="), 1, 3, period=24)).steps) <= 7


@pytest.mark.parametrize("window", [60, 400])
def test_a_window_with_too_many_states_points_to_the_solvers(window):
    with pytest.raises(InputError, match=rf"too large: Limit.*window={window}.*nchange\.solvers"):
        layers_for(Limit(Change("<"), at_most=10, window=window))
