"""Automata as arrays, and the kernels that run them. Values here are the indices 0..d−1.

`arrays`, `limits` and `automata` describe a rule and need only NumPy. The other packages hold
kernels, which load Numba. Written as `_engine.bitsets`, such a module is imported on first use.

Two packages search by labels. `lagrangian` proves the optimum of one long sequence, once. `rcsp`
finds the cheapest of a person's schedules, at thousands of different costs.
"""

import importlib
from typing import TYPE_CHECKING

__all__ = ["bitparallel", "bitsets", "counting", "listing", "packing", "prices", "spans"]

if TYPE_CHECKING:
    from nchange._engine.dp import counting, listing, prices
    from nchange._engine.filtering import bitparallel, bitsets, packing, spans
else:

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(name)
        package = "dp" if name in ("counting", "listing", "prices") else "filtering"
        module = globals()[name] = importlib.import_module(f"{__name__}.{package}.{name}")
        return module
