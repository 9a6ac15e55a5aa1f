"""The failures a user can meet. Each message is one line and says what to do next."""

import errno
import re
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from typing import TypeVar

Result = TypeVar("Result")


class SpatialMWError(Exception):
    """Base of every failure that is reported as a message instead of a traceback.

    It may be given several problems that were found together. Its message is the first.
    """

    @property
    def problems(self) -> list[str]:
        return [" ".join(str(problem).splitlines()) for problem in self.args]

    def __str__(self) -> str:
        return self.problems[0] if self.args else ""


class InputError(SpatialMWError):
    """A file, a row or a setting is missing, wrong or ambiguous."""


class NotIdentifiedError(InputError):
    """The data hold no variation from which to estimate a parameter."""


class ConvergenceError(SpatialMWError):
    """A solver stopped short of its tolerance."""


class NoEquilibriumError(ConvergenceError):
    """The model provably has no solution under these shocks and parameters."""


class DegenerateError(ConvergenceError):
    """The equations are solved, but by behaviour that the model was not meant to describe."""


_NO_MEMORY = re.compile(
    r"failed to map segment|cannot (allocate|map)|bad_alloc|out of memory|(malloc|realloc) of size"
    r"|can't start new thread|failed to launch worker thread",
    re.IGNORECASE,
)


def out_of_memory(error: BaseException | None) -> bool:
    """Whether memory ran out, here or in the failure behind this one. Libraries have many ways to say so."""
    while error is not None:
        said = not isinstance(error, SpatialMWError) and _NO_MEMORY.search(str(error))
        if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM or said:
            return True
        error = error.__cause__ or error.__context__
    return False


def each_of(attempts: Iterable[Callable[[], Result]]) -> list[Result]:
    """Every attempt's result; or, having tried them all, one error with all their problems."""
    results, problems = [], []
    for attempt in attempts:
        try:
            results.append(attempt())
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return results


def did_you_mean(typed: str, choices: Iterable[str]) -> str:
    """A sentence suggesting the nearest choice, with a leading space; empty when none is near."""
    nearest = get_close_matches(typed, list(choices), n=1)
    return f" Did you mean '{nearest[0]}'?" if nearest else ""


def list_some(names: Iterable[object], most: int = 6) -> str:
    shown = [str(name) for name in names]
    rest = f" and {len(shown) - most:,} more" if len(shown) > most else ""
    return ", ".join(shown[:most]) + rest
