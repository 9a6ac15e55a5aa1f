"""What every command shares: a failure is one line, not a traceback."""

import functools
import io
import sys
from collections.abc import Callable
from pathlib import Path
from typing import ParamSpec

import click

from spatialmw.errors import SpatialMWError, out_of_memory

Arguments = ParamSpec("Arguments")
PATH = click.Path(path_type=Path)
SETTINGS = click.option("--settings", required=True, help="JSON, from the study's config.")
NO_MEMORY = (
    "The run is out of memory. Keep only the rows and columns needed, use fewer locations or cores, "
    "or allow it more memory (ulimit -v, or mem_mb on a cluster)."
)


def plain_errors(command: Callable[Arguments, None]) -> Callable[Arguments, None]:
    @functools.wraps(command)
    def run(*args: Arguments.args, **kwargs: Arguments.kwargs) -> None:
        if isinstance(sys.stdout, io.TextIOWrapper):
            # A console in a legacy code page cannot show every place name.
            sys.stdout.reconfigure(errors="replace")
        try:
            return command(*args, **kwargs)
        except Exception as error:
            if (message := _one_line(error)) is None:
                raise
        # Out here the failed work's memory has been let go.
        raise click.ClickException(message)

    return run


def _one_line(error: Exception) -> str | None:
    if out_of_memory(error):
        return NO_MEMORY
    if isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        return f"{place}{error.strerror or error}. Check the path, its permissions and the free disk space."
    return str(error) if isinstance(error, SpatialMWError) else None


def step(description: str | None) -> Callable[[Callable[..., None]], click.Command]:
    return lambda main: click.command(help=description)(plain_errors(main))
