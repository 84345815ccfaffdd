"""Automata as arrays, and the kernels that run them. Values here are the indices 0..d−1.

`arrays`, `limits`, `automaton`, `neighbours`, `counter`, `staged`, `unroll` and `graph` describe a
rule and need only NumPy. Kernels load Numba. Written as `_engine.bitsets`, such a module is
imported on first use.
"""

import importlib
from typing import TYPE_CHECKING

__all__ = ["bitparallel", "bitsets", "counting", "listing", "packing", "prices", "spans"]

if TYPE_CHECKING:
    from nchange._engine import bitparallel, bitsets, counting, listing, packing, prices, spans
else:

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(name)
        return importlib.import_module(f"{__name__}.{name}")
