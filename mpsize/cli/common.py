"""What the commands share: options, consoles, progress, and turning errors into exit status 2."""

import codecs
import io
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mpsize.values.errors import InputError, SolveError, problems_of
from mpsize.values.findings import Progress
from mpsize.values.text import counted, printable

if TYPE_CHECKING:
    from rich.console import Console


class UnitSystem(StrEnum):
    us = "us"
    si = "si"


class Paper(StrEnum):
    letter = "letter"
    a4 = "a4"


class FormName(StrEnum):
    water = "water"
    multipurpose = "multipurpose"


PaperOption = Annotated[Paper, typer.Option("--paper", case_sensitive=False, help="The page size.")]
Json = Annotated[bool, typer.Option("--json", help="Give the result as JSON, in US units.")]
Force = Annotated[bool, typer.Option("--force", help="Replace the output file if it exists.")]
Tables = Annotated[
    Path | None, typer.Option(metavar="DIR", help="A folder of your own tables, to replace ours.")
]
TimeLimit = Annotated[
    float, typer.Option(metavar="SECONDS", help="Then settle for the best sizes found.")
]
UnitsOption = Annotated[
    UnitSystem, typer.Option("--units", case_sensitive=False, help="si shows L/min, bar, m and mm.")
]

_PATIENCE_S = 0.3
_STAND_INS = dict(zip("→×÷−—°²√█░═“”‘’", ">x/--o2v#:=\"\"''", strict=True))


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(_STAND_INS.get(c, "?") for c in error.object[error.start : error.end]), error.end


def prepare_streams() -> None:
    """An old Windows code page lacks some signs. Print a stand-in rather than stop."""
    codecs.register_error("mpsize", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="mpsize")


def console(stderr: bool = False) -> "Console":
    from rich.console import Console

    made = Console(stderr=stderr, markup=False, emoji=False, highlight=False)
    made.width = min(made.width, 100)
    return made


def tell(message: str) -> None:
    """A message for the user, apart from the results."""
    print(printable(message), file=sys.stderr)


def print_json(data: Any) -> None:
    from mpsize.output.json.text import json_text

    sys.stdout.writelines(json_text(data))
    print()


@contextmanager
def reporting_errors(file: Path | None = None) -> Iterator[None]:
    """Print every mistake, and exit with status 2."""
    try:
        yield
    except (InputError, SolveError) as error:
        named = error.file if isinstance(error, InputError) else ""
        problems = problems_of(error)
        lead = f"{named or file}: " if named or file else ""
        if len(problems) > 1:
            tell(f"{lead}{counted(len(problems), 'thing')} to fix")
            lead = "  - "
        for problem in problems:
            tell(f"{lead}{problem}")
        raise typer.Exit(2) from None


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """A bar on a terminal, shown once the work has gone on long enough to need one."""
    if not sys.stderr.isatty():
        yield None
        return
    started = time.monotonic()
    bars: list[Any] = []
    with ExitStack() as stack:

        def update(what: str, done: int, total: int) -> None:
            if not bars and time.monotonic() - started > _PATIENCE_S:
                from rich.progress import Progress as Bar

                bars.append(stack.enter_context(Bar(console=console(True), transient=True)))
                bars[0].add_task(what)
            for bar in bars:
                bar.update(bar.task_ids[0], description=what, completed=done, total=total)

        yield update
