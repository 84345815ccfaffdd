"""What `nchange roster` prints when its search ends."""

from collections.abc import Sequence
from dataclasses import asdict

from nchange._cli.notices import Notices
from nchange._cli.printing import print_json, print_notice, safe
from nchange._cli.progress import gap
from nchange._cli.report import calendar_as_json, is_large, print_report, report_as_json
from nchange.files._reports.tradeoff import figure, tradeoff_table
from nchange.files._reports.view import View
from nchange.roster._instance import Instance
from nchange.roster._result import Result


def print_outcome(
    result: Result, curve: Sequence[Result], view: View | None, notices: Notices, *, saved: bool
) -> None:
    """The trade-off, the roster and its figures. A large roster is left to its files, if any."""
    from nchange._cli.grid import print_table

    if curve:
        print_table(tradeoff_table(curve))
        print()
    if view is None:
        _print_failure(result)
        return
    if curve and result.max_changes is not None:
        print(f"With a limit of {result.max_changes}:")
    print_report(view, with_grid=not (saved and is_large(view)))
    print(view.summary)
    print(notices.qualified(_status(result)))


def print_outcome_as_json(
    ward: Instance, result: Result, curve: Sequence[Result], view: View | None, notices: Notices
) -> None:
    """One object: the result with its roster, and the figures for each limit of a trade-off."""
    content = _figures(result) | {
        "roster": result.roster,
        "reasons": result.reasons,
        "conflicts": list(map(asdict, result.conflicts)),
        "seconds": round(result.seconds, 2),
        "interrupted": result.interrupted,
        "statistics": result.statistics,
    }
    content |= report_as_json(view) | calendar_as_json(ward) | notices.as_json()
    print_json(content | ({"tradeoff": list(map(_figures, curve))} if curve else {}))
    if not result.roster:
        _print_failure(result)


def _figures(result: Result) -> dict[str, object]:
    return {
        "status": result.status,
        "max_changes": result.max_changes,
        "penalty": result.penalty,
        "objective": figure(result.objective, places=6),
        "bound": figure(result.bound, places=6),
        "changes": result.changes,
    }


def _status(result: Result) -> str:
    if result.status == "optimal":
        return f"Proved optimal in {result.seconds:.1f} s"
    ending = "when interrupted at" if result.interrupted else "in"
    found = f"The best found {ending} {result.seconds:.1f} s"
    if result.bound is None:
        return f"{found}; no bound is known"
    share = gap(result.objective, result.bound)
    return f"{found}; none is below {figure(result.bound)} (gap {share})"


def _print_failure(result: Result) -> None:
    if result.status == "infeasible":
        verdict = "no roster meets every rule"
    elif result.interrupted:
        verdict = "interrupted before any roster was found"
    else:
        verdict = "no roster was found in the time; there may be one, so try a longer --time-limit"
    lines = [verdict]
    for conflict in result.conflicts:
        lines += [conflict.message, *(f"  {cause}" for cause in conflict.causes)]
    explained = {conflict.person for conflict in result.conflicts}
    lines += [reason for person, reason in result.reasons.items() if person not in explained]
    print_notice("\n  ".join(map(safe, lines)))
