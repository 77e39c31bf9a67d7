"""The command line. Each command imports what it needs when it runs, to start quickly."""

import atexit
import gc
import os
import sys
from contextlib import suppress
from typing import Annotated

import typer

from mpsize.cli import calc, check, layout, lookup, printing, serve, size, start
from mpsize.cli.common import prepare_streams
from mpsize.cli.guard import expanded, guarded
from mpsize.values.version import VERSION

app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode="rich")


def _version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"mpsize {VERSION}")
        raise typer.Exit


@app.callback(epilog="Start with: mpsize new house.toml")
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Size a home's water piping when the same pipes also feed its fire sprinklers.

    Exit status: 0 passes, 1 it fails or is incomplete, 2 there is no result.
    """


for _name, _command, _example in (
    ("new", start.new, "house.toml --example city-main"),
    ("import", start.import_, "takeoff.xlsx --into house.toml -o piped.toml"),
    ("layout", layout.layout, "rooms.toml -o house.toml --picture plan.svg"),
    ("calc", calc.calc, "house.toml --detail"),
    ("size", size.size, "house.toml -o sized.toml --csv materials.csv"),
    ("print", printing.print_, "house.toml -o permit.pdf"),
    ("check", check.check, "form.pdf -o notice.pdf"),
    ("serve", serve.serve, "--port 8800"),
    ("shortcut", serve.shortcut, "--force"),
    ("tables", lookup.tables, "meter_loss"),
    ("area", lookup.area, "--area 1500 --coverage 130 --spacing 13 --density 0.15"),
):
    app.command(_name, epilog=f"Example: mpsize {_name} {_example}")(guarded(_command))


def main() -> None:
    prepare_streams()
    # Starting a pool of threads costs more than these small systems gain from it.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Newer releases of typer use pydantic, which would search every package for plugins.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # A job is many small objects with no cycles, so collecting often, or at exit, is wasted.
    gc.set_threshold(1_000_000, 2, 2)
    atexit.register(gc.freeze)
    app(list(expanded(sys.argv[1:])) if os.name == "nt" else None, prog_name="mpsize")


def run() -> None:
    """`main` as a whole program. Once all else is done at exit, it leaves without freeing its
    objects one by one, which is a twentieth of a run.
    """
    ends: list[SystemExit] = []

    # The first to be registered is the last to be called.
    @atexit.register
    def leave() -> None:
        if ends and isinstance(status := ends[0].code, int):
            with suppress(AttributeError, OSError, ValueError):
                sys.stdout.flush()
                sys.stderr.flush()
                os._exit(status)

    try:
        main()
    except SystemExit as end:
        ends.append(end)
        raise
