"""A way to cover an absence in words, for the terminal and the browser alike."""

from nchange.files._reports.tradeoff import figure
from nchange.roster._instance import Instance
from nchange.roster._result import Move
from nchange.roster._stand_in.answer import StandIn


def cost_in_words(way: StandIn) -> str:
    """The objective shows only where it differs from the penalty."""
    objective = f", objective {figure(way.objective)}" if way.objective != way.penalty else ""
    return f"Penalty {figure(way.penalty)}{objective}"


def moves_in_words(ward: Instance, way: StandIn) -> list[str]:
    """Whom to tell what. The absence goes without saying, and so does its day."""
    absence, *moves = way.moved

    def told(move: Move) -> str:
        when = "" if move.day == absence.day else f" on {ward.day_name(move.day)}"
        if move.after is None:
            return f"{move.person} gives up {move.before}{when}"
        instead = f" instead of {move.before}" if move.before else ""
        return f"{move.person} takes {move.after}{instead}{when}"

    return list(map(told, moves)) or [f"Nobody takes {absence.before}"]
