"""Tiny wards like a real hospital's: many soft rules, with a few weights far above the rest."""

from dataclasses import replace

from tiny_wards import Draw, random_ward

KINDS = "in a row", "sequence", "shifts", "hours", "changes", "days off after", "fair shifts"
WEIGHTS = 1, 1, 2, 3, 10, 1000, 1000, 100_000


def steep_ward(seed):
    (instance, options), draw = random_ward(seed), Draw(seed)
    rules = [*instance.rules, *map(draw.rule, draw.choices(KINDS, k=draw.randint(5, 10)))]
    soft = [replace(rule, weight=draw.choice(WEIGHTS)) for rule in rules]
    return replace(instance, rules=soft), options
