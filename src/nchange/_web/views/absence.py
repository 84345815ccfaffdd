"""The ways to cover an absence."""

from dataclasses import astuple
from typing import Any

from nchange._web.views.places import place_view
from nchange.files._reports.stand_ins import cost_in_words, moves_in_words
from nchange.roster._instance import Instance
from nchange.roster._stand_in.answer import StandIn, StandIns


def stand_ins_view(ward: Instance, found: StandIns) -> dict[str, Any]:
    def way(each: StandIn) -> dict[str, object]:
        return {
            "kind": each.kind,
            "person": each.person,
            "cost": cost_in_words(each),
            "steps": moves_in_words(ward, each),
            "moved": list(map(astuple, each.moved)),
            "broken": each.broken,
        }

    return {
        "options": list(map(way, found.options)),
        "lastResorts": list(map(way, found.last_resorts)),
        "uncovered": way(found.uncovered),
        "alreadyBroken": [breach.message for breach in found.already_broken],
        "ruledOut": [
            {"person": each.person, "message": each.message, "place": place_view(each.place)}
            for each in found.ruled_out
        ],
    }
