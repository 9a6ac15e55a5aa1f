"""Starting and ending a process quickly. `python -m spatialmw.pipeline.launch SCRIPT ...` runs a step's script.

A third of a short step's time would go to the garbage collector, which searches the libraries' objects again and
again as they are imported, and to taking those objects apart at the end.
"""

import gc
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import ModuleType

from spatialmw.pipeline.handover import hand_over


@contextmanager
def importing() -> Iterator[None]:
    """What is made in this block lasts as long as the process, so the collector leaves it alone."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def run_and_exit(command: Callable[[], object]) -> None:
    """For a click command that closes its own files."""
    try:
        command()
    except SystemExit as end:
        if end.code:
            raise
    with suppress(OSError):
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(0)


@cache
def load_script(script: Path) -> ModuleType:
    module = ModuleType(script.stem)
    with importing():
        SourceFileLoader(script.stem, str(script)).exec_module(module)
    return module


def run_script(arguments: list[str]) -> None:
    """The script's path, and then its own arguments."""
    from spatialmw.pipeline.script import step

    @step(None)  # so that running out of memory while importing is one line too
    def load_and_run() -> None:
        script = Path(arguments[0]).absolute()
        load_script(script).main(arguments[1:], prog_name=script.name)

    run_and_exit(lambda: load_and_run([]))


if __name__ == "__main__":
    hand_over(sys.argv[1:])
    run_script(sys.argv[1:])
