"""`nchange convert`: an instance in another format."""

from pathlib import Path
from typing import Annotated

import typer

from nchange._cli.options import Encoding, Force, InstancePath, require_new
from nchange._cli.printing import safe
from nchange.files._instances.formats import convert_ward


def command(
    instance: InstancePath,
    target: Annotated[
        Path,
        typer.Argument(
            metavar="TARGET", help="A workbook (.xlsx), benchmark text (.txt), or a folder."
        ),
    ],
    force: Force = False,
    encoding: Encoding = None,
) -> None:
    """Convert a ward between a workbook, CSV files and benchmark text.

    It is refused if the target has no room for one of the ward's rules.
    """
    require_new(target, force)
    convert_ward(instance, target, encoding)
    print(f"Wrote {safe(target)}, with every rule. Of the notes, only those in Rules are copied.")
