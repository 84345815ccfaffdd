"""The former name of `_backends`, under which pickled CPMpy models look for their expressions."""

import sys

from nchange.solvers._backends import cpmpy_expressions, cpmpy_signature

sys.modules[f"{__name__}.cpmpy_expressions"] = cpmpy_expressions
sys.modules[f"{__name__}.cpmpy_signature"] = cpmpy_signature
