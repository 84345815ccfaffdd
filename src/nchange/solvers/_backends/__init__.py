"""What is particular to each solver."""

from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def needing(package: str, *, extra: str, version: str) -> Iterator[None]:
    """Around the imports of a solver: where it is missing, say what to install."""
    try:
        yield
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] != package:
            raise
        raise ModuleNotFoundError(
            f'nchange.solvers.{extra} needs {package}: run `pip install "{package}>={version}"`, '
            f"or install nchange with its [{extra}] extra",
            name=package,
        ) from None
