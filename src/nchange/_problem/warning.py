"""Warnings that point at the user's own line."""

import sys
import warnings
from pathlib import Path


def warn(message: str) -> None:
    """Blame the first line outside this package."""
    package, frame, level = str(Path(__file__).parents[1]), sys._getframe(), 1
    while frame.f_back and Path(frame.f_code.co_filename).is_relative_to(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
