"""Careers as the model sees them, whether observed or simulated, and the statistics that compare the two."""

from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from spatialmw.careers.settings import SIZES
from spatialmw.numerics.arrays import Floats, Ints, Mask, divide

QUARTERS = 60  # the part of a career that is simulated and estimated on


@dataclass(frozen=True)
class Panel:
    """One column to each quarter worked, from the first. Cells past a worker's length are zero, and wages NaN.

    An event is 0 for the same job, or 1 for a new one, plus 1 in another city, plus 2 by way of unemployment.
    """

    people: np.ndarray
    lengths: Ints
    rows: np.ndarray  # int16 [worker, quarter]: size, event, months unemployed, and the match where it is known
    wages: Floats  # log real cents an hour; NaN where unobserved
    types: Ints | None = None  # known only in a simulation

    @property
    def sizes(self) -> np.ndarray:
        return self.rows[:, :, 0]

    @property
    def worked(self) -> Mask:
        return np.arange(QUARTERS) < self.lengths[:, None]

    def of_type(self, kind: int) -> "Panel":
        chosen = self.types == kind
        return Panel(self.people[chosen], self.lengths[chosen], self.rows[chosen], self.wages[chosen])

    def _cells(self, values: Floats, quarters: int) -> tuple[Floats, Ints, Ints, Floats]:
        spans, seen = QUARTERS // quarters, ~np.isnan(values)
        cells = (np.arange(QUARTERS, dtype=np.int16) // quarters * 3 + self.sizes)[seen].astype(np.intp)
        count = np.bincount(cells, minlength=3 * spans)
        span, size = np.divmod(np.arange(3 * spans), 3)
        return (
            (span + 1) * quarters / 4,
            size,
            count,
            divide(np.bincount(cells, values[seen], 3 * spans), count, np.nan),
        )

    def means(self, values: Floats) -> pd.DataFrame:
        """The count and mean of `values` that are not NaN, by year of work and size."""
        years, size, count, mean = self._cells(values, quarters=4)
        return pd.DataFrame({"experience": years, "size": np.array(SIZES)[size], "count": count, "mean": mean})

    def premia(self) -> Floats:
        """The medium and large dummies in a regression of the log wage on them and a cubic in experience."""
        # This runs thousands of times. The regressors are constant within a cell, so cell means are enough.
        years, size, count, mean = self._cells(self.wages, quarters=1)
        terms = np.column_stack([np.eye(3)[size], np.vander(years / 15, 4)[:, :3]]) * np.sqrt(count)[:, None]
        levels = np.linalg.lstsq(terms, np.nan_to_num(mean) * np.sqrt(count))[0][:3]
        levels[~terms[:, :3].any(axis=0)] = np.nan
        return levels[1:] - levels[0]

    def mobility(self) -> pd.DataFrame:
        """The rows of Tables 6 and 7. Rates are percents of quarters that have a successor."""
        follows = self.worked[:, 1:]
        cells = (self.sizes[:, :-1] * 15 + self.sizes[:, 1:] * 5 + self.rows[:, 1:, 1])[follows].astype(np.intp)
        count = np.bincount(cells, minlength=45).reshape(3, 3, 5)  # from, to, event
        months = np.bincount(cells, self.rows[:, 1:, 2][follows], 45).reshape(3, 15).sum(axis=1)
        kinds = {"job changes": [1, 2, 3, 4], "job to job": [1, 2], "job to unemployment": [3, 4], "moves": [2, 4]}
        six = {name: 100 * divide(count[..., events].sum(), count.sum(), np.nan) for name, events in kinds.items()}
        within = count[range(3), range(3)]  # the paper's rates by class leave out only moves between classes
        by_size = {
            f"{name} in": 100 * divide(within[:, kinds[name]].sum(axis=1), within.sum(axis=1), np.nan)
            for name in ("job to job", "job to unemployment")
        } | {"months unemployed in": divide(months, count[..., 3:].sum(axis=(1, 2)), np.nan)}
        six |= {f"{name} {size}": values[j] for name, values in by_size.items() for j, size in enumerate(SIZES)}
        moves = count[..., kinds["moves"]].sum(axis=2)
        shares = 100 * divide(moves, moves.sum(), np.nan).ravel()
        seven = {f"{start} to {end}": share for (start, end), share in zip(product(SIZES, SIZES), shares, strict=True)}
        rows = [(table, item, float(value)) for table, part in ((6, six), (7, seven)) for item, value in part.items()]
        return pd.DataFrame(rows, columns=["table", "item", "value"])
