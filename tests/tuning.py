"""Other parameters for the searches of one test."""

from nchange.roster._solver.params import DEFAULTS


def tune(monkeypatch, *given):
    for params in given:
        monkeypatch.setitem(DEFAULTS.given, type(params), params)
