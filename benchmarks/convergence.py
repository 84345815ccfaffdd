"""The objective and the lower bound of one search against time, by the part that gave each.

    python benchmarks/convergence.py WARD --seconds 20 --set HomotopyParams.noise=0.1 --out run.png

`--list` shows every parameter with its default. Drawing needs Matplotlib.
"""

import argparse
import ast
import dataclasses
import sys
import time

from timing import heading, row

from nchange.files import read_instance
from nchange.roster._compile import Terms
from nchange.roster._solver.params import SolveParams
from nchange.roster._solver.solve import Effort, solve

KINDS = {
    name: kind
    for module in list(sys.modules.values())
    if module.__name__.startswith("nchange.")
    for name, kind in vars(module).items()
    if name.endswith("Params") and dataclasses.is_dataclass(kind)
}


def params_of(settings):
    """From texts such as `HomotopyParams.noise=0.1`."""
    given = {}
    for setting in settings:
        try:
            name, value = setting.split("=")
            kind, field = name.split(".")
            before = given.get(kind, KINDS[kind]())
            given[kind] = dataclasses.replace(before, **{field: ast.literal_eval(value)})
        except (KeyError, SyntaxError, TypeError, ValueError):
            sys.exit(f"cannot set {setting}; --list shows the parameters")
    return SolveParams(*given.values())


def draw(result, title, path):
    from matplotlib.figure import Figure

    axes = Figure(figsize=(8, 4.5), layout="constrained").subplots()
    steps, points = result.statistics["improvements"], {}
    for key, style in ("objective", "-"), ("bound", "--"):
        own = [step for step in steps if step.get(key) is not None]
        if own:
            times, values = [step["seconds"] for step in own], [step[key] for step in own]
            line = [*times, result.seconds], [*values, values[-1]]
            axes.step(*line, style, where="post", color="grey", label=key)
        for step in own:
            points.setdefault(step["part"], []).append((step["seconds"], step[key]))
    for part, own in points.items():
        axes.scatter(*zip(*own, strict=True), s=16, label=part, zorder=3)
    if result.objective:  # The first rosters are far worse, and would flatten the rest.
        gap = max(result.objective - (result.bound or 0), result.objective / 10)
        axes.set_ylim(max(0, result.objective - 2 * gap), result.objective + 4 * gap)
    axes.set(title=title, xlabel="Seconds", ylabel="Objective", xlim=(0, None))
    axes.legend()
    axes.figure.savefig(path)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("ward", nargs="?")
    parser.add_argument("--max-changes", type=int)
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--set", action="append", default=[], metavar="CLASS.FIELD=VALUE")
    parser.add_argument("--list", action="store_true")
    parser.add_argument("--out", default="convergence.png")
    args = parser.parse_args()
    if args.list:
        print(*(kind() for _, kind in sorted(KINDS.items())), sep="\n")
        return
    if not args.ward:
        parser.error("give a ward, or --list")
    ward, params = read_instance(args.ward), params_of(args.set)
    effort = Effort(time.monotonic(), args.seconds, args.threads, args.seed, None, params=params)
    result = solve(ward, Terms(args.max_changes), effort)
    title = f"{result.status}: objective {result.objective}, bound {result.bound}"
    print(title)
    heading("Part", "Seconds", "Better rosters", "Better bounds")
    for part, seconds in result.statistics["seconds"].items():
        own = [step for step in result.statistics["improvements"] if step["part"] == part]
        row(part, seconds, *(sum(key in step for step in own) for key in ("objective", "bound")))
    draw(result, title, args.out)


if __name__ == "__main__":
    main()
