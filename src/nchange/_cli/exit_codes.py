"""How the command ends."""

import traceback

from nchange._errors import Infeasible, NChangeError

DONE, NO_SOLUTION, CANNOT_RUN, OWN_FAULT = range(4)
READER_GONE = 141  # What a shell reports of any program that a closed pipe has ended.


def diagnosis(error: Exception) -> tuple[str, int]:
    """The message and the code. Left to Python, any error would exit as if with no solution."""
    match error:
        case Infeasible():
            return str(error), NO_SOLUTION
        case NChangeError():
            return str(error), CANNOT_RUN
        case MemoryError():
            return "there is not enough memory", CANNOT_RUN
        case ImportError():
            return f"a package cannot be loaded, so install it again: {error}", CANNOT_RUN
        case OSError():
            place = f"{error.filename}: " if error.filename else ""
            return f"{place}{error.strerror or error}", CANNOT_RUN
    trace = "".join(traceback.format_exception(error)).rstrip()
    return f"this is a fault in nchange itself\n{trace}", OWN_FAULT
