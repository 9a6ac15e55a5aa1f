"""A compiled parser for lines of unsigned whole numbers between commas, which is all that a LODES flow file holds."""

import numba
import numpy as np
from numpy.typing import NDArray

from spatialmw.numerics.arrays import Ints

COMMA, NEWLINE, ZERO = b",\n0"
MOST_DIGITS = 18


@numba.njit(cache=True, nogil=True)
def parse_digits(text: NDArray[np.uint8], targets: Ints, out: Ints) -> int:
    """Write field f of each line to `out[targets[f]]`, unless that is -1. `text` ends in a newline.

    Returns the number of lines, or -1 at anything irregular, which is left to a full CSV parser.
    """
    # Unsigned positions spare numba a test for negative indices at every byte.
    at, row, one, last = np.uint64(0), 0, np.uint64(1), len(targets) - 1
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
