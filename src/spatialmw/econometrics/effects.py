"""Fixed effects and unit-specific trends: the usable sample, and removing them from a set of columns.

pyfixest 0.60 accepts `unit[year]` in a formula and returns a wrong coefficient, so trends never go through it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.errors import ConvergenceError, NotIdentifiedError
from spatialmw.numerics.arrays import Floats, Ints

Grouping = str | Sequence[str]  # a column, or several whose combinations are the groups
Trend = tuple[Grouping, str]  # the units, and the column along which each has its own slope


def columns_of(grouping: Grouping) -> list[str]:
    return [grouping] if isinstance(grouping, str) else list(grouping)


def codes_of(frame: pd.DataFrame, grouping: Grouping) -> Ints:
    """Each row's group, numbered in sorted order. No key may be missing."""
    first, *others = (pd.factorize(frame[name].values, sort=True)[0] for name in columns_of(grouping))
    for codes in others:
        first = pd.factorize(first * (codes.max(initial=0) + 1) + codes, sort=True)[0]
    return np.asarray(first, dtype=np.int64)


def usable_rows(
    frame: pd.DataFrame,
    numbers: Sequence[str],
    effects: Sequence[Grouping],
    labels: Sequence[Grouping],
    positive: str | None = None,
) -> tuple[pd.DataFrame, dict[str, int]]:
    """The rows that carry information, and a count of the others by reason.

    `positive` names a count outcome: a group in which it is always zero has an effect of minus infinity.
    """
    keys = [name for grouping in (*effects, *labels) for name in columns_of(grouping)]
    kept = frame[np.isfinite(frame[list(numbers)].to_numpy(float)).all(axis=1) & frame[keys].notna().all(axis=1)]
    dropped = {"missing values": len(frame) - len(kept), "always zero": 0, "singletons": 0}
    while len(kept):
        zero, alone = np.zeros((2, len(kept)), dtype=bool)
        for codes in (codes_of(kept, effect) for effect in effects):
            alone |= np.bincount(codes)[codes] == 1
            if positive:
                zero |= np.bincount(codes, kept[positive].to_numpy(float))[codes] == 0
        if not (zero | alone).any():
            return kept, {reason: count for reason, count in dropped.items() if count}
        dropped["always zero"] += int(zero.sum())
        dropped["singletons"] += int((alone & ~zero).sum())
        kept = kept[~(zero | alone)]
    raise NotIdentifiedError("no rows are left once missing values and single-row groups are dropped")


@dataclass(frozen=True)
class Effects:
    intercepts: list[Ints]
    slopes: list[tuple[Ints, Floats]]

    @classmethod
    def of(cls, frame: pd.DataFrame, effects: Sequence[Grouping], trends: Sequence[Trend]) -> "Effects":
        """A unit with a trend also gets its own intercept; with no effects at all there is one constant."""
        groupings = dict.fromkeys(tuple(columns_of(each)) for each in (*effects, *(unit for unit, _ in trends)))
        intercepts = [codes_of(frame, grouping) for grouping in groupings] or [np.zeros(len(frame), dtype=np.int64)]
        slopes = [(codes_of(frame, unit), (frame[time] - frame[time].mean()).to_numpy(float)) for unit, time in trends]
        return cls(intercepts, slopes)

    def parameters(self, clusters: Sequence[Ints] = ()) -> int:
        """How many are estimated. As in fixest, those nested within a cluster cost no degree of freedom."""

        def nested(codes: Ints) -> bool:
            return any(len(np.unique(codes * (other.max() + 1) + other)) == codes.max() + 1 for other in clusters)

        free = sum(int(codes.max()) for codes in self.intercepts if not nested(codes))
        return 1 + free + sum(int(codes.max()) + 1 for codes, _ in self.slopes if not nested(codes))

    def remove(self, columns: Floats, weights: Floats) -> Floats:
        """Weighted least-squares residuals of [row, column] on the effects."""
        if self.slopes:
            return self._project_out(columns, weights)
        if len(self.intercepts) == 1:
            codes = self.intercepts[0]
            sums = np.column_stack([np.bincount(codes, weights * column) for column in columns.T])
            return columns - (sums / np.bincount(codes, weights)[:, None])[codes]
        from pyfixest.core.demean import demean_within

        scale = np.abs(columns).max(axis=0) + 1e-300
        groups = np.asfortranarray(np.column_stack(self.intercepts), dtype=np.uint32)
        residuals, converged, _ = demean_within(columns / scale, groups, weights / weights.mean(), 1e-13, 5000)
        if not converged:
            raise ConvergenceError("The fixed effects did not converge. Use fewer or coarser effects.")
        return residuals * scale

    def _project_out(self, columns: Floats, weights: Floats) -> Floats:
        """Exactly, by the normal equations of the sparse dummy matrix, less its redundant columns."""
        from scipy import linalg, sparse

        rows, root = np.arange(len(columns)), np.sqrt(weights)
        blocks = [(codes, np.ones(len(rows))) for codes in self.intercepts] + self.slopes
        design = sparse.hstack([sparse.csc_array((root * values, (rows, codes))) for codes, values in blocks], "csc")
        design = design @ sparse.diags_array(1 / np.sqrt((design**2).sum(axis=0) + 1e-300))
        factor, pivots, rank, _ = linalg.lapack.dpstrf((design.T @ design).toarray(), tol=1e-11)
        design, residuals = design[:, pivots[:rank] - 1], columns * root[:, None]
        for _ in range(2):  # the second pass removes the first one's rounding error
            residuals = residuals - design @ linalg.cho_solve((factor[:rank, :rank], False), design.T @ residuals)
        return residuals / root[:, None]
