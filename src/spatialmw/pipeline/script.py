"""What every command shares: a failure is one line, not a traceback."""

import functools
import io
import sys
from collections.abc import Callable
from pathlib import Path
from typing import ParamSpec

import click

from spatialmw.errors import SpatialMWError

Arguments = ParamSpec("Arguments")
PATH = click.Path(path_type=Path)
SETTINGS = click.option("--settings", required=True, help="JSON, from the study's config.")


def plain_errors(command: Callable[Arguments, None]) -> Callable[Arguments, None]:
    @functools.wraps(command)
    def run(*args: Arguments.args, **kwargs: Arguments.kwargs) -> None:
        if isinstance(sys.stdout, io.TextIOWrapper):
            # A console in a legacy code page cannot show every place name.
            sys.stdout.reconfigure(errors="replace")
        try:
            command(*args, **kwargs)
        except SpatialMWError as error:
            raise click.ClickException(str(error)) from None
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            raise click.ClickException(
                f"{place}{error.strerror or error}. Check the path, its permissions and the free disk space."
            ) from None

    return run


def step(description: str | None) -> Callable[[Callable[..., None]], click.Command]:
    return lambda main: click.command(help=description)(plain_errors(main))
