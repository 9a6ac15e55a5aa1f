"""A job serves every zone, so a failure says in which it arose."""

from collections.abc import Iterator
from contextlib import contextmanager

from spatialmw.errors import SpatialMWError


@contextmanager
def in_zone(name: str) -> Iterator[None]:
    try:
        yield
    except SpatialMWError as error:
        raise type(error)(*(f"city.zones.{name}: {problem}" for problem in error.problems)) from None
