"""A compiled parser for lines of unsigned whole numbers between commas, which is all that a LODES flow file holds."""

from collections.abc import Iterable, Iterator

import numba
import numpy as np
from numpy.typing import NDArray

from spatialmw.numerics.arrays import Ints

COMMA, NEWLINE, ZERO = b",\n0"
MOST_DIGITS = 18
LINE_BYTES = 4096  # more than any regular line has


def parse_pieces(pieces: Iterable[bytearray], targets: Ints) -> Iterator[Ints | None]:
    """[target, row] for each piece of a file, less its header. None, at the end, means that a line is irregular."""
    rest: bytearray | None = None  # the last piece's unfinished line
    for piece in pieces:
        text = np.frombuffer(piece, np.uint8)
        head, tail = bytearray(text[:LINE_BYTES]), bytearray(text[-LINE_BYTES:])
        start, end = head.find(NEWLINE) + 1, len(text) - len(tail) + tail.rfind(NEWLINE) + 1
        out = np.empty((targets.max() + 1, len(text) // (2 * len(targets)) + 2), np.int64)
        rows = 0 if start and NEWLINE in tail else -1
        for lines in (b"" if rest is None else rest + head[:start], text[start:end]):
            if rows >= 0 and len(lines):
                rows = _parse_lines(np.frombuffer(lines, np.uint8), targets, out, rows)
        if rows < 0:
            yield None
            return
        yield out[:, :rows]
        rest = bytearray(text[end:])
    if rest:
        yield None


@numba.njit(cache=True, nogil=True)
def _parse_lines(text: NDArray[np.uint8], targets: Ints, out: Ints, row: int) -> int:
    """Write field f of each line to `out[targets[f]]` from `row` on, unless that target is -1. `text` ends a line.

    Returns the next free row, or -1 at anything irregular.
    """
    # Unsigned positions spare numba a test for negative indices at every byte.
    at, one, last = np.uint64(0), np.uint64(1), len(targets) - 1
    while at < np.uint64(len(text)):
        for field in range(last + 1):
            start, value = at, 0
            while ZERO <= text[at] <= ZERO + 9:
                value = value * 10 + (np.int64(text[at]) - ZERO)  # type: ignore[assignment]
                at += one
            if at == start or at - start > MOST_DIGITS or text[at] != (NEWLINE if field == last else COMMA):
                return -1
            at += one
            if targets[field] >= 0:
                out[targets[field], row] = value
        row += 1
    return row
