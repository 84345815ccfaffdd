"""`nchange draw`: the catalogue's five figures for one instance."""

import re
from collections.abc import Iterable
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from nchange._cli.printing import print_notice, safe
from nchange._draw.figures import Drawing, Subject, dot_source
from nchange._draw.render import GraphvizMissing, render, require_package
from nchange._errors import Infeasible, InputError, NChangeError
from nchange._problem.problem import Problem
from nchange._rules.change import Change
from nchange.files._output import write_together
from nchange.files._problem.file import read_problem


class Format(StrEnum):
    """The choices for `--format`."""

    SVG = "svg"
    PNG = "png"
    DOT = "dot"


def command(
    path: Annotated[
        Path | None, typer.Argument(metavar="PROBLEM", help="A problem file, in JSON.")
    ] = None,
    sequence: Annotated[
        str | None,
        typer.Option(metavar="VALUES", help='Draw this instead of a file: "4 4 3 4 1" or E,E,L.'),
    ] = None,
    relation: Annotated[
        str | None,
        typer.Option(
            metavar="REL", help="With --sequence: ne (the default), eq, lt, le, gt or ge."
        ),
    ] = None,
    figure: Annotated[
        list[Drawing] | None,
        typer.Option(
            metavar="NAME", help=f"Only this one of: {', '.join(Drawing)}. May be repeated."
        ),
    ] = None,
    limit: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Draw only the first N solutions.")
    ] = None,
    out: Annotated[Path, typer.Option(metavar="FOLDER", help="Where to write.")] = Path("figures"),
    kind: Annotated[
        Format | None,
        typer.Option("--format", metavar="KIND", help="svg (the default), png, or dot alone."),
    ] = None,
) -> None:
    """Draw the solutions, graphs, automata and hypergraph of a problem or a sequence."""
    require_package()
    subject = _subject(path, sequence, relation, limit)
    sources, refusals = _attempt(figure or Drawing, subject)
    for refusal in refusals:
        print_notice(str(refusal))
    if any(isinstance(refusal, InputError) for refusal in refusals) and (figure or not sources):
        raise typer.Exit(2)
    if sources:
        _write_all(sources, out, kind)
    raise typer.Exit(1 if any(isinstance(refusal, Infeasible) for refusal in refusals) else 0)


def _subject(
    path: Path | None, sequence: str | None, relation: str | None, limit: int | None
) -> Subject:
    if path is not None and sequence is None:
        if relation is not None:
            raise InputError("--relation needs --sequence: a problem file has its own rule")
        file = read_problem(path)
        return Subject(file.problem, file.best, limit)
    if sequence is None or path is not None:
        raise InputError('give either a problem file or a sequence, such as --sequence "4 4 3 4 1"')
    rule = Change("ne" if relation is None else relation)
    problem = Problem([[value] for value in _values(sequence, rule)], rule)
    return Subject(problem, problem.best, limit)


def _values(sequence: str, rule: Change) -> list[int | str]:
    """Commas part the values if there are any, and otherwise spaces do."""
    words = [word.strip() for word in sequence.split("," if "," in sequence else None)]
    if not words or not all(words):
        raise InputError(f"--sequence: no value at position {words.index('') if words else 0}")
    values = [int(word) if re.fullmatch(r"[-+]?[0-9]{1,18}", word) else word for word in words]
    for value in values:
        # As text, 9.5 would be greater than 10.5.
        if rule._relation.needs_order and re.match(
            r"[-+.]*\d", value if type(value) is str else ""
        ):
            raise InputError(f"--sequence: {value!r} is not a whole number of 18 digits at most")
    return values


def _attempt(
    figures: Iterable[Drawing], subject: Subject
) -> tuple[dict[Drawing, str], list[NChangeError]]:
    """The figures that can be drawn, and each reason for the others once."""
    sources: dict[Drawing, str] = {}
    refused: dict[tuple[type[NChangeError], str], list[str]] = {}
    for figure in dict.fromkeys(figures):
        try:
            sources[figure] = dot_source(figure, subject)
        except (InputError, Infeasible) as error:
            refused.setdefault((type(error), str(error)), []).append(figure)
    return sources, [
        kind(f"cannot draw {', '.join(names)}: {reason}")
        for (kind, reason), names in refused.items()
    ]


def _write_all(sources: dict[Drawing, str], folder: Path, kind: Format | None) -> None:
    """The DOT files are written even if Graphviz is missing, or fails."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
    files = {folder / f"{figure}.dot": source.encode() for figure, source in sources.items()}
    suffix = kind or Format.SVG
    try:
        if suffix is not Format.DOT:
            files |= {
                folder / f"{name}.{suffix}": render(dot, suffix) for name, dot in sources.items()
            }
    except GraphvizMissing as error:
        if kind:
            raise
        print_notice(str(error))
    finally:
        write_together(files)
        print(*map(safe, files), sep="\n")
