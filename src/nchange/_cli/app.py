"""The entry point: gathers the subcommands, and turns errors into messages and exit codes."""

import atexit
import gc
import importlib
import pkgutil
import sys
from typing import Annotated

import typer

from nchange._cli import commands
from nchange._cli.exit_codes import READER_GONE, diagnosis
from nchange._cli.notices import noting
from nchange._cli.printing import print_notice
from nchange._cli.streams import ReaderGone, guarded_streams
from nchange._version import __version__

_PLANNERS_FIRST = ("open", "template", "roster", "check", "stand_in", "count", "convert")
_OBJECTS_BETWEEN_SWEEPS = 50_000  # At the usual 700, sweeps take a fifth of loading Numba.

app = typer.Typer(
    help="Count, limit and minimise changes in a sequence, and plan rosters with few of them.",
    epilog="Exit codes: 0 done, 1 a rule is broken or there is no solution, "
    "2 bad input or a failure of the system, 3 a fault in nchange.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["--help", "-h"], "max_content_width": 100},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print("nchange", __version__)
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


def _add_commands() -> None:
    """Each module of `commands` is one, so that `stand_in.py` is `nchange stand-in`."""
    modules = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    for name in sorted(modules, key=[*_PLANNERS_FIRST, *modules].index):
        command = importlib.import_module(f"{commands.__name__}.{name}").command
        summary = (command.__doc__ or "").partition("\n")[0]
        app.command(name.replace("_", "-"), short_help=summary)(command)


_add_commands()


def main() -> None:
    """Run the command."""
    gc.set_threshold(_OBJECTS_BETWEEN_SWEEPS)
    try:
        with guarded_streams(), noting():
            # On Windows, Typer would expand * and ? and %NAME% in a shift's code or a file's name.
            app(prog_name="nchange", windows_expand_args=False)
    except ReaderGone:
        sys.exit(READER_GONE)
    except Exception as error:
        message, code = diagnosis(error)
        with guarded_streams():
            print_notice(message)
        sys.exit(code)
    finally:
        atexit.register(gc.freeze)  # A last sweep of Numba's many objects only delays the exit.
